import type { AnyVariables, OperationResult, TypedDocumentNode } from 'urql';
import { client, problemsOf, type Problem } from './client.js';
import { graphql } from '../schema/graphql.js';
import { addWarnings } from './last-warnings.js';
import { refreshViews } from './use-data.js';

export const ProblemFragment = graphql(`
  fragment Problem on UserError {
    message
    field
  }
`);

/** A request was refused, and nothing was changed. */
export class Refusal extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(({ message }) => message).join(' '));
  }
}

function dataOf<Data>({ data, error }: Pick<OperationResult<Data>, 'data' | 'error'>): Data {
  if (error) throw new Refusal(problemsOf(error));
  return data!;
}

export async function ask<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
) {
  return dataOf<Data>(await client.query(query, variables));
}

/** Sends a mutation whose field has the alias `payload`. Throws a Refusal for its user errors, and shows its warnings. */
export async function mutate<Payload extends { userErrors: Problem[]; warnings?: string[] }, Input>(
  mutation: TypedDocumentNode<{ payload: Payload }, { input: Input }>,
  input: NoInfer<Input>,
): Promise<Payload> {
  const { payload } = dataOf<{ payload: Payload }>(await client.mutation(mutation, { input }));
  // A refusal often means that the view is out of date, so it is read again either way.
  refreshViews();
  if (payload.userErrors.length > 0) throw new Refusal(payload.userErrors);
  if (payload.warnings) addWarnings(payload.warnings);
  return payload;
}
