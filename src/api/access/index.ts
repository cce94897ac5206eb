import { GrantResolver } from './grants.js';
import { ApiKeyResolver } from './keys.js';

export const resolvers = [ApiKeyResolver, GrantResolver] as const;
