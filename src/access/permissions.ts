import { userError, type UserError } from '../core/errors.js';
import type { Role } from '../platform/database.js';
import type { Context } from './context.js';

export type Permission = 'read' | 'plan' | 'audit' | 'administer';

const ROLES_WITH: Record<Permission, readonly Role[]> = {
  read: ['VIEWER', 'PLANNER', 'AUDITOR', 'ADMIN'],
  plan: ['PLANNER', 'ADMIN'],
  audit: ['AUDITOR', 'ADMIN'],
  administer: ['ADMIN'],
};

function grantsWith({ actor }: Context, permission: Permission) {
  return actor.grants.filter((grant) => ROLES_WITH[permission].includes(grant.role));
}

/** A `portfolioId` of null asks for the permission on every portfolio. */
export function isPermitted(context: Context, permission: Permission, portfolioId: string | null): boolean {
  return grantsWith(context, permission).some(
    (grant) => grant.portfolioId === null || grant.portfolioId === portfolioId,
  );
}

export function isPermittedAnywhere(context: Context, permission: Permission): boolean {
  return grantsWith(context, permission).length > 0;
}

export function authorize(context: Context, permission: Permission, portfolioId: string | null): void {
  if (isPermitted(context, permission, portfolioId)) return;
  const roles = ROLES_WITH[permission].join(' or ');
  const scope = portfolioId === null ? 'all portfolios' : 'this portfolio';
  throw lacksRole(context, `${roles} on ${scope}`);
}

export function lacksRole({ actor }: Context, role: string): UserError {
  const reasons = [`This needs the role ${role}; ask an admin for it.`, ...(actor.token?.warnings ?? [])];
  return userError('FORBIDDEN', reasons.join(' '));
}

/** A Prisma filter on a portfolio id for lists: undefined where the permission holds everywhere. */
export function permittedPortfolios(context: Context, permission: Permission): { in: string[] } | undefined {
  if (isPermitted(context, permission, null)) return undefined;
  return { in: grantsWith(context, permission).flatMap((grant) => grant.portfolioId ?? []) };
}
