import { graphql, type ResultOf } from '../schema/graphql.js';
import { Chart } from '../charts/chart.js';
import { COLORS, nthColor } from '../charts/colors.js';
import { numberAxis } from '../charts/plot.js';
import { toPercent } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { Bar, Table } from '../ui/table.js';

export const LearningFragment = graphql(`
  fragment Learning on ForecastModel {
    attention {
      input
      weight
    }
    lossCurve {
      epoch
      trainingLoss
      validationLoss
    }
  }
`);

export function Learning({ model: { attention, lossCurve } }: { model: ResultOf<typeof LearningFragment> }) {
  const weights = attention.map(({ weight }) => weight);
  return (
    <div className="columns">
      <Card title="Attention weights" about="How much the model attends to each input.">
        <Table
          rows={attention.toSorted((a, b) => b.weight - a.weight)}
          scrolls
          empty="This kind of model has no attention."
          columns={[
            { title: 'Input', cell: ({ input }) => input },
            {
              title: 'Size',
              look: 'wide',
              cell: ({ weight }) => <Bar value={weight} among={weights} color={COLORS.accent} />,
            },
            { title: 'Weight', unit: '%', decimals: 1, value: ({ weight }) => toPercent(weight) },
          ]}
        />
      </Card>
      <div className="card">
        {lossCurve.length === 0 ? (
          <Empty>This kind of model has no loss curve.</Empty>
        ) : (
          <Chart
            title="Loss curve"
            unit=""
            fitted
            height={320}
            x={numberAxis(
              'Epoch',
              lossCurve.map(({ epoch }) => epoch),
            )}
            traces={[
              {
                name: 'Training',
                color: nthColor(0),
                shape: 'line',
                values: lossCurve.map(({ trainingLoss }) => trainingLoss),
              },
              {
                name: 'Validation',
                color: nthColor(1),
                shape: 'line',
                values: lossCurve.map(({ validationLoss }) => validationLoss),
              },
            ]}
          />
        )}
      </div>
    </div>
  );
}
