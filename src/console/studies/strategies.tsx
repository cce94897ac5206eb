import type { Schema } from '../schema/graphql.js';
import { Chart } from '../charts/chart.js';
import { nthColor } from '../charts/colors.js';
import { labelAxis } from '../charts/plot.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, money, toPercent } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { Table } from '../ui/table.js';
import type { Study } from './study-query.js';

const STRATEGIES: Record<Schema<'PlanningStrategy'>, string> = {
  PERSISTENCE: 'Plan on persistence',
  FORECAST: 'Plan on forecasts',
  UNCERTAIN: 'Plan for forecast errors',
  INTRADAY: 'Plan again during the day',
  HINDSIGHT: 'Hindsight, the bound',
};

export function Strategies({ days, outcomes }: NonNullable<Study['strategyComparison']>) {
  const { currency } = usePortfolio();
  if (days.length === 0)
    return (
      <div className="card">
        <Empty>Figures appear once every strategy has been settled on the same day.</Empty>
      </div>
    );
  return (
    <>
      <Card
        title="How each way of planning settled"
        about={`Over ${count(days.length, 'day')}. A saving smaller than twice its standard error may be chance.`}
      >
        <Table
          rows={outcomes}
          columns={[
            { title: 'Strategy', cell: ({ strategy }) => STRATEGIES[strategy] },
            {
              title: 'Realised cost',
              unit: `${currency} in total`,
              decimals: 2,
              value: ({ realisedCost }) => realisedCost.total,
            },
            {
              title: 'Saving over forecasts',
              unit: `${currency}/day ± standard error`,
              look: 'number',
              cell: ({ savingOverForecast: { mean, standardError } }) => `${money(mean)} ± ${money(standardError)}`,
            },
            {
              title: 'Way from persistence to hindsight',
              unit: '%',
              decimals: 0,
              value: (outcome) => toPercent(outcome.shareClosedFromPersistence),
            },
            { title: 'Curtailed', unit: 'MWh in total', value: ({ curtailedMwh }) => curtailedMwh.total },
            { title: 'Imbalance', unit: 'MWh in total', value: ({ imbalanceMwh }) => imbalanceMwh?.total },
          ]}
        />
      </Card>
      <div className="card">
        <Chart
          title="Realised cost by day"
          unit={currency}
          decimals={2}
          height={300}
          fitted
          x={labelAxis('Day', days)}
          traces={outcomes.map(({ strategy, realisedCost }, index) => ({
            name: STRATEGIES[strategy],
            color: nthColor(index),
            shape: 'dots',
            dash: strategy === 'HINDSIGHT' ? 'dashed' : undefined,
            values: realisedCost.byDay,
          }))}
        />
      </div>
    </>
  );
}
