import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { ask } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { bundleOf, Replay } from '../dispatch/actions.js';
import { Provenance } from '../dispatch/provenance.js';
import { ReplayVerdict } from '../dispatch/result.js';
import { costBasis } from '../runs/cost-basis.js';
import type { DispatchHead } from '../runs/run-query.js';
import { amount, exact, money, sum } from '../text/numbers.js';
import { DownloadButton, FileFragment } from '../ui/download.js';
import { Card, Facts, Tabs } from '../ui/layout.js';
import { Loaded, Messages } from '../ui/states.js';
import { BidQuery, type Clearing } from './bid-query.js';
import { PlanOnClearing, RecordClearing } from './clearing.js';
import { Curves } from './curves.js';

const BidsFileQuery = graphql(
  `
    query BidsFile($runId: ID!, $format: FileFormat!) {
      file: bidsDownload(runId: $runId, format: $format) {
        ...File
      }
    }
  `,
  [FileFragment],
);

export function BidActions({ run: { id: runId, status, replayOf } }: { run: DispatchHead }) {
  const { canPlan } = usePortfolio();
  if (status !== 'SUCCEEDED') return null;
  return (
    <>
      <DownloadButton
        what="the bids"
        table={(format) => ask(BidsFileQuery, { runId, format })}
        others={bundleOf(runId)}
      />
      {canPlan && !replayOf && <Replay runId={runId} />}
    </>
  );
}

function Outcome({ head, clearing }: { head: DispatchHead; clearing?: Clearing }) {
  const { canPlan, path, time } = usePortfolio();
  const isOwn = clearing?.bidRun.id === head.id;
  const actions = canPlan && (
    <>
      <RecordClearing bid={head} corrects={!!clearing} />
      {isOwn && <PlanOnClearing bid={head} clearingId={clearing.id} />}
    </>
  );
  if (!isOwn) {
    const about = clearing ? (
      <>
        The day cleared for <Link href={path('runs', clearing.bidRun.id)}>another bid</Link>.
      </>
    ) : (
      'Download the bids and send them to the exchange. Once it has published its prices, record them here.'
    );
    return (
      <Card title="Not cleared" about={about} actions={actions}>
        {null}
      </Card>
    );
  }
  const { positionMw, seriesKey, recordedAt, recordedBy, reason, warnings } = clearing;
  const energy = (sign: number) =>
    amount((sum(positionMw.map((mw) => Math.max(0, sign * mw))) * head.stepMinutes) / 60, 'MWh');
  const source = seriesKey === null ? 'at given prices' : `from series ${seriesKey}`;
  return (
    <Card
      title={`Cleared: ${energy(1)} bought, ${energy(-1)} sold`}
      about={`Recorded by ${recordedBy.name}, ${time(recordedAt)}, ${source}.${reason ? ` Reason: “${reason}”` : ''}`}
      actions={actions}
    >
      <Messages messages={warnings} />
    </Card>
  );
}

export function BidResult({ head }: { head: DispatchHead }) {
  const { key: portfolio, currency, time } = usePortfolio();
  return (
    <Loaded answer={useData(BidQuery, { id: head.id, portfolio, day: head.day })}>
      {({ run, portfolio: found }) => {
        if (run?.__typename !== 'DispatchRun' || !run.bids) return <Provenance head={head} />;
        const { bids } = run;
        const clearing = found?.marketDays[0]?.clearings[0];
        return (
          <>
            <ReplayVerdict head={head} />
            <Facts
              look="figures"
              entries={[
                [
                  costBasis(run) ?? 'Cost',
                  money(run.totalCost, currency),
                  'Before prices are known; negative is income',
                ],
                ['Gate closure', time(bids.gateClosesAt), `Data as of ${time(head.asOf)}`],
                ['Price points', bids.pricePoints.length, `In steps of ${exact(bids.priceStep, `${currency}/MWh`)}`],
                ['Volume step', bids.volumeStepMw > 0 ? exact(bids.volumeStepMw, 'MW') : 'None'],
              ]}
            />
            {!head.replayOf && <Outcome head={head} clearing={clearing} />}
            <Tabs
              tabs={{
                Curves: <Curves bids={bids} clearing={clearing?.bidRun.id === head.id ? clearing : undefined} />,
                Provenance: <Provenance head={head} />,
              }}
            />
          </>
        );
      }}
    </Loaded>
  );
}
