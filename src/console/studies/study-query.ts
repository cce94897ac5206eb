import { graphql, type ResultOf } from '../api/graphql.js';

export const StudyQuery = graphql(`
  query Study($id: ID!) {
    study(id: $id) {
      id
      label
      days
      commonDays
      status
      progress
      createdAt
      createdBy {
        name
      }
      portfolio {
        key
      }
      runCounts {
        total
        succeeded
        failed
      }
      variants {
        label
        scenario {
          key
          name
        }
        parameter {
          assets
          field
          value
        }
        runCounts {
          total
          succeeded
        }
        commonDayTotals {
          totalCost
          lowerBound
          cashCost
          penaltyCost
          windCurtailedMwh
          pvCurtailedMwh
        }
      }
      strategyComparison {
        days
        outcomes {
          strategy
          realisedCost {
            total
            byDay
          }
          curtailedMwh {
            total
          }
          imbalanceMwh {
            total
          }
          savingOverForecast {
            mean
            standardError
          }
          shareClosedFromPersistence
        }
      }
    }
  }
`);

export type Study = NonNullable<ResultOf<typeof StudyQuery>['study']>;

interface Named {
  label: string | null;
  variants: { label: string; parameter: { assets: string[]; field: string } | null }[];
}

export function studyName({ label, variants }: Named): string {
  const parameter = variants[0]?.parameter;
  return (
    label ??
    (parameter
      ? `${parameter.field} of ${parameter.assets.join(', ')}`
      : variants.map((variant) => variant.label).join(', '))
  );
}
