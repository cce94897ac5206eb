import { z } from 'zod';
import { userError } from '../core/errors.js';
import { keySchema } from '../core/validation.js';
import type { Role } from '../platform/database.js';
import { notify } from '../platform/notifications.js';
import { authorize, isPermitted, isPermittedAnywhere, lacksRole, type Context } from '../access/index.js';

/** Announced when somebody's access may have shrunk, so that open streams are checked again. */
export const ACCESS_CHANGED = 'access';

export const roleShape = {
  role: z.enum(['VIEWER', 'PLANNER', 'AUDITOR', 'ADMIN']),
  portfolio: keySchema.optional(),
};

export interface RoleInput {
  role: Role;
  /** The portfolio's key; all portfolios if left out. */
  portfolio?: string;
}

export function describeRole({ role, portfolio }: RoleInput): string {
  return `${role} on ${portfolio === undefined ? 'all portfolios' : `"${portfolio}"`}`;
}

/** The role as it is stored. Only an admin of its portfolio may hand it out. */
export async function resolveRole(context: Context, { role, portfolio }: RoleInput, field: string) {
  let portfolioId = null;
  if (portfolio !== undefined) {
    const found = await context.db.portfolio.findUnique({ where: { key: portfolio } });
    if (!found || !isPermitted(context, 'read', found.id)) {
      throw userError('NOT_FOUND', `There is no portfolio "${portfolio}".`, field);
    }
    portfolioId = found.id;
  }
  authorize(context, 'administer', portfolioId);
  return { role, portfolioId };
}

/** Keys and grants are for admins; anyone else is refused outright rather than shown an empty list. */
export function authorizeAnyAdmin(context: Context): void {
  if (isPermittedAnywhere(context, 'administer')) return;
  throw lacksRole(context, 'ADMIN on a portfolio');
}

export function announceAccessChange({ db }: Context): Promise<void> {
  return notify(db, ACCESS_CHANGED);
}
