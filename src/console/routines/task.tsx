import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { formatDay, inZone } from '../text/times.js';
import { Badge } from '../ui/states.js';

export const TaskFragment = graphql(`
  fragment Task on RoutineTask {
    id
    step
    day
    startsAt
    deadlineAt
    status
    waitingFor
    nextTryAt
    isPublished
    note
    cure
    error {
      message
    }
    run {
      id
    }
  }
`);

export type Task = ResultOf<typeof TaskFragment>;

const DONE = { BID: 'Bid ready', CLEARING: 'Cleared', DAY_AHEAD: 'Planned', INTRADAY: 'Planned' };
const PREFIXES = { BID: 'Bid for ', CLEARING: 'Clearing of ', DAY_AHEAD: '', INTRADAY: '' };

export function TaskName({ task: { step, day, startsAt } }: { task: Task }) {
  const { timeZone } = usePortfolio();
  return (
    <>{PREFIXES[step] + formatDay(day) + (startsAt ? ` from ${inZone(startsAt, timeZone).toFormat('HH:mm')}` : '')}</>
  );
}

export function TaskStatus({ task: { step, status, waitingFor, error, isPublished } }: { task: Task }) {
  if (status === 'DONE') return <Badge tone="good">{isPublished ? 'Published' : DONE[step]}</Badge>;
  if (status === 'MISSED') return <Badge tone="bad">Missed</Badge>;
  if (status === 'CANCELLED') return <Badge>Cancelled</Badge>;
  if (waitingFor.length > 0) return <Badge tone="warn">Waiting for data</Badge>;
  if (error) return <Badge tone="warn">Trying again</Badge>;
  if (step === 'CLEARING') return <Badge tone="info">Awaiting the auction</Badge>;
  return <Badge tone="info">{status === 'RUNNING' ? 'Planning' : 'Queued'}</Badge>;
}

/** What a task waits for or failed on, and the cure. */
export function TaskStory({ task }: { task: Task }) {
  const { path, time } = usePortfolio();
  const { waitingFor, deadlineAt, nextTryAt, error, cure, note, run } = task;
  const isWaiting = waitingFor.length > 0;
  return (
    <>
      {isWaiting && (
        <div>
          Waits until {time(deadlineAt!)} for{' '}
          {waitingFor.map((key, index) => (
            <span key={key}>
              {index > 0 && ', '}
              <Link href={path('data', key)}>{key}</Link>
            </span>
          ))}
          .
        </div>
      )}
      {error && (
        <div>
          {error.message} {nextTryAt && !isWaiting && `Next try at ${time(nextTryAt)}.`}
        </div>
      )}
      {note && <div>{note}</div>}
      {cure && <div className="muted">{cure}</div>}
      {run && <Link href={path('runs', run.id)}>Open the run</Link>}
    </>
  );
}
