import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import type { introspection_types } from '../generated/schema.js';
import { portfolioPath } from '../context/addresses.js';
import { Facts } from '../ui/layout.js';
import { Scroller } from '../ui/scroller.js';

export const EventFragment = graphql(`
  fragment Event on AuditEvent {
    sequence
    at
    action
    subjectType
    subjectId
    summary
    hash
    contentHash
    details
    actor {
      name
    }
    portfolio {
      key
    }
  }
`);

type RunType = introspection_types['Run']['possibleTypes'];
type Event = ResultOf<typeof EventFragment>;

const RUN_TYPES: Record<RunType, true> = { DispatchRun: true, ForecastRun: true, TrainingRun: true, BacktestRun: true };

/** To the run that an event is about, or that made what it is about. */
export function RunLink({ event: { portfolio, subjectType, subjectId, details } }: { event: Event }) {
  const runId = subjectType in RUN_TYPES ? subjectId : (details as { runId?: string | null } | null)?.runId;
  return portfolio && runId ? <Link href={portfolioPath(portfolio.key, 'runs', runId)}>Open the run</Link> : null;
}

export function EventSummary({ event }: { event: Event }) {
  return (
    <details className="event">
      <summary>{event.summary}</summary>
      <Facts
        entries={[
          [`Subject: ${event.subjectType}`, <code>{event.subjectId}</code>],
          ['Hash of the event', <code>{event.hash}</code>],
          ['Hash of the content', <code>{event.contentHash}</code>],
        ]}
      />
      <Scroller label="Details" className="details">
        <pre>{JSON.stringify(event.details, null, 2)}</pre>
      </Scroller>
    </details>
  );
}
