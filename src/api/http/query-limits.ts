import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import {
  getNamedType,
  getNullableType,
  GraphQLError,
  isLeafType,
  isListType,
  parse,
  visit,
  type DocumentNode,
  type GraphQLObjectType,
  type GraphQLSchema,
  type ValidationRule,
} from 'graphql';
import { getComplexity, type ComplexityEstimator } from 'graphql-query-complexity';
import { userError, type UserError } from '../../core/errors.js';
import { sha256 } from '../../core/hash.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../core/pages.js';
import { enforceLimit, LIMITS } from '../../platform/limits.js';

/** The length assumed for a list of objects that has no pages. */
const LIST_LENGTH = 10;

/** Fields that do far more than read a row. */
const FIELD_COSTS: Record<string, number> = {
  'Query.auditVerification': 200_000,
  'Mutation.seriesImport': 50_000,
  'Query.runBundle': 50_000,
  'Query.runComparison': 2_000,
  'Query.planTotals': 2_000,
  'Portfolio.setpoints': 2_000,
  'DispatchRun.publicationPreview': 2_000,
  'DispatchRun.inputsChanged': 200,
  'DispatchRun.changedInputs': 200,
  'DispatchRun.caseFile': 200,
  'DispatchRun.resultFile': 200,
};

const DOWNLOAD_COST = 200_000;

function tooLarge(message: string): UserError {
  return userError('LIMIT_EXCEEDED', message);
}

/** Validation takes time in the square of the number of fields, so they are counted before it. */
export function parseWithinLimits(query: string): DocumentNode {
  let document: DocumentNode;
  try {
    document = parse(query, { maxTokens: LIMITS.queryTokens });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(`The limit is ${LIMITS.queryDepth} levels in one query.`);
    if (!(error as Error).message.endsWith('Parsing aborted.')) throw error;
    throw tooLarge(`The limit is ${LIMITS.queryTokens} tokens in one query; send data as variables.`);
  }
  let selections = 0;
  visit(document, { SelectionSet: (set) => void (selections += set.selections.length) });
  enforceLimit('queryFields', selections);
  return document;
}

export const depthRule: ValidationRule = maxDepthRule({
  n: LIMITS.queryDepth,
  flattenFragments: true,
  propagateOnRejection: false,
  onReject: [
    (context) => {
      const originalError = tooLarge(`The limit is ${LIMITS.queryDepth} levels in one query.`);
      context?.reportError(new GraphQLError(originalError.message, { originalError }));
    },
  ],
});

const estimateCost: ComplexityEstimator = ({ type, field, args, childComplexity }) => {
  let repeats = 1;
  if (field.args.some(({ name }) => name === 'first')) {
    repeats = Math.max(1, Math.min((args.first as number | null) ?? DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE));
  } else if (isListType(getNullableType(field.type)) && !isLeafType(getNamedType(field.type))) {
    repeats = field.name === 'nodes' && 'pageInfo' in (type as GraphQLObjectType).getFields() ? 1 : LIST_LENGTH;
  }
  const ownCost =
    getNamedType(field.type).name === 'Download' ? DOWNLOAD_COST : FIELD_COSTS[`${type.name}.${field.name}`];
  return (ownCost ?? 1) + repeats * childComplexity;
};

export interface Operation {
  schema: GraphQLSchema;
  document: DocumentNode;
  operationName?: string | null;
  variableValues?: Record<string, unknown> | null;
}

/** A query's cost is about the number of fields that its answer can hold. */
function measureCost({ schema, document, operationName, variableValues }: Operation): number {
  try {
    return getComplexity({
      schema,
      query: document,
      operationName: operationName ?? undefined,
      variables: variableValues ?? {},
      estimators: [estimateCost],
    });
  } catch (error) {
    const { message } = error as Error;
    if (message.includes('maximum allowed number of nodes')) throw tooLarge('The fragments expand to too many fields.');
    // It met bad variables. Refusing here means that no query runs unmeasured.
    throw userError('INVALID_INPUT', message);
  }
}

/** Only page sizes and the conditions of @skip and @include bear on cost. Execution refuses any other type for them. */
function costKey({ operationName, variableValues }: Operation): string {
  const bearsOnCost = ([, value]: [string, unknown]) => value === null || ['number', 'boolean'].includes(typeof value);
  return sha256(JSON.stringify([operationName, Object.entries(variableValues ?? {}).filter(bearsOnCost)]));
}

/** Apollo keeps parsed queries, so a portal's next request comes with the same document. */
const lastMeasured = new WeakMap<DocumentNode, { key: string; cost: number }>();

export function enforceCost(operation: Operation): void {
  const key = costKey(operation);
  let measured = lastMeasured.get(operation.document);
  if (measured?.key !== key) lastMeasured.set(operation.document, (measured = { key, cost: measureCost(operation) }));
  enforceLimit('queryCost', measured.cost);
}
