import type { Schema } from '../schema/graphql.js';
import { Chart } from '../charts/chart.js';
import { COLORS, nthColor } from '../charts/colors.js';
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
  FIXED_POSITION: 'Fixed position before the auction',
  BID_CURVES: 'Bid curves',
  HINDSIGHT: 'Hindsight, the bound',
};

type Comparison = NonNullable<Study['strategyComparison']>;
type Outcome = Comparison['outcomes'][number];

export function Strategies({ days, outcomes, hindsightCostWithoutBets }: Comparison) {
  const { currency } = usePortfolio();
  const has = (wanted: Outcome['strategy']) => outcomes.some(({ strategy }) => strategy === wanted);
  const saving = (title: string, of: (outcome: Outcome) => Outcome['savingOverFixedPosition']) => ({
    title,
    unit: `${currency}/day ± standard error`,
    look: 'number' as const,
    cell: (outcome: Outcome) => `${money(of(outcome)?.mean)} ± ${money(of(outcome)?.standardError)}`,
  });
  const about = [
    `Over ${count(days.length, 'day')}. A saving smaller than twice its standard error may be chance.`,
    has('BID_CURVES') &&
      'The fixed position and the bid curves know nothing after the gate; the plans know the prices.',
    hindsightCostWithoutBets &&
      `Hindsight bets on the imbalance prices; without that it costs ${money(hindsightCostWithoutBets.total, currency)}.`,
  ];
  if (days.length === 0)
    return (
      <div className="card">
        <Empty>Figures appear once every strategy has been settled on the same day.</Empty>
      </div>
    );
  return (
    <>
      <Card title="How each way of planning settled" about={about.filter(Boolean).join(' ')}>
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
            saving('Saving over forecasts', (outcome) => outcome.savingOverForecast),
            has('FIXED_POSITION') &&
              saving('Saving over a fixed position', (outcome) => outcome.savingOverFixedPosition),
            has('PERSISTENCE') && {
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
            color: strategy === 'HINDSIGHT' ? COLORS.load : nthColor(index),
            shape: 'dots',
            dash: strategy === 'HINDSIGHT' ? 'dashed' : undefined,
            values: realisedCost.byDay,
          }))}
        />
      </div>
    </>
  );
}
