import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { Badge, Status } from '../ui/states.js';
import { PlanOnClearing, RecordClearing } from './clearing.js';

export const MarketDayFragment = graphql(`
  fragment MarketDay on DayOverview {
    day
    bid {
      id
      day
      number
      status
      periodCount
      scenario {
        key
      }
    }
    clearings {
      id
      number
    }
    plansInForce {
      startsAt
      run {
        id
        clearing {
          id
        }
      }
    }
    latestRun {
      id
      status
      clearing {
        id
      }
    }
  }
`);

export type MarketDay = ResultOf<typeof MarketDayFragment>;

export function isOffClearing({ clearings: [clearing], plansInForce }: MarketDay): boolean {
  return clearing !== undefined && plansInForce.some(({ run }) => run.clearing?.id !== clearing.id);
}

export function BidStep({ day: { bid } }: { day: MarketDay }) {
  const { path } = usePortfolio();
  if (!bid) return <span className="muted">No bid</span>;
  return (
    <>
      <Link href={path('runs', bid.id)}>Bid {bid.number}</Link>{' '}
      {bid.status !== 'SUCCEEDED' && <Status status={bid.status} />}
    </>
  );
}

export function ClearingStep({ day: { bid, clearings } }: { day: MarketDay }) {
  if (clearings[0]) return <Badge tone="good">{clearings[1] ? 'Cleared, corrected' : 'Cleared'}</Badge>;
  return bid?.status === 'SUCCEEDED' && <Badge>Not cleared</Badge>;
}

/** The button for what a person does next on a day with a bid, if anything. */
export function NextStep({ day }: { day: MarketDay }) {
  const { canPlan, path } = usePortfolio();
  const { bid, clearings, plansInForce, latestRun } = day;
  const [clearing] = clearings;
  if (!canPlan || bid?.status !== 'SUCCEEDED') return null;
  if (!clearing) return <RecordClearing bid={bid} corrects={false} />;
  if (plansInForce[0] && !isOffClearing(day)) return null;
  if (latestRun?.clearing?.id !== clearing.id || latestRun.status === 'FAILED') {
    return <PlanOnClearing bid={bid} clearingId={clearing.id} />;
  }
  return (
    <Link className="button" href={path('runs', latestRun.id)}>
      Review and publish
    </Link>
  );
}
