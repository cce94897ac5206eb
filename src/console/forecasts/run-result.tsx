import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { BacktestFragment, BacktestResult } from './backtest.js';
import { ForecastRowFragment, ForecastTable, ModelRowFragment, ModelTable } from './tables.js';

const ResultQuery = graphql(
  `
    query ForecastRunResult($id: ID!) {
      run(id: $id) {
        __typename
        ... on TrainingRun {
          models {
            ...ModelRow
          }
        }
        ... on ForecastRun {
          models {
            ...ModelRow
          }
          forecasts {
            ...ForecastRow
          }
        }
        ... on BacktestRun {
          fromDay
          toDay
          results {
            ...Backtest
          }
        }
      }
    }
  `,
  [ModelRowFragment, ForecastRowFragment, BacktestFragment],
);

/** What a training, forecast or backtest produced. */
export function ForecastRunResult({ id }: { id: string }) {
  return (
    <Loaded answer={useData(ResultQuery, { id })}>
      {({ run }) => {
        if (!run || run.__typename === 'DispatchRun') return null;
        if (run.__typename === 'BacktestRun')
          return run.results?.map((result) => (
            <BacktestResult key={result.series.key} result={result} span={`${run.fromDay} to ${run.toDay}`} />
          ));
        return (
          <>
            {run.__typename === 'ForecastRun' && (
              <Card title="Forecasts">
                <ForecastTable forecasts={run.forecasts} />
              </Card>
            )}
            <Card title="Models">
              <ModelTable models={run.models} />
            </Card>
          </>
        );
      }}
    </Loaded>
  );
}
