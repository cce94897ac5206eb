import { graphql, type ResultOf } from '../schema/graphql.js';
import { fieldLabel, KINDS } from '../assets/kinds.js';

export const VariantNameFragment = graphql(`
  fragment VariantName on StudyVariant {
    label
    parameter {
      assets
      field
      value
    }
  }
`);

export const StudyRowFragment = graphql(`
  fragment StudyRow on Study {
    id
    label
    days
    status
    createdAt
    createdBy {
      name
    }
    runCounts {
      total
      succeeded
      failed
    }
  }
`);

export const StudyQuery = graphql(
  `
    query Study($id: ID!) {
      study(id: $id) {
        ...StudyRow
        commonDays
        progress
        portfolio {
          key
        }
        variants {
          ...VariantName
          scenario {
            key
            name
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
        poolingGains {
          days
          sites {
            site
            costAlone
            costInPool
            gain
          }
          poolCost
          costAlone
          gain
          unallocatedGain
          gap
          warnings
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
            savingOverFixedPosition {
              mean
              standardError
            }
            shareClosedFromPersistence
          }
          hindsightCostWithoutBets {
            total
          }
        }
      }
    }
  `,
  [StudyRowFragment, VariantNameFragment],
);

export type Study = NonNullable<ResultOf<typeof StudyQuery>['study']>;

interface Parameter {
  assets: string[];
  field: string;
}

/** Such as "Capacity (MWh) of battery". */
export function parameterName({ assets, field }: Parameter, currency: string): string {
  const kind = KINDS.find(({ fields }) => fields.some(({ name }) => name === field.split('.')[0]));
  return `${kind ? fieldLabel(kind, field, currency) : field} of ${assets.join(', ')}`;
}

export function studyName(
  { label, variants }: { label: string | null; variants: ResultOf<typeof VariantNameFragment>[] },
  currency: string,
): string {
  const parameter = variants[0]?.parameter;
  return (
    label ?? (parameter ? parameterName(parameter, currency) : variants.map((variant) => variant.label).join(', '))
  );
}
