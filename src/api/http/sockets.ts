import type { IncomingMessage, Server } from 'node:http';
import { getOperationAST, GraphQLError, locatedError, specifiedRules, validate, type GraphQLSchema } from 'graphql';
import type { Disposable, SubscribePayload } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer } from 'ws';
import type { Context } from '../../access/index.js';
import { enforceLimit, LIMITS } from '../../platform/limits.js';
import { logger } from '../../platform/logger.js';
import type { Store } from '../../platform/store.js';
import { formatError } from './errors.js';
import type { Gate } from './gate.js';
import { depthRule, enforceCost, parseWithinLimits } from './query-limits.js';
import { startSession, type SocketSession } from './socket-session.js';
import { subscribeAfresh } from './socket-subscription.js';

/** A browser cannot set headers on a WebSocket, so the key may come in the connection's parameters. */
function authorizationOf(parameters: Record<string, unknown> | undefined, request: IncomingMessage) {
  const given = parameters?.authorization ?? parameters?.Authorization;
  return typeof given === 'string' ? given : request.headers.authorization;
}

/** Serves GraphQL over WebSocket. Apollo plays no part here, so its checks are repeated. */
export function serveSockets(server: Server, schema: GraphQLSchema, gate: Gate, store: Store): Disposable {
  const sockets = new WebSocketServer({ noServer: true, path: '/graphql', maxPayload: LIMITS.socketMessageBytes });
  server.on('upgrade', (request, socket, head) =>
    sockets.handleUpgrade(request, socket, head, (client) => {
      sockets.emit('connection', client, request);
      // After a bad frame ws closes the socket by itself; graphql-ws would add a stack trace to the JSON log.
      client.removeAllListeners('error').on('error', (err) => logger.debug({ err }, 'A WebSocket broke'));
    }),
  );
  const sessions = new WeakMap<Context, SocketSession>();
  /** Each open socket's caller, and its operations as graphql-ws keeps them. */
  const callers = new Map<SocketSession, { actorId: string; operations: object }>();

  function countOperations(actorId: string): number {
    const own = [...callers.values()].filter((caller) => caller.actorId === actorId);
    return own.reduce((count, { operations }) => count + Object.keys(operations).length, 0);
  }

  async function prepare(session: SocketSession, operations: object, payload: SubscribePayload) {
    const contextValue = await gate.admit(session.authorization);
    sessions.set(contextValue, session);
    if (await session.isValid()) callers.set(session, { actorId: contextValue.actor.id, operations });
    enforceLimit('subscriptionsPerKey', countOperations(contextValue.actor.id));
    const document = parseWithinLimits(payload.query);
    const errors = validate(schema, document, [...specifiedRules, depthRule]);
    if (errors.length > 0) return errors;
    const operation = { schema, document, operationName: payload.operationName, variableValues: payload.variables };
    enforceCost(operation);
    gate.begin(contextValue, getOperationAST(document, payload.operationName));
    return { ...operation, contextValue };
  }

  return useServer<Record<string, unknown>, { session: SocketSession }>(
    {
      onConnect({ connectionParams, extra }) {
        const session = startSession(extra.socket, authorizationOf(connectionParams, extra.request), gate, store);
        extra.session = session;
        extra.socket.once('close', () => callers.delete(session));
        return session.isValid();
      },
      onSubscribe: ({ extra, subscriptions }, _id, payload) =>
        prepare(extra.session!, subscriptions, payload).catch((error: unknown) => [
          error instanceof GraphQLError ? error : locatedError(error, undefined, []),
        ]),
      subscribe: (args) => subscribeAfresh(args, () => sessions.get(args.contextValue as Context)!.isValid()),
      onNext: (_socket, _id, _payload, _args, { data, errors }) => ({ data, errors: errors?.map(formatError) }),
      onError: (_socket, _id, _payload, errors) => errors.map(formatError),
    },
    sockets,
  );
}
