import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { userError } from '../core/errors.js';
import { sha256 } from '../core/hash.js';
import { readPage, type PageRequest } from '../core/pages.js';
import { parseInput, strictObject, textSchema } from '../core/validation.js';
import { isId, type ApiKey, type Grant, type Prisma } from '../platform/database.js';
import { permittedPortfolios, type Context } from '../access/index.js';
import { announceAccessChange, authorizeAnyAdmin, describeRole, resolveRole, roleShape } from './roles.js';

/** Lets secret scanners recognise a key. */
const KEY_PREFIX = 'wl_';

export type ApiKeyWithGrants = ApiKey & { grants: Grant[] };

const keyInputSchema = strictObject({
  name: textSchema(100).trim().min(1, 'must not be empty'),
  expiresAt: z.date().optional(),
  grants: z.array(strictObject(roleShape)).min(1, 'must hold at least one role').max(1_000),
});

/** An event belongs to a portfolio's log if the key reaches no other. */
function solePortfolioId({ grants }: ApiKeyWithGrants): string | null {
  return new Set(grants.map((grant) => grant.portfolioId)).size === 1 ? grants[0]!.portfolioId : null;
}

/** A key is managed by whoever is admin of everything that it reaches. */
function managedKeys(context: Context): Prisma.ApiKeyWhereInput {
  authorizeAnyAdmin(context);
  const portfolioId = permittedPortfolios(context, 'administer');
  return portfolioId ? { grants: { every: { portfolioId: { ...portfolioId, not: null } } } } : {};
}

/** The secret is returned once; only its hash is stored. */
export async function createApiKey(context: Context, input: z.input<typeof keyInputSchema>) {
  authorizeAnyAdmin(context);
  const { name, expiresAt, grants } = parseInput(keyInputSchema, input);
  if (expiresAt && expiresAt <= context.now()) {
    throw userError('INVALID_INPUT', 'expiresAt: must be in the future.', 'expiresAt');
  }
  const secret = KEY_PREFIX + randomBytes(32).toString('base64url');
  return inWriteTransaction(context, async (context) => {
    const roles = [];
    for (const [index, grant] of grants.entries()) {
      roles.push(await resolveRole(context, grant, `grants[${index}].portfolio`));
    }
    const apiKey = await context.db.apiKey.create({
      data: { name, expiresAt, secretHash: sha256(secret), createdAt: context.now(), grants: { create: roles } },
      include: { grants: true },
    });
    await recordEvent(context, {
      action: 'key.created',
      portfolioId: solePortfolioId(apiKey),
      subjectType: 'ApiKey',
      subjectId: apiKey.id,
      summary: `Created the key "${name}" with ${grants.map(describeRole).join(', ')}.`,
      details: { name, expiresAt, grants },
    });
    return { apiKey, secret };
  });
}

/** Revoking a second time changes nothing. */
export function revokeApiKey(context: Context, id: string): Promise<ApiKeyWithGrants> {
  return inWriteTransaction(context, async (context) => {
    const where = { ...managedKeys(context), id };
    const apiKey = isId(id) ? await context.db.apiKey.findFirst({ where, include: { grants: true } }) : null;
    if (!apiKey) throw userError('NOT_FOUND', 'There is no key with this id among those you manage.', 'apiKeyId');
    if (apiKey.revokedAt) return apiKey;
    const revoked = await context.db.apiKey.update({ where: { id }, data: { revokedAt: context.now() } });
    await recordEvent(context, {
      action: 'key.revoked',
      portfolioId: solePortfolioId(apiKey),
      subjectType: 'ApiKey',
      subjectId: id,
      summary: `Revoked the key "${apiKey.name}".`,
    });
    await announceAccessChange(context);
    return { ...apiKey, ...revoked };
  });
}

export function listApiKeys(context: Context, page: PageRequest) {
  const where = managedKeys(context);
  return readPage<ApiKeyWithGrants>(page, { by: 'id', positionOf: (key) => key.id }, (take, after) =>
    context.db.apiKey.findMany({
      where: { ...where, id: { lt: after } },
      include: { grants: true },
      orderBy: { id: 'desc' },
      take,
    }),
  );
}
