import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync, getMetadataStorage } from 'type-graphql';
import { resolvers as access } from './access/index.js';
import { resolvers as audit } from './audit/index.js';
import { forgetLoaded, type RequestContext } from './common/context.js';
import { resolvers as downloads } from './downloads/index.js';
import { resolvers as events } from './events/index.js';
import { resolvers as feeds } from './feeds/index.js';
import { resolvers as forecasts } from './forecasts/index.js';
import { resolvers as imports } from './imports/index.js';
import { resolvers as markets } from './markets/index.js';
import { resolvers as operations } from './operations/index.js';
import { resolvers as portfolios } from './portfolios/index.js';
import { resolvers as reserves } from './reserves/index.js';
import { resolvers as routines } from './routines/index.js';
import { resolvers as runs } from './dispatch/index.js';
import { resolvers as series } from './series/index.js';
import { resolvers as studies } from './studies/index.js';

function unused(): never {
  throw new Error('Subscriptions bring their own iterator, fed by PostgreSQL.');
}

export function buildApiSchema(): GraphQLSchema {
  // No field has middleware, so a property needs no resolver around it, unless the schema calls it by another name.
  for (const field of getMetadataStorage().fields) field.simple = field.name === field.schemaName;
  const schema = buildSchemaSync({
    resolvers: [
      ...portfolios,
      ...series,
      ...imports,
      ...runs,
      ...forecasts,
      ...studies,
      ...operations,
      ...markets,
      ...routines,
      ...feeds,
      ...reserves,
      ...events,
      ...downloads,
      ...audit,
      ...access,
    ],
    // Apollo Server validates the schema anyway; a second pass only slows the start.
    skipCheck: true,
    // type-graphql insists on one as soon as there is a subscription.
    pubSub: { publish: unused, subscribe: unused },
  });
  // A request may hold several mutations, and each must answer with the state that it left.
  for (const field of Object.values(schema.getMutationType()!.getFields())) {
    const mutate = field.resolve!;
    field.resolve = (root, args, context: RequestContext, info) => {
      forgetLoaded(context);
      return mutate(root, args, context, info);
    };
  }
  return schema;
}
