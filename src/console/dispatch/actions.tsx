import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { ask, mutate, ProblemFragment } from '../api/requests.js';
import { CompareButton } from './compare-button.js';
import type { DispatchHead } from '../runs/run-query.js';
import { usePortfolio } from '../context/portfolio.js';
import { ActionButton } from '../ui/action-button.js';
import { DownloadButton, FileFragment } from '../ui/download.js';
import { Redispatch, RunAgain } from './plan-again.js';
import { Publish } from './publish.js';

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
      {canPlan && !run.replayOf && (
        <>
          {succeeded && <ActionButton label="Replay" action={replay} />}
          <RunAgain run={run} />
          {succeeded && <Redispatch run={run} />}
          <Publish run={run} />
        </>
      )}
    </>
  );
}
