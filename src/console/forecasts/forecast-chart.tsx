import { graphql, type ResultOf, type Schema } from '../schema/graphql.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { hasValues, timeAxis, type Trace } from '../charts/plot.js';
import type { SeriesName } from '../data/series-name.js';
import { usePortfolio } from '../context/portfolio.js';

export const CurvesFragment = graphql(`
  fragment Curves on Forecast {
    times
    mean
    quantiles {
      level
      values
    }
    persistence
    vendor
    actuals
  }
`);

export const TargetsFragment = graphql(`
  fragment Targets on ForecastModel {
    targets {
      kind
      series {
        key
      }
    }
  }
`);

type Curves = ResultOf<typeof CurvesFragment>;

const TARGET_COLORS: Record<Schema<'TargetKind'>, string> = {
  WIND: COLORS.wind,
  PV: '#c9940a',
  LOAD: COLORS.accent,
  PRICE: COLORS.accent,
};
const BANDS = [
  [0.01, 0.99],
  [0.1, 0.9],
] as const;

interface Props {
  /** One forecast, or several that follow each other. */
  forecasts: readonly Curves[];
  series: SeriesName;
  targets: ResultOf<typeof TargetsFragment>['targets'];
}

export function ForecastChart({ forecasts, series, targets }: Props) {
  const { timeZone } = usePortfolio();
  const color = TARGET_COLORS[targets.find((target) => target.series.key === series.key)?.kind ?? 'LOAD'];
  const joined = (pick: (forecast: Curves) => readonly (number | null)[] | null | undefined) =>
    forecasts.flatMap((forecast) => pick(forecast) ?? forecast.times.map(() => null));
  const quantile = (wanted: number) =>
    joined(({ quantiles }) => quantiles.find(({ level }) => level === wanted)?.values);
  const bands = BANDS.map(([low, high]): Trace => ({
    name: `${Math.round((high - low) * 100)}% band`,
    color: low < 0.1 ? `${color}99` : color,
    shape: 'band',
    lower: quantile(low),
    values: quantile(high),
  }));
  const traces: Trace[] = [
    { name: 'Actual', color: COLORS.load, shape: 'line', values: joined(({ actuals }) => actuals) },
    { name: 'Forecast', color, shape: 'line', values: joined(({ mean }) => mean) },
    ...bands.filter(({ lower }) => lower?.some((value) => value !== null)),
    { name: 'Vendor', color: COLORS.link, shape: 'line', dash: 'dashed', values: joined(({ vendor }) => vendor) },
    {
      name: 'Persistence',
      color: COLORS.grid,
      shape: 'line',
      dash: 'dotted',
      values: joined(({ persistence }) => persistence),
    },
  ];
  return (
    <Chart
      title={series.name}
      unit={series.unit}
      height={320}
      fitted
      x={timeAxis(
        forecasts.flatMap(({ times }) => times),
        timeZone,
      )}
      traces={traces.filter(hasValues)}
    />
  );
}
