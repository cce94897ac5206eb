import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { numberAxis } from '../charts/plot.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, fixed, money } from '../text/numbers.js';
import { sentence } from '../text/words.js';
import { Card, Facts } from '../ui/layout.js';
import type { Plan } from './result-query.js';

export function Solving({ plan }: { plan: Plan }) {
  const { currency } = usePortfolio();
  const points = plan.convergence ?? [];
  return (
    <Card title="How close to the best" about="It is proven that no schedule costs less than the lower bound.">
      <Facts
        entries={[
          ['Lower bound', money(plan.lowerBound, currency)],
          ['Gap', money(plan.gap, currency)],
          ['Solving', fixed((plan.solveMs ?? 0) / 1000, 2, 's'), plan.stoppedBy && sentence(plan.stoppedBy)],
          [
            'Work',
            count(plan.iterations ?? 0, 'iteration'),
            !!plan.evaluations && count(plan.evaluations, 'evaluation'),
          ],
        ]}
      />
      {points.length > 1 && (
        <Chart
          title="Convergence"
          unit={currency}
          decimals={2}
          fitted
          x={numberAxis(
            'Iteration',
            points.map(({ iteration }) => iteration),
          )}
          traces={[
            { name: 'Best cost', color: COLORS.accent, shape: 'step', values: points.map(({ bestCost }) => bestCost) },
            {
              name: 'Lower bound',
              color: COLORS.grid,
              shape: 'line',
              dash: 'dashed',
              values: points.map(() => plan.lowerBound),
            },
          ]}
        />
      )}
    </Card>
  );
}
