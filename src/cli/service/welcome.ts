import type { Context } from '../../access/index.js';
import { createFirstAdminKey, createSignInKey, SIGN_IN_KEY_HOURS } from '../../identity/index.js';
import type { Config } from '../../platform/config.js';

/** Shown as soon as it is made, so that a start that fails later does not lose it. */
export async function showFirstAdminKey(context: Context, config: Config): Promise<void> {
  const secret = config.adminKey ? undefined : await createFirstAdminKey(context);
  if (secret) console.log(`Admin key, shown only this once: ${secret}\n`);
}

/** Where the output is likely to be kept as a log, `signIn` is false and the links hold no key. */
export async function describeAddresses(context: Context, url: string, config: Config, signIn: boolean) {
  const fragment = signIn ? `#key=${await createSignInKey(context)}` : '';
  return [
    `Windlass is ready.${signIn ? ` These links sign you in as an admin for ${SIGN_IN_KEY_HOURS} hours.` : ''}`,
    `  Console   ${url}/${fragment}`,
    `  GraphiQL  ${url}/graphiql/${fragment}`,
    `  API       ${url}/graphql`,
    `  Data      ${config.databaseUrl ? 'in the database of DATABASE_URL' : config.dataFolder}`,
  ].join('\n');
}
