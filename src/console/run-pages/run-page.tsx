import { useSubscription } from 'urql';
import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { DispatchActions } from '../dispatch/actions.js';
import { ChangedInputs } from '../dispatch/changed-inputs.js';
import { Explanation } from '../dispatch/explanation.js';
import { LaterAwards } from '../dispatch/reserve-awards.js';
import { PlanBadges } from '../runs/plan-badges.js';
import { DispatchResult } from '../dispatch/result.js';
import { runName } from '../runs/run-name.js';
import { ForecastRunResult } from '../forecasts/run-result.js';
import { BidActions, BidResult } from '../markets/bid-result.js';
import { ownedBy, usePortfolio } from '../context/portfolio.js';
import { formatDay } from '../text/times.js';
import { METHODS, sentence } from '../text/words.js';
import { ActionButton } from '../ui/action-button.js';
import { Page } from '../ui/layout.js';
import { Progress } from '../ui/progress.js';
import { isActive, Loaded, Messages, NotFound, Notice, Status } from '../ui/states.js';
import { RunQuery, type Run } from '../runs/run-query.js';

const ProgressSubscription = graphql(`
  subscription RunProgress($runId: ID!) {
    runProgress(runId: $runId) {
      status
      progress
      stage
    }
  }
`);

const CancelMutation = graphql(
  `
    mutation RunCancel($input: RunCancelInput!) {
      payload: runCancel(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

function RunProgress({ run }: { run: Run }) {
  const [{ data, error }] = useSubscription({ query: ProgressSubscription, variables: { runId: run.id } });
  // Where a proxy refuses WebSockets, the page's polling takes over.
  const { status, progress, stage } = (!error && data?.runProgress) || run;
  return (
    <Progress status={status} progress={progress}>
      {stage ?? (status === 'QUEUED' ? 'Waiting for a worker' : 'Working')}
    </Progress>
  );
}

function RunView({ run }: { run: Run }) {
  const { canPlan, time, path } = usePortfolio();
  const dispatch = run.__typename === 'DispatchRun' ? run : undefined;
  const Actions = dispatch?.isBid ? BidActions : DispatchActions;
  const clearing = !dispatch?.isBid && dispatch?.clearing;
  const about = [
    dispatch &&
      `${METHODS[dispatch.method]} · ${dispatch.periodCount} periods of ${dispatch.stepMinutes} min from ${time(dispatch.start)}`,
    run.label,
    `Started by ${run.createdBy.name}, ${time(run.createdAt)}`,
  ];
  return (
    <Page
      title={dispatch ? `${formatDay(dispatch.day)} · ${runName(dispatch)}` : sentence(run.kind)}
      badges={
        <>
          <Status status={run.status} />
          {dispatch && <PlanBadges {...dispatch} />}
          {clearing && (
            <Link href={path('runs', clearing.bidRun.id)}>
              {clearing.isCurrent ? 'On the position that cleared' : 'On a clearing that has been corrected'}
            </Link>
          )}
        </>
      }
      about={about.filter(Boolean).join(' · ')}
      actions={
        isActive(run)
          ? canPlan && <ActionButton label="Cancel the run" action={() => mutate(CancelMutation, { runId: run.id })} />
          : dispatch && <Actions run={dispatch} />
      }
    >
      {isActive(run) && <RunProgress run={run} />}
      {run.status === 'CANCELLED' && <Notice tone="plain">It was cancelled, and keeps no result.</Notice>}
      {run.error && !dispatch?.explanation?.shortfalls.length && (
        <Notice tone="bad">
          <strong>{sentence(run.error.code)}.</strong> {run.error.message}
        </Notice>
      )}
      {dispatch?.explanation && <Explanation explanation={dispatch.explanation} />}
      {dispatch?.inputsChanged && <ChangedInputs run={dispatch} />}
      {dispatch?.inputsChanged && <LaterAwards runId={dispatch.id} />}
      <Messages messages={run.warnings} />
      {dispatch &&
        !isActive(run) &&
        (dispatch.isBid ? <BidResult head={dispatch} /> : <DispatchResult head={dispatch} />)}
      {!dispatch && run.status === 'SUCCEEDED' && <ForecastRunResult id={run.id} />}
    </Page>
  );
}

export function RunPage({ id }: { id: string }) {
  const { key } = usePortfolio();
  const answer = useData(RunQuery, { id }, ({ run }) => run !== null && isActive(run));
  const run = ownedBy(key, answer.data?.run ?? null);
  return <Loaded answer={answer}>{() => (run ? <RunView run={run} /> : <NotFound what="run" />)}</Loaded>;
}
