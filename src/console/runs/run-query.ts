import { graphql, type ResultOf } from '../schema/graphql.js';
import { RunNameFragment } from './run-name.js';

export const RunQuery = graphql(
  `
    query Run($id: ID!) {
      run(id: $id) {
        __typename
        id
        kind
        status
        progress
        stage
        label
        asOf
        startSequence
        seed
        engineVersion
        createdAt
        warnings
        error {
          code
          message
        }
        createdBy {
          name
        }
        portfolio {
          key
        }
        ... on DispatchRun {
          ...RunName
          method
          stepMinutes
          periodCount
          start
          explanation {
            proven
            shortfalls {
              kind
              start
              amountMw
              limits {
                key
                description
              }
            }
          }
          end
          isPlanOfRecord
          isInForce
          inputsChanged
          publicationPreview {
            obstacle
            wholeDay
            warnings
            replaces {
              reason
              publishedAt
              publishedBy {
                name
              }
              run {
                id
                ...RunName
              }
            }
          }
          clearing {
            number
            isCurrent
            bidRun {
              id
            }
          }
          replayOf {
            id
          }
          replay {
            identical
            differences
            reason
          }
          study {
            id
          }
        }
      }
    }
  `,
  [RunNameFragment],
);

export type Run = NonNullable<ResultOf<typeof RunQuery>['run']>;
export type DispatchHead = Extract<Run, { __typename: 'DispatchRun' }>;
