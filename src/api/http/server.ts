import { once } from 'node:events';
import type { Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import cors from 'cors';
import express, { type RequestHandler } from 'express';
import { userError } from '../../core/errors.js';
import type { Config } from '../../platform/config.js';
import type { Store } from '../../platform/store.js';
import { downloadRoutes } from '../downloads/routes.js';
import { buildApiSchema } from '../schema.js';
import { answerWithError } from './errors.js';
import { createExpressServer } from './express-server.js';
import { createGate } from './gate.js';
import { graphqlRoutes } from './graphql.js';
import { healthRoutes } from './health.js';
import { pageRoutes, securityHeaders, sendBrowsersToGraphiql } from './pages.js';
import { signInRoutes } from './sign-in.js';
import { serveSockets } from './sockets.js';

const DRAIN_MS = 5_000;

export interface ApiServer {
  /** Such as `http://127.0.0.1:4000`. */
  url: string;
  /** Lets /readyz answer 200. */
  markReady(): void;
  /** Finishes the requests in hand and closes every connection. */
  stop(): Promise<void>;
}

const noStore: RequestHandler = (_request, response, next) => {
  response.set('Cache-Control', 'no-store');
  next();
};

const notFound: RequestHandler = () => {
  throw userError('NOT_FOUND', 'There is nothing at this address. The API is at /graphql.');
};

async function listen(server: Server, { host, port }: Config): Promise<string> {
  await once(server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'it is in use, perhaps by another Windlass' : code;
    throw userError('INVALID_INPUT', `Cannot listen on port ${port} of ${host}: ${cause}. Set another PORT or HOST.`);
  });
  const reachable = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${(server.address() as AddressInfo).port}`;
}

async function drain(server: Server): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  await once(server.close(), 'close');
  clearTimeout(deadline);
  clearInterval(sweep);
}

export async function startApiServer(store: Store, config: Config): Promise<ApiServer> {
  const schema = buildApiSchema();
  const gate = createGate(store, config);
  const allowOrigins = cors({
    origin: config.corsOrigins,
    methods: ['GET', 'POST'],
    exposedHeaders: ['Content-Disposition', 'Retry-After'],
    maxAge: 600,
  });
  let ready = false;

  const app = express()
    .set('etag', false)
    .use(securityHeaders)
    .use(['/graphql', '/downloads'], allowOrigins, noStore)
    .get('/graphql', sendBrowsersToGraphiql)
    .use('/graphql', await graphqlRoutes(schema, gate), notFound)
    .use(
      '/downloads',
      downloadRoutes((request) => gate.admit(request.headers.authorization)),
      notFound,
    )
    .use('/auth', noStore, await signInRoutes(config, store.now), notFound)
    .use(healthRoutes(store, () => ready))
    .use(pageRoutes(), notFound)
    .use(answerWithError);
  const server = createExpressServer(app);
  const sockets = serveSockets(server, schema, gate, store);

  return {
    url: await listen(server, config),
    markReady: () => (ready = true),
    async stop() {
      ready = false;
      await Promise.all([drain(server), sockets.dispose()]);
    },
  };
}
