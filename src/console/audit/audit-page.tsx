import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { ask } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { useAuditsAny, useRole } from '../context/viewer.js';
import { formatTime, spanOfDays } from '../text/times.js';
import { DownloadButton, FileFragment } from '../ui/download.js';
import { Filters, TypedFilter } from '../ui/filters.js';
import { Page } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { EventFragment, EventSummary, RunLink } from './event-summary.js';
import { Verification } from './verification.js';

const EventsQuery = graphql(
  `
    query AuditEvents($filter: AuditEventFilter!, $after: String) {
      auditEvents(filter: $filter, after: $after) {
        nodes {
          ...Event
        }
        pageInfo {
          ...Pages
        }
      }
    }
  `,
  [EventFragment, PagesFragment],
);

const AuditFileQuery = graphql(
  `
    query AuditFile($filter: AuditEventFilter!, $format: FileFormat!) {
      file: auditDownload(filter: $filter, format: $format) {
        ...File
      }
    }
  `,
  [FileFragment],
);

/** Without a portfolio, the log of all that the viewer may audit. */
interface Props {
  portfolio?: string;
  timeZone: string;
}

function Log({ portfolio, timeZone }: Props) {
  const { parameters, addressWith } = useParameters();
  const { text, action, actor, subjectId, runId, fromDay, toDay, after } = parameters;
  const filter = { portfolio, text, action, actor, subjectId, runId, ...spanOfDays(fromDay, toDay, timeZone) };
  const answer = useData(EventsQuery, { filter, after });
  return (
    <Page
      title="Audit log"
      about={`Every change, chained by hash. Times are in ${timeZone}.`}
      actions={<DownloadButton what="the filtered log" table={(format) => ask(AuditFileQuery, { filter, format })} />}
    >
      <Verification />
      <div className="card">
        <Filters>
          <TypedFilter name="text" label="Text in the summary" type="search" />
          <TypedFilter name="action" label="Action" type="search" />
          <TypedFilter name="actor" label="Actor" type="search" />
          <TypedFilter name="subjectId" label="Id of the subject" type="search" />
          <TypedFilter name="runId" label="Id of a run" type="search" />
          <TypedFilter name="fromDay" label="From day" type="date" />
          <TypedFilter name="toDay" label="To day" type="date" />
        </Filters>
        <Loaded answer={answer}>
          {({ auditEvents }) => (
            <>
              <Table
                rows={auditEvents.nodes}
                rowKey={({ sequence }) => sequence}
                empty="No event fits. An action, actor or id must be given in full."
                columns={[
                  { title: 'No.', decimals: 0, value: ({ sequence }) => sequence },
                  { title: 'At', look: 'nowrap', cell: ({ at }) => formatTime(at, timeZone) },
                  !portfolio && { title: 'Portfolio', cell: (event) => event.portfolio?.key },
                  { title: 'Actor', cell: (event) => event.actor.name },
                  {
                    title: 'Action',
                    look: 'nowrap',
                    cell: (event) => <Link href={addressWith({ action: event.action })}>{event.action}</Link>,
                  },
                  { title: 'Summary', cell: (event) => <EventSummary event={event} /> },
                  { title: 'Run', look: 'nowrap', cell: (event) => <RunLink event={event} /> },
                ]}
              />
              <Pages pageInfo={auditEvents.pageInfo} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}

export function AuditPage(props: Props) {
  const [auditsThis, auditsAny] = [useRole('AUDITOR', props.portfolio), useAuditsAny()];
  if (props.portfolio ? auditsThis : auditsAny) return <Log {...props} />;
  return (
    <Page title="Audit log">
      <Empty>Reading the audit log needs the auditor role.</Empty>
    </Page>
  );
}
