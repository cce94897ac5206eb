import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../api/graphql.js';
import { ask, mutate, ProblemFragment } from '../api/requests.js';
import { CompareButton } from '../comparison/compare-button.js';
import type { DispatchHead } from '../runs/run-query.js';
import { usePortfolio } from '../shell/portfolio.js';
import { formatDay } from '../text/times.js';
import { ActionButton } from '../ui/action-button.js';
import { DialogButton } from '../ui/dialog.js';
import { DownloadButton, FileFragment } from '../ui/download.js';
import { Field } from '../ui/fields.js';

const PublishMutation = graphql(
  `
    mutation RunPublish($input: RunPublishInput!) {
      payload: runPublish(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const ReplayMutation = graphql(
  `
    mutation RunReplay($input: RunReplayInput!) {
      payload: runReplay(input: $input) {
        run {
          id
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const ScheduleFileQuery = graphql(
  `
    query ScheduleFile($runId: ID!, $format: FileFormat!) {
      file: scheduleDownload(runId: $runId, format: $format) {
        ...File
      }
    }
  `,
  [FileFragment],
);
const BundleQuery = graphql(`
  query Bundle($runId: ID!) {
    runBundle(runId: $runId)
  }
`);

export function DispatchActions({ run }: { run: DispatchHead }) {
  const { canPlan, path } = usePortfolio();
  const runId = run.id;
  const succeeded = run.status === 'SUCCEEDED';
  const replay = async () => navigate(path('runs', (await mutate(ReplayMutation, { runId })).run!.id));
  const bundle = async () =>
    new File([JSON.stringify((await ask(BundleQuery, { runId })).runBundle)], `run-${runId}.json`);
  return (
    <>
      <CompareButton run={run} />
      {succeeded && (
        <DownloadButton
          what="the schedule"
          table={(format) => ask(ScheduleFileQuery, { runId, format })}
          others={{ 'Bundle for windlass verify (JSON)': bundle }}
        />
      )}
      {canPlan && succeeded && !run.replayOf && <ActionButton label="Replay" action={replay} />}
      {canPlan && succeeded && !run.replayOf && !run.parameter && !run.isPlanOfRecord && (
        <DialogButton
          label="Publish"
          look="primary"
          title={`Publish as the plan for ${formatDay(run.day)}`}
          about="It replaces any earlier plan of record for that day. The audit log keeps who chose it, and why."
          submit="Publish the plan"
          onSubmit={({ required }) => mutate(PublishMutation, { runId, reason: required('reason') })}
        >
          <Field name="reason" label="Reason" required wide />
        </DialogButton>
      )}
    </>
  );
}
