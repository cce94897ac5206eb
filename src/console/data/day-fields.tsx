import { useState } from 'react';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { addDays, dayOf } from '../text/times.js';
import { Field } from '../ui/fields.js';

const ExtentsQuery = graphql(`
  query Extents($portfolio: String!) {
    portfolio(key: $portfolio) {
      allSeries(first: 20) {
        nodes {
          coverage {
            start
            end
          }
        }
      }
    }
    runs(first: 1, filter: { portfolio: $portfolio, kind: DISPATCH, status: [SUCCEEDED], inStudy: false }) {
      nodes {
        __typename
        ... on DispatchRun {
          day
        }
      }
    }
  }
`);

const SPAN_DAYS = 7;

/** Tomorrow for a plant with current data. For one with only history: the day last planned, or else its last whole day. */
function useUsualDay() {
  const { key, timeZone } = usePortfolio();
  const { data, problems } = useData(ExtentsQuery, { portfolio: key });
  const today = dayOf(new Date().toISOString(), timeZone);
  const edges = (data?.portfolio?.allSeries.nodes ?? [])
    .flatMap(({ coverage: { start, end } }) => (start && end ? [start, end] : []))
    .sort();
  if (edges.length === 0) return { today, day: (data ?? problems) && addDays(today, 1) };
  const lastDay = addDays(dayOf(edges.at(-1)!, timeZone), -1);
  const [latest] = data!.runs.nodes;
  const planned = latest?.__typename === 'DispatchRun' && latest.day <= lastDay ? latest.day : lastDay;
  return {
    today,
    day: lastDay >= addDays(today, -1) ? addDays(today, 1) : planned,
    firstDay: dayOf(edges[0]!, timeZone),
    lastDay,
  };
}

function DayField({ usual, ...field }: { name: string; label: string; hint?: string; usual?: string }) {
  const [typed, setTyped] = useState<string>();
  return (
    <Field
      {...field}
      type="date"
      required
      value={typed ?? usual ?? ''}
      onChange={({ target }) => setTyped(target.value)}
    />
  );
}

/** A field `day`, or `fromDay` and `toDay` for a span of past days. They start where the data is. */
export function DayFields({ span }: { span?: boolean }) {
  const { today, day, firstDay, lastDay } = useUsualDay();
  const hint = firstDay && `Data: ${firstDay} to ${lastDay}`;
  if (!span) return <DayField name="day" label="Day" hint={hint} usual={day} />;
  // Going forward from the day last planned lets the span use that day's models.
  const last = day && [addDays(day, SPAN_DAYS - 1), lastDay ?? today, addDays(today, -1)].sort()[0]!;
  const first = last && [addDays(last, 1 - SPAN_DAYS), firstDay ?? ''].sort()[1];
  return (
    <>
      <DayField name="fromDay" label="First day" hint={hint} usual={first} />
      <DayField name="toDay" label="Last day" usual={last} />
    </>
  );
}
