export { createAuthenticator, type Authenticate, type Caller } from './authenticate.js';
export { ExpiredTokenError } from './expired-token.js';
export { createFirstAdminKey, createSignInKey, SIGN_IN_KEY_HOURS } from './first-keys.js';
export { createGrant, listGrants, revokeGrant } from './grants.js';
export { createApiKey, listApiKeys, revokeApiKey, type ApiKeyWithGrants } from './keys.js';
export { ACCESS_CHANGED, describeRole, roleShape } from './roles.js';
export type { Tokens } from './sign-in.js';

/** Most servers have no provider, and should not load its library. */
export const loadSignIn = async () => (await import('./sign-in.js')).createSignIn;
