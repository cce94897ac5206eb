import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { keysOf, oneOf } from '../text/words.js';
import { Badge } from '../ui/states.js';

export const EventFragment = graphql(`
  fragment Event on Event {
    id
    type
    at
    text
    data
  }
`);

export const EVENT_TYPES = {
  'run.succeeded': { label: 'Run succeeded', tone: 'good' },
  'run.failed': { label: 'Run failed', tone: 'bad' },
  'plan.published': { label: 'Plan published', tone: 'info' },
  'plan.inputs-changed': { label: "Plan's inputs changed", tone: 'warn' },
  'routine.missed': { label: 'Routine missed', tone: 'bad' },
  'feed.failed': { label: 'Feed failed', tone: 'bad' },
  'model.degraded': { label: 'Model loses', tone: 'warn' },
  'series.stale': { label: 'Series stale', tone: 'warn' },
} as const;

export const EVENT_CHOICES = keysOf(EVENT_TYPES).map((type) => [type, EVENT_TYPES[type].label] as const);

/** The first of these that an event's data holds is where its cure lies. */
const SUBJECTS = [
  { field: 'modelId', section: 'models', label: 'Open the model' },
  { field: 'runId', section: 'runs', label: 'Open the run' },
  { field: 'feed', section: 'feeds', label: 'Open the feed' },
  { field: 'series', section: 'data', label: 'Open the series' },
  { field: 'scenario', section: 'scenarios', label: 'Open the scenario' },
];
const ROUTINE = { field: 'scenario', section: 'routines', label: 'Open the routine' };

export function EventBadge({ type }: { type: string }) {
  const known = oneOf(EVENT_TYPES, type);
  return known ? <Badge tone={EVENT_TYPES[known].tone}>{EVENT_TYPES[known].label}</Badge> : <Badge>{type}</Badge>;
}

export function EventText({ event }: { event: ResultOf<typeof EventFragment> }) {
  const { path } = usePortfolio();
  const data = event.data as Record<string, unknown>;
  const subject =
    event.type === 'routine.missed' ? ROUTINE : SUBJECTS.find(({ field }) => typeof data[field] === 'string');
  return (
    <p>
      {event.text} {subject && <Link href={path(subject.section, data[subject.field] as string)}>{subject.label}</Link>}
    </p>
  );
}
