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

export const bundleOf = (runId: string) => ({
  'Bundle for windlass verify (JSON)': async () =>
    new File([JSON.stringify((await ask(BundleQuery, { runId })).runBundle)], `run-${runId}.json`),
});

export function Replay({ runId }: { runId: string }) {
  const { path } = usePortfolio();
  const replay = async () => navigate(path('runs', (await mutate(ReplayMutation, { runId })).run!.id));
  return <ActionButton label="Replay" action={replay} />;
}

export function DispatchActions({ run }: { run: DispatchHead }) {
  const { canPlan } = usePortfolio();
  const runId = run.id;
  const succeeded = run.status === 'SUCCEEDED';
  return (
    <>
      <CompareButton run={run} />
      {succeeded && (
        <DownloadButton
          what="the schedule"
          table={(format) => ask(ScheduleFileQuery, { runId, format })}
          others={bundleOf(runId)}
        />
      )}
      {canPlan && !run.replayOf && (
        <>
          {succeeded && <Replay runId={runId} />}
          <RunAgain run={run} />
          {succeeded && <Redispatch run={run} />}
          <Publish run={run} />
        </>
      )}
    </>
  );
}
