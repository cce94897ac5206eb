import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { timeAxis } from '../charts/plot.js';
import { usePortfolio } from '../context/portfolio.js';
import { amount, money } from '../text/numbers.js';
import { sentence } from '../text/words.js';
import { ActionButton } from '../ui/action-button.js';
import { Card, Facts } from '../ui/layout.js';
import { Empty, Loaded, Messages } from '../ui/states.js';
import { balanceTraces } from './balance.js';
import { CostCard } from './costs.js';
import { SettledReserveFragment, SettledReserves } from './reserve.js';
import { CostsFragment, PeriodFragment } from './result-query.js';

const SettlementQuery = graphql(
  `
    query Settlement($runId: ID!) {
      run(id: $runId) {
        __typename
        ... on DispatchRun {
          settlement {
            number
            stepMinutes
            createdAt
            balancing
            warnings
            plannedCost
            realisedCost
            hindsightCost
            hindsightCostWithoutBets
            regret
            imbalancePricing
            cashCost
            penaltyCost
            imbalanceCost
            imbalanceMwh
            curtailedMwh
            unservedMwh
            unservedCost
            surplusMwh
            surplusCost
            storageShortfallMwh
            storageShortfallCost
            imbalanceMw(finest: true)
            unservedMw(finest: true)
            surplusMw(finest: true)
            periods(finest: true) {
              ...Period
            }
            reserves(finest: true) {
              ...SettledReserve
            }
            costs {
              ...Costs
            }
          }
        }
      }
    }
  `,
  [PeriodFragment, CostsFragment, SettledReserveFragment],
);

const SettleMutation = graphql(
  `
    mutation RunSettle($input: RunSettleInput!) {
      payload: runSettle(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export function Settlement({ runId }: { runId: string }) {
  const { currency, timeZone, canPlan, time } = usePortfolio();
  const settle = (label: string) =>
    canPlan && <ActionButton label={label} action={() => mutate(SettleMutation, { runId })} />;
  return (
    <Loaded answer={useData(SettlementQuery, { runId })}>
      {({ run }) => {
        const settled = run?.__typename === 'DispatchRun' && run.settlement;
        if (!settled)
          return (
            <Card title="Settlement" actions={settle('Settle now')}>
              <Empty>
                This plan has not been played against what happened. That needs the actuals of all its periods.
              </Empty>
            </Card>
          );
        const shared = {
          unit: 'MW',
          group: 'settlement',
          x: timeAxis(
            settled.periods.map(({ start }) => start),
            timeZone,
          ),
        };
        const charged = (label: string, mwh: number, cost: number) =>
          mwh > 0 && ([label, amount(mwh, 'MWh'), `Penalty of ${money(cost, currency)}`] as const);
        return (
          <>
            <Messages messages={settled.warnings} />
            <Card
              title="The plan against what happened"
              about={`Simulated from the actual wind, sun, load and prices; the flows are not metered. Settlement ${settled.number}, ${time(settled.createdAt)} · steps of ${settled.stepMinutes} min · balancing rule: ${sentence(settled.balancing).toLowerCase()}`}
              actions={settle('Settle again')}
            >
              <Facts
                look="figures"
                entries={[
                  ['Planned', money(settled.plannedCost, currency)],
                  [
                    'Realised',
                    money(settled.realisedCost, currency),
                    `${money(settled.cashCost)} cash, ${money(settled.penaltyCost)} penalties`,
                  ],
                  [
                    'With hindsight',
                    money(settled.hindsightCost, currency),
                    `Regret ${money(settled.regret, currency)}`,
                  ],
                  settled.hindsightCostWithoutBets !== null && [
                    'Hindsight without bets',
                    money(settled.hindsightCostWithoutBets, currency),
                    'Knowing all but the imbalance prices',
                  ],
                  [
                    'Imbalance',
                    amount(settled.imbalanceMwh, 'MWh'),
                    `Cost ${money(settled.imbalanceCost, currency)}${settled.imbalancePricing === 'SINGLE_PRICE' ? ' at the single price' : ''}`,
                  ],
                  ['Curtailed', amount(settled.curtailedMwh, 'MWh')],
                  charged('Unserved', settled.unservedMwh, settled.unservedCost),
                  charged('Surplus', settled.surplusMwh, settled.surplusCost),
                  charged(
                    'Storage or shifted load left short',
                    settled.storageShortfallMwh,
                    settled.storageShortfallCost,
                  ),
                ]}
              />
              <Chart
                title="Simulated supply and load"
                height={300}
                {...shared}
                traces={balanceTraces(settled.periods, settled)}
              />
              {settled.imbalanceMw && (
                <Chart
                  title="Imbalance"
                  height={150}
                  {...shared}
                  traces={[
                    {
                      name: 'Grid flow less position; positive is short',
                      color: COLORS.grid,
                      shape: 'bar',
                      values: settled.imbalanceMw,
                    },
                  ]}
                />
              )}
            </Card>
            <SettledReserves reserves={settled.reserves} x={shared.x} />
            <CostCard title="Realised cost of the assets and the grid" costs={settled.costs} />
          </>
        );
      }}
    </Loaded>
  );
}
