import { graphql, type ResultOf } from '../api/graphql.js';
import { fieldLabel, KINDS } from '../assets/kinds.js';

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

interface Parameter {
  assets: string[];
  field: string;
}

interface Named {
  label: string | null;
  variants: { label: string; parameter: Parameter | null }[];
}

/** Such as "Capacity (MWh) of battery". */
export function parameterName({ assets, field }: Parameter, currency: string): string {
  const kind = KINDS.find(({ fields }) => fields.some(({ name }) => name === field.split('.')[0]));
  return `${kind ? fieldLabel(kind, field, currency) : field} of ${assets.join(', ')}`;
}

export function studyName({ label, variants }: Named, currency: string): string {
  const parameter = variants[0]?.parameter;
  return (
    label ?? (parameter ? parameterName(parameter, currency) : variants.map((variant) => variant.label).join(', '))
  );
}
