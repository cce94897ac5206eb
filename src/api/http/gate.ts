import { OperationTypeNode, type OperationDefinitionNode } from 'graphql';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { createAuthenticator, type Authenticate, type Caller } from '../../identity/index.js';
import { contextFor, createKeyLookup, type Context } from '../../access/index.js';
import { createReadCache, readThroughCache } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import type { Config } from '../../platform/config.js';
import type { Store } from '../../platform/store.js';

export type Admission = Context & Pick<Caller, 'auditHead'>;

/** The one way in, for HTTP requests, downloads and operations on a WebSocket. */
export interface Gate {
  authenticate: Authenticate;
  /** Authenticates one request and counts it against its caller's rate. */
  admit(authorization: string | undefined): Promise<Admission>;
  /** Opens the read cache to a query. Mutations and subscriptions must see what happens after their arrival. */
  begin(context: Admission, operation: OperationDefinitionNode | null | undefined): void;
}

export function createGate(store: Store, config: Config): Gate {
  const lookUpKey = createKeyLookup(store.db);
  const readHead = async () => (await lookUpKey()).auditHead;
  const authenticate = createAuthenticator(store, config, lookUpKey);
  const rates = new RateLimiterMemory({ points: config.requestsPerMinute, duration: 60 });
  const cache = config.readCacheBytes > 0 ? createReadCache(config.readCacheBytes) : undefined;
  return {
    authenticate,
    async admit(authorization) {
      const { actor, auditHead } = await authenticate(authorization);
      await rates.consume(actor.id).catch(() => {
        const message = `The limit is ${config.requestsPerMinute} requests a minute for one key or person.`;
        throw userError('RATE_LIMITED', message);
      });
      return { ...contextFor(store, actor), auditHead };
    },
    begin(context, operation) {
      if (cache && operation?.operation === OperationTypeNode.QUERY) {
        readThroughCache(context, { cache, head: context.auditHead, readHead });
      }
    },
  };
}
