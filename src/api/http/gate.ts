import { RateLimiterMemory } from 'rate-limiter-flexible';
import { createAuthenticator, type Authenticate } from '../../access/authenticate.js';
import { contextFor, type Context } from '../../access/context.js';
import { userError } from '../../core/errors.js';
import type { Config } from '../../platform/config.js';
import type { Store } from '../../platform/store.js';

/** The one way in, for HTTP requests, downloads and operations on a WebSocket. */
export interface Gate {
  authenticate: Authenticate;
  /** Authenticates one request and counts it against its caller's rate. */
  admit(authorization: string | undefined): Promise<Context>;
}

export function createGate(store: Store, config: Config): Gate {
  const authenticate = createAuthenticator(store, config);
  const rates = new RateLimiterMemory({ points: config.requestsPerMinute, duration: 60 });
  return {
    authenticate,
    async admit(authorization) {
      const { actor } = await authenticate(authorization);
      await rates.consume(actor.id).catch(() => {
        const message = `The limit is ${config.requestsPerMinute} requests a minute for one key or person.`;
        throw userError('RATE_LIMITED', message);
      });
      return contextFor(store, actor);
    },
  };
}
