import { inWriteTransaction } from '../audit/index.js';
import { HOUR_MS } from '../core/time.js';
import type { Context } from '../access/index.js';
import { createApiKey } from './keys.js';

export const SIGN_IN_KEY_HOURS = 24;

const EVERYWHERE = { role: 'ADMIN' } as const;

/** The secret of a new admin key, if the store has never had a lasting one. Of servers that start together, one makes it. */
export function createFirstAdminKey(context: Context): Promise<string | undefined> {
  return inWriteTransaction(context, async (context) => {
    const where = { expiresAt: null, grants: { some: { ...EVERYWHERE, portfolioId: null } } };
    if (await context.db.apiKey.findFirst({ where })) return undefined;
    return (await createApiKey(context, { name: 'admin', grants: [EVERYWHERE] })).secret;
  });
}

/** Stored keys cannot be read back, so a link that signs in needs a key of its own. */
export async function createSignInKey(context: Context): Promise<string> {
  const expiresAt = new Date(context.now().getTime() + SIGN_IN_KEY_HOURS * HOUR_MS);
  return (await createApiKey(context, { name: 'sign-in link', expiresAt, grants: [EVERYWHERE] })).secret;
}
