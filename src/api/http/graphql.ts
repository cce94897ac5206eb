import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import * as disabled from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import { Router, type RequestHandler } from 'express';
import { GraphQLError, OperationTypeNode, type GraphQLSchema } from 'graphql';
import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { LIMITS } from '../../platform/limits.js';
import { logger } from '../../platform/logger.js';
import { operationSeconds } from '../../platform/metrics.js';
import { readBody } from './body.js';
import { formatError } from './errors.js';
import type { Admission, Gate } from './gate.js';
import { depthRule, enforceCost, parseWithinLimits } from './query-limits.js';

const beginOperation = (gate: Gate): ApolloServerPlugin<Admission> => ({
  requestDidStart: () =>
    Promise.resolve({
      didResolveOperation({ schema, document, operation, request, contextValue }) {
        try {
          if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
            throw userError(
              'INVALID_INPUT',
              'A subscription needs a WebSocket to /graphql, with the protocol graphql-transport-ws.',
            );
          }
          const { operationName, variables: variableValues } = request;
          if (operation) enforceCost({ schema, document, operationName, variableValues });
          gate.begin(contextValue, operation);
          return Promise.resolve();
        } catch (error) {
          const originalError = error as Error;
          throw new GraphQLError(originalError.message, { originalError, extensions: { http: { status: 400 } } });
        }
      },
      // Missing roles mostly show as empty lists, which cannot say why.
      willSendResponse({ contextValue: { actor }, response: { body } }) {
        const warnings = actor.token?.warnings;
        if (warnings?.length && body.kind === 'single') body.singleResult.extensions = { warnings };
        return Promise.resolve();
      },
    }),
});

const measure: RequestHandler = (_request, response, next) => {
  const stopTimer = operationSeconds.startTimer();
  response.once('finish', () => {
    const seconds = stopTimer({ status: response.statusCode });
    const actor = (response.locals.context as Context | undefined)?.actor.id;
    logger.debug({ actor, status: response.statusCode, seconds }, 'Answered a request');
  });
  next();
};

/** Apollo has no hook between parsing and validating. A short query cannot pass the limits, and is parsed only once. */
const limitQueryText: RequestHandler = (request, _response, next) => {
  const query = (request.body as { query?: unknown } | undefined)?.query ?? request.query.query;
  try {
    if (typeof query === 'string' && query.length > 2 * LIMITS.queryFields) parseWithinLimits(query);
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
  }
  // Apollo takes a missing body for a mistake in the server, and answers 500.
  request.body ??= {};
  next();
};

export async function graphqlRoutes(schema: GraphQLSchema, gate: Gate): Promise<Router> {
  const apollo = new ApolloServer<Admission>({
    schema,
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    // A browser never sends a bearer key by itself, so there is no request to forge.
    csrfPrevention: false,
    validationRules: [depthRule],
    formatError: (_formatted, error) => formatError(error),
    plugins: [
      beginOperation(gate),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginCacheControlDisabled(),
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();

  // The caller is checked before the body is read.
  const admit: RequestHandler = async (request, response, next) => {
    response.locals.context = await gate.admit(request.headers.authorization);
    next();
  };
  return Router().all(
    '/',
    measure,
    admit,
    readBody,
    limitQueryText,
    expressMiddleware(apollo, { context: ({ res }) => Promise.resolve(res.locals.context as Admission) }),
  );
}
