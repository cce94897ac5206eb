import { useSubscription } from 'urql';
import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { ask, mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { withParameters } from '../context/addresses.js';
import { ownedBy, usePortfolio } from '../context/portfolio.js';
import { count } from '../text/numbers.js';
import { formatDays } from '../text/times.js';
import { ActionButton } from '../ui/action-button.js';
import { DownloadButton, FileFragment } from '../ui/download.js';
import { Page } from '../ui/layout.js';
import { Progress } from '../ui/progress.js';
import { isActive, Loaded, NotFound, Notice, Status } from '../ui/states.js';
import { Pooling } from './pooling.js';
import { Strategies } from './strategies.js';
import { studyName, StudyQuery, type Study } from './study-query.js';
import { Sweep } from './sweep.js';

const ProgressSubscription = graphql(`
  subscription StudyProgress($studyId: ID!) {
    studyProgress(studyId: $studyId) {
      status
      progress
      runCounts {
        total
        succeeded
      }
    }
  }
`);
const CancelMutation = graphql(
  `
    mutation StudyCancel($input: StudyCancelInput!) {
      payload: studyCancel(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const StudyFileQuery = graphql(
  `
    query StudyFile($studyId: ID!, $format: FileFormat!) {
      file: studyDownload(studyId: $studyId, format: $format) {
        ...File
      }
    }
  `,
  [FileFragment],
);

function StudyProgress({ study }: { study: Study }) {
  const [{ data, error }] = useSubscription({ query: ProgressSubscription, variables: { studyId: study.id } });
  const { status, progress, runCounts } = (!error && data?.studyProgress) || study;
  return (
    <Progress status={status} progress={progress}>
      {runCounts.succeeded} of {count(runCounts.total, 'run')} done
    </Progress>
  );
}

function StudyView({ study }: { study: Study }) {
  const { canPlan, currency, path, time } = usePortfolio();
  const studyId = study.id;
  const runs = (status?: string) => withParameters(path('runs'), { studyId, status });
  return (
    <Page
      title={studyName(study, currency)}
      badges={<Status status={study.status} />}
      about={`${formatDays(study.days)} · Started by ${study.createdBy.name}, ${time(study.createdAt)}`}
      actions={
        <>
          <Link className="button" href={runs()}>
            Its {count(study.runCounts.total, 'run')}
          </Link>
          <DownloadButton what="the study" table={(format) => ask(StudyFileQuery, { studyId, format })} />
          {canPlan && isActive(study) && (
            <ActionButton label="Cancel the study" action={() => mutate(CancelMutation, { studyId })} />
          )}
        </>
      }
    >
      {isActive(study) && <StudyProgress study={study} />}
      {study.runCounts.failed > 0 && (
        <Notice tone="bad">
          {count(study.runCounts.failed, 'run')} failed. <Link href={runs('FAILED')}>See why</Link>
        </Notice>
      )}
      {study.strategyComparison ? (
        <Strategies {...study.strategyComparison} />
      ) : study.poolingGains ? (
        <Pooling {...study.poolingGains} />
      ) : (
        <Sweep study={study} />
      )}
    </Page>
  );
}

export function StudyPage({ id }: { id: string }) {
  const { key } = usePortfolio();
  const answer = useData(StudyQuery, { id }, ({ study }) => study !== null && isActive(study));
  const study = ownedBy(key, answer.data?.study ?? null);
  return <Loaded answer={answer}>{() => (study ? <StudyView study={study} /> : <NotFound what="study" />)}</Loaded>;
}
