import { graphql, type ResultOf } from '../schema/graphql.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { hasValues, numberAxis, type Trace } from '../charts/plot.js';
import { SeriesNameFragment } from '../data/series-name.js';
import { count } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { CurvesFragment, ForecastChart, TargetsFragment } from './forecast-chart.js';
import { BaselineBadge, ForecastScoresFragment, ScoreTable } from './scores.js';

export const BacktestFragment = graphql(
  `
    fragment Backtest on BacktestResult {
      forecastCount
      skippedCount
      series {
        ...SeriesName
      }
      models {
        ...Targets
      }
      scores {
        ...ForecastScores
        byLead {
          leadHours
          model {
            mae
          }
          persistence {
            mae
          }
          vendor {
            mae
          }
        }
      }
      cleanedScores {
        ...ForecastScores
      }
      forecasts(first: 7) {
        nodes {
          start
          end
          ...Curves
        }
      }
    }
  `,
  [SeriesNameFragment, TargetsFragment, ForecastScoresFragment, CurvesFragment],
);

export function BacktestResult({ result, span }: { result: ResultOf<typeof BacktestFragment>; span: string }) {
  const { series, scores, cleanedScores, forecastCount, skippedCount } = result;
  // Only forecasts that follow each other without gap or overlap can share one time axis.
  const sorted = result.forecasts.nodes.toSorted((a, b) => a.start.localeCompare(b.start));
  const breakAt = sorted.findIndex(({ start }, index) => index > 0 && start !== sorted[index - 1]!.end);
  const sample = breakAt < 0 ? sorted : sorted.slice(0, breakAt);
  const errors: Trace[] = [
    { name: 'This model', color: COLORS.accent, shape: 'line', values: scores.byLead.map(({ model }) => model.mae) },
    {
      name: 'Vendor',
      color: COLORS.link,
      shape: 'line',
      dash: 'dashed',
      values: scores.byLead.map(({ vendor }) => vendor?.mae ?? null),
    },
    {
      name: 'Persistence',
      color: COLORS.grid,
      shape: 'line',
      dash: 'dotted',
      values: scores.byLead.map(({ persistence }) => persistence.mae),
    },
  ];
  return (
    <Card
      title={series.name}
      about={`${span}: ${count(forecastCount, 'forecast')}, ${skippedCount} skipped. The first chart shows ${sample.length} of them.`}
      actions={<BaselineBadge loses={scores.losesToBaseline} />}
    >
      <ScoreTable scores={scores} cleaned={cleanedScores} unit={series.unit} />
      <ForecastChart forecasts={sample} series={series} targets={result.models[0]?.targets ?? []} />
      <Chart
        title="Mean absolute error by lead time"
        unit={series.unit}
        height={180}
        x={numberAxis(
          'Hours ahead',
          scores.byLead.map(({ leadHours }) => leadHours),
        )}
        traces={errors.filter(hasValues)}
      />
    </Card>
  );
}
