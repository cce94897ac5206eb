import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql.js';
import { portfolioPath } from '../shell/addresses.js';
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

export function EventSummary({ event }: { event: ResultOf<typeof EventFragment> }) {
  const { portfolio, subjectType, subjectId } = event;
  const id = <code>{subjectId}</code>;
  return (
    <details className="event">
      <summary>{event.summary}</summary>
      <Facts
        entries={[
          [
            `Subject: ${subjectType}`,
            portfolio && subjectType.toLowerCase() === 'run' ? (
              <Link href={portfolioPath(portfolio.key, 'runs', subjectId)}>{id}</Link>
            ) : (
              id
            ),
          ],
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
