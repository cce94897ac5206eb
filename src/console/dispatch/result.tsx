import { Link } from 'wouter';
import { useData } from '../api/use-data.js';
import type { DispatchHead } from '../runs/run-query.js';
import { usePortfolio } from '../context/portfolio.js';
import { amount, fixed, money, percent } from '../text/numbers.js';
import { Facts, Tabs } from '../ui/layout.js';
import { Loaded, Notice } from '../ui/states.js';
import { AssetResults } from './asset-results.js';
import { CostCard } from './costs.js';

import { hasPlaces, PlaceResults } from './place-results.js';
import { Provenance } from './provenance.js';
import { Reserves } from './reserve.js';
import { isPlan, ResultQuery, type Plan } from './result-query.js';
import { ScheduleCharts } from './schedule-charts.js';
import { Settlement } from './settlement.js';
import { Solving } from './solving.js';
import { Uncertainty, UncertaintyNote } from './uncertainty.js';

function Figures({ plan, outdated }: { plan: Plan; outdated: boolean }) {
  const { currency } = usePortfolio();
  const { curtailedMwh, rate } = plan.curtailment.total;
  return (
    <Facts
      look="figures"
      entries={[
        [
          'Total cost',
          money(plan.totalCost, currency),
          (plan.totalCost ?? 0) < 0 ? 'A net income' : 'Cash and penalties',
        ],
        ['Cash', money(plan.costs.cash, currency), 'Paid less earned'],
        ['Penalties', money(plan.costs.penalties, currency), 'Steer the plan, not paid'],
        [
          'Gap to the bound',
          plan.gapPercent === null ? money(plan.gap, currency) : fixed(plan.gapPercent, 3, '%'),
          outdated
            ? 'On inputs that have changed'
            : plan.optimal
              ? 'Proven optimal'
              : `At most ${money(plan.gap, currency)} to gain`,
        ],
        ['Curtailed', amount(curtailedMwh, 'MWh'), `${percent(rate)} of wind and sun`],
        !!plan.emissionsTonnes && ['Emissions', amount(plan.emissionsTonnes, 't CO₂')],
      ]}
    />
  );
}

export function ReplayVerdict({ head: { replay, replayOf } }: { head: DispatchHead }) {
  const { path } = usePortfolio();
  if (!replay || !replayOf) return null;
  return (
    <Notice tone={replay.identical ? 'good' : 'bad'}>
      This replay {replay.identical ? 'is identical to' : 'differs from'}{' '}
      <Link href={path('runs', replayOf.id)}>the original run</Link>. {replay.reason} {replay.differences.join(', ')}
    </Notice>
  );
}

export function DispatchResult({ head }: { head: DispatchHead }) {
  return (
    <Loaded answer={useData(ResultQuery, { id: head.id })}>
      {({ run }) => {
        if (run?.__typename !== 'DispatchRun') return null;
        const provenance = <Provenance head={head} />;
        if (!isPlan(run))
          return (
            <>
              <ReplayVerdict head={head} />
              {provenance}
            </>
          );
        return (
          <>
            <ReplayVerdict head={head} />
            {run.uncertainty && <UncertaintyNote uncertainty={run.uncertainty} />}
            <Figures plan={run} outdated={!!head.inputsChanged} />
            <Tabs
              tabs={{
                Schedule: <ScheduleCharts plan={run} />,
                Assets: <AssetResults plan={run} />,
                Places: hasPlaces(run) && <PlaceResults runId={head.id} plan={run} />,
                Reserve: run.schedule.reserveProducts.length > 0 && <Reserves head={head} plan={run} />,
                Costs: (
                  <div className="columns">
                    <CostCard title="Cost of the plan" costs={run.costs} />
                    <Solving plan={run} />
                  </div>
                ),
                Uncertainty: run.uncertainty && <Uncertainty uncertainty={run.uncertainty} />,
                Settlement: !head.replayOf && <Settlement runId={head.id} />,
                Provenance: provenance,
              }}
            />
          </>
        );
      }}
    </Loaded>
  );
}
