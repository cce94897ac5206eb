import { initGraphQLTada } from 'gql.tada';
import type { introspection } from '../generated/schema.js';

/** Parses an operation. Its result and variables are typed from graphql/schema.graphql. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; Date: string; JSON: unknown };
}>();

/** An enum or input type of the schema. */
export type Schema<Name extends Parameters<typeof graphql.scalar>[0]> = NonNullable<
  ReturnType<typeof graphql.scalar<Name>>
>;

export type { ResultOf } from 'gql.tada';
