import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { timeAxis } from '../charts/plot.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { dayOf, lastDayBefore, spanOfDays } from '../text/times.js';
import { Filters, TypedFilter } from '../ui/filters.js';
import { Empty, Loaded, Messages } from '../ui/states.js';
import { useCutoff } from './cutoff.js';
import type { SeriesName } from './series-name.js';

const ValuesQuery = graphql(`
  query Values(
    $portfolio: String!
    $key: String!
    $from: DateTime
    $to: DateTime
    $per: CalendarUnit
    $stepMinutes: Int
    $asOf: DateTime
    $recordedThrough: Int
  ) {
    portfolio(key: $portfolio) {
      series(key: $key) {
        values(
          from: $from
          to: $to
          per: $per
          stepMinutes: $stepMinutes
          asOf: $asOf
          recordedThrough: $recordedThrough
        ) {
          times
          values
        }
      }
    }
  }
`);

const MOST_POINTS = 2000;

interface Props {
  series: SeriesName & { stepMinutes: number; finestStepMinutes: number };
  start: string;
  end: string;
  gaps: readonly { start: string; end: string }[];
}

const FAR_MS = 300 * 86_400_000;
const lengthOf = ({ start, end }: Props['gaps'][number]) => Date.parse(end) - Date.parse(start);

/** The parts between very long gaps, longest first. A value with a mistyped year must not flatten the chart. */
function stretchesOf({ start, end, gaps }: Props) {
  const far = gaps.filter((gap) => lengthOf(gap) > FAR_MS);
  return [start, ...far.map((gap) => gap.end)]
    .map((from, place) => ({ start: from, end: far[place]?.start ?? end }))
    .sort((a, b) => lengthOf(b) - lengthOf(a));
}

export function SeriesPlot(props: Props) {
  const { key, name, unit, stepMinutes, finestStepMinutes } = props.series;
  const { key: portfolio, timeZone, time } = usePortfolio();
  const { fromDay, toDay } = useParameters().parameters;
  const [{ start, end } = props, ...others] = stretchesOf(props);
  const chosen = spanOfDays(fromDay, toDay, timeZone);
  const span = others.length === 0 ? chosen : { from: chosen.from ?? start, to: chosen.to ?? end };
  const elsewhere = others.map(
    (other) => `It also has values from ${time(other.start)} to ${time(other.end)}. Is their year mistyped?`,
  );
  const minutes = (Date.parse(span.to ?? end) - Date.parse(span.from ?? start)) / 60_000;
  const per = minutes / finestStepMinutes <= MOST_POINTS ? undefined : minutes / 1440 <= MOST_POINTS ? 'DAY' : 'MONTH';
  const finer = !per && finestStepMinutes < stepMinutes ? finestStepMinutes : undefined;
  const answer = useData(ValuesQuery, { portfolio, key, per, stepMinutes: finer, ...span, ...useCutoff() });
  return (
    <>
      <Filters>
        <TypedFilter name="fromDay" label="From day" type="date" usual={dayOf(start, timeZone)} />
        <TypedFilter name="toDay" label="To day" type="date" usual={lastDayBefore(end, timeZone)} />
      </Filters>
      <Messages messages={elsewhere} />
      <Loaded answer={answer}>
        {(data) => {
          const { times = [], values = [] } = data.portfolio?.series?.values ?? {};
          if (values.every((value) => value === null)) return <Empty>It has no values on these days.</Empty>;
          return (
            <Chart
              title={per ? `Mean of each complete ${per.toLowerCase()}` : 'Values'}
              unit={unit}
              height={320}
              fitted
              x={timeAxis(times, timeZone)}
              traces={[{ name, color: COLORS.accent, shape: 'line', values }]}
            />
          );
        }}
      </Loaded>
    </>
  );
}
