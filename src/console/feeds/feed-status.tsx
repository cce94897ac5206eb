import { graphql, type ResultOf } from '../schema/graphql.js';
import { Badge } from '../ui/states.js';

export const SOURCES = {
  ENTSOE: 'Day-ahead prices from ENTSO-E',
  OPEN_METEO: 'Weather from Open-Meteo',
  URL: 'A file at an address',
  FOLDER: 'A watched folder',
};

export const FeedFragment = graphql(`
  fragment Feed on Feed {
    key
    source
    enabled
    errorMessage
    everyMinutes
    dailyAt
    lastSuccessAt
    nextFetchAt
    latest: fetches(first: 1) {
      nodes {
        outcome
      }
    }
  }
`);

type Feed = ResultOf<typeof FeedFragment>;

export const scheduleOf = ({ everyMinutes, dailyAt }: Feed) =>
  dailyAt ? `Daily at ${dailyAt}` : `Every ${everyMinutes} min`;

export function FeedStatus({ feed }: { feed: Feed }) {
  const outcome = feed.latest.nodes[0]?.outcome;
  if (!feed.enabled) return <Badge>Paused</Badge>;
  if (feed.errorMessage) return <Badge tone="bad">Failing</Badge>;
  if (outcome === 'NO_DATA') return <Badge tone="warn">No data</Badge>;
  return outcome ? <Badge tone="good">Working</Badge> : <Badge tone="info">Waiting</Badge>;
}
