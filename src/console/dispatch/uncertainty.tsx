import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { labelAxis } from '../charts/plot.js';
import { usePortfolio } from '../context/portfolio.js';
import { exact, money, percent } from '../text/numbers.js';
import { Card, Facts } from '../ui/layout.js';
import { Notice } from '../ui/states.js';
import type { Result } from './result-query.js';

interface Props {
  uncertainty: NonNullable<Result['uncertainty']>;
}

export function Uncertainty({ uncertainty }: Props) {
  const { currency } = usePortfolio();
  const { cvarLevel, cvarWeight, expectedCost, tailCost } = uncertainty;
  const costs = uncertainty.trajectories.map(({ cost }) => cost).sort((a, b) => a - b);

  return (
    <Card
      title="Distribution of cost"
      about={`The total cost weighs the tail by ${exact(cvarWeight)} and the expected cost by ${exact(1 - cvarWeight)}.`}
    >
      <Facts
        entries={[
          [
            'Expected cost',
            money(expectedCost, currency),
            `Standard deviation ${money(uncertainty.standardDeviation, currency)}`,
          ],
          ['Median', money(uncertainty.medianCost, currency)],
          [
            'Value at risk',
            money(uncertainty.valueAtRisk, currency),
            `Not exceeded in ${percent(cvarLevel)} of outcomes`,
          ],
          ['Tail cost (CVaR)', money(tailCost, currency), `Mean of the worst ${percent(1 - cvarLevel)}`],
        ]}
      />
      <Chart
        title="Cost of each trajectory"
        unit={currency}
        decimals={2}
        height={280}
        x={labelAxis(
          'Rank, from the cheapest',
          costs.map((_, index) => `${index + 1}`),
        )}
        traces={[
          { name: 'Cost', color: COLORS.export, shape: 'bar', values: costs },
          { name: 'Expected', color: COLORS.accent, shape: 'step', values: costs.map(() => expectedCost) },
          { name: 'Tail', color: COLORS.alarm, shape: 'step', dash: 'dashed', values: costs.map(() => tailCost) },
        ]}
      />
    </Card>
  );
}

/** The costs and the schedule of such a run do not describe the same outcome, which a reader must know. */
export function UncertaintyNote({ uncertainty: { trajectories, scheduleTrajectory } }: Props) {
  const shown = scheduleTrajectory === null ? 'the point forecast' : 'one of them';
  return (
    <Notice tone="info">
      Costs are weighted over {trajectories.length} trajectories. The schedule, its energy and its curtailment are those
      of {shown}.
    </Notice>
  );
}
