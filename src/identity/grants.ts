import type { z } from 'zod';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { userError } from '../core/errors.js';
import { readPage, type PageRequest } from '../core/pages.js';
import { parseInput, strictObject, textSchema } from '../core/validation.js';
import { isId, type Grant } from '../platform/database.js';
import { permittedPortfolios, type Context } from '../access/index.js';
import { announceAccessChange, authorizeAnyAdmin, describeRole, resolveRole, roleShape } from './roles.js';

// Roles for people who sign in through OIDC. A key's roles are fixed when it is made.

const holderSchema = textSchema(500).min(1, 'must not be empty').optional();

const grantInputSchema = strictObject({ ...roleShape, subject: holderSchema, group: holderSchema }).refine(
  ({ subject, group }) => (subject === undefined) !== (group === undefined),
  { path: ['subject'], message: 'give either a subject or a group' },
);

function managedGrants(context: Context) {
  authorizeAnyAdmin(context);
  return { apiKeyId: null, portfolioId: permittedPortfolios(context, 'administer') };
}

function recordGrant(context: Context, grant: Grant, portfolio: string | undefined, verb: 'created' | 'revoked') {
  const { id, portfolioId, role, subject, group } = grant;
  const holder = subject === null ? `the group "${group}"` : `the subject "${subject}"`;
  const what = describeRole({ role, portfolio });
  return recordEvent(context, {
    action: `grant.${verb}`,
    portfolioId,
    subjectType: 'Grant',
    subjectId: id,
    summary: verb === 'created' ? `Gave ${what} to ${holder}.` : `Took ${what} from ${holder}.`,
    details: { role, portfolio, subject, group },
  });
}

/** Granting the same again returns the first grant, so that one revocation ends the role. */
export async function createGrant(context: Context, input: z.input<typeof grantInputSchema>): Promise<Grant> {
  authorizeAnyAdmin(context);
  const { subject = null, group = null, ...role } = parseInput(grantInputSchema, input);
  return inWriteTransaction(context, async (context) => {
    const data = { ...(await resolveRole(context, role, 'portfolio')), subject, group };
    const existing = await context.db.grant.findFirst({ where: data });
    if (existing) return existing;
    const grant = await context.db.grant.create({ data });
    await recordGrant(context, grant, role.portfolio, 'created');
    return grant;
  });
}

export function revokeGrant(context: Context, id: string): Promise<Grant> {
  return inWriteTransaction(context, async (context) => {
    const where = { ...managedGrants(context), id };
    const grant = isId(id) ? await context.db.grant.findFirst({ where, include: { portfolio: true } }) : null;
    if (!grant) throw userError('NOT_FOUND', 'There is no grant with this id among those you manage.', 'grantId');
    await context.db.grant.delete({ where: { id } });
    await recordGrant(context, grant, grant.portfolio?.key, 'revoked');
    await announceAccessChange(context);
    return grant;
  });
}

export function listGrants(context: Context, page: PageRequest) {
  const where = managedGrants(context);
  return readPage<Grant>(page, { by: 'id', positionOf: (grant) => grant.id }, (take, after) =>
    context.db.grant.findMany({ where: { ...where, id: { lt: after } }, orderBy: { id: 'desc' }, take }),
  );
}
