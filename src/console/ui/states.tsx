import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Schema } from '../schema/graphql.js';
import { refreshViews, type Answer } from '../api/use-data.js';
import { STATUSES } from '../text/words.js';
import { Scroller } from './scroller.js';

type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain';

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }) {
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Messages({ messages, tone = 'warn' }: { messages: readonly string[]; tone?: Tone }) {
  if (messages.length === 0) return null;
  return (
    <Notice tone={tone}>
      <Scroller label="Messages" className="messages">
        <ul>
          {messages.map((message, index) => (
            <li key={index}>{message}</li>
          ))}
        </ul>
      </Scroller>
    </Notice>
  );
}

export const Empty = ({ children }: { children: ReactNode }) => <p className="empty">{children}</p>;

export function NotFound({ what }: { what: string }) {
  return (
    <Empty>
      There is no such {what} here, or you may not read it. <Link href="/">Go to Today</Link>
    </Empty>
  );
}

/** A query's loading and error states. `quiet` leaves a failed refresh for an inner view to report. */
export function Loaded<Data>({
  answer: { data, problems },
  quiet,
  children,
}: {
  answer: Answer<Data>;
  quiet?: boolean;
  children: (data: Data) => ReactNode;
}) {
  return (
    <>
      {problems && !(quiet && data) && (
        <Notice tone="bad">
          {problems.map(({ message }) => message).join(' ')} {data && 'What is shown may be out of date. '}
          <button type="button" onClick={refreshViews}>
            Try again
          </button>
        </Notice>
      )}
      {data
        ? children(data)
        : !problems && (
            <p className="empty loading" role="status">
              Loading…
            </p>
          )}
    </>
  );
}

export const Badge = ({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }) => (
  <span className={`badge ${tone}`}>{children}</span>
);

const STATUS_TONES = {
  QUEUED: 'plain',
  RUNNING: 'info',
  SUCCEEDED: 'good',
  FAILED: 'bad',
  CANCELLED: 'plain',
} as const;

export const Status = ({ status }: { status: Schema<'RunStatus'> }) => (
  <Badge tone={STATUS_TONES[status]}>{STATUSES[status]}</Badge>
);
export const isActive = ({ status }: { status: Schema<'RunStatus'> }) => status === 'QUEUED' || status === 'RUNNING';
