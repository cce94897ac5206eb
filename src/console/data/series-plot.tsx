import { graphql } from '../api/graphql.js';
import { useData } from '../api/use-data.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { timeAxis } from '../charts/plot.js';
import { useParameters } from '../shell/addresses.js';
import { usePortfolio } from '../shell/portfolio.js';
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
          warnings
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
}

export function SeriesPlot({ series: { key, name, unit, stepMinutes, finestStepMinutes }, start, end }: Props) {
  const { key: portfolio, timeZone } = usePortfolio();
  const { fromDay, toDay } = useParameters().parameters;
  const span = spanOfDays(fromDay, toDay, timeZone);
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
      <Loaded answer={answer}>
        {(data) => {
          const { times = [], values = [], warnings = [] } = data.portfolio?.series?.values ?? {};
          if (values.every((value) => value === null)) return <Empty>It has no values on these days.</Empty>;
          return (
            <>
              <Messages messages={warnings} />
              <Chart
                title={per ? `Mean of each complete ${per.toLowerCase()}` : 'Values'}
                unit={unit}
                height={320}
                fitted
                x={timeAxis(times, timeZone)}
                traces={[{ name, color: COLORS.accent, shape: 'line', values }]}
              />
            </>
          );
        }}
      </Loaded>
    </>
  );
}
