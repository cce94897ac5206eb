import { graphql, type ResultOf } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { allAssets } from '../assets/kinds.js';
import { Chart } from '../charts/chart.js';
import { COLORS, nthColor } from '../charts/colors.js';
import { timeAxis, type Axis, type Trace } from '../charts/plot.js';
import { usePortfolio } from '../context/portfolio.js';
import type { DispatchHead } from '../runs/run-query.js';
import { exact, money, sum } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { Badge, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { RecordAward } from './reserve-awards.js';
import type { Plan } from './result-query.js';

const ReservesQuery = graphql(`
  query Reserves($id: ID!) {
    run(id: $id) {
      __typename
      ... on DispatchRun {
        reserves {
          key
          offerIncome
          awardIncome
          holders {
            key
            reserveMw
          }
          blocks {
            start
            end
            offeredMw
            price
            awarded
            income
          }
        }
      }
    }
  }
`);

export const SettledReserveFragment = graphql(`
  fragment SettledReserve on SettledReserve {
    key
    offerIncome
    awardIncome
    forfeitedIncome
    shortfallMw
    holders {
      key
      reserveMw
    }
  }
`);

type Settled = ResultOf<typeof SettledReserveFragment>;

/** None is that of a kind of provider. The shares of more providers are drawn as one. */
const HOLDER_COLORS = [COLORS.reserve, nthColor(2), nthColor(4), nthColor(5), COLORS.export];

function holderTraces(holders: Settled['holders'], nameOf = (key: string) => key): Trace[] {
  const bar = (name: string, values: number[], index: number): Trace => ({
    name,
    values,
    shape: 'bar',
    color: HOLDER_COLORS[index]!,
  });
  if (holders.length <= HOLDER_COLORS.length)
    return holders.map(({ key, reserveMw }, index) => bar(nameOf(key), reserveMw, index));
  const totalMw = holders[0]!.reserveMw.map((_, t) => sum(holders.map(({ reserveMw }) => reserveMw[t]!)));
  return [bar(`${holders.length} providers`, totalMw, 0)];
}

function describeIncome({ offerIncome, awardIncome }: Pick<Settled, 'offerIncome' | 'awardIncome'>, currency: string) {
  const parts = [
    awardIncome !== 0 && `${money(awardIncome, currency)} from awards`,
    offerIncome !== 0 && `${money(offerIncome, currency)} from offers, if they are accepted in full`,
  ];
  return `It earns ${parts.filter(Boolean).join(' and ') || 'nothing'}.`;
}

/** What a plan offers of each product, and who holds it. */
export function Reserves({ head, plan }: { head: DispatchHead; plan: Plan }) {
  const { currency, timeZone, time, canPlan } = usePortfolio();
  const names = new Map(allAssets(plan.version.assets).map(({ key, name }) => [key, name]));
  const x = timeAxis(
    plan.periods.map(({ start }) => start),
    timeZone,
  );
  return (
    <Loaded answer={useData(ReservesQuery, { id: head.id })}>
      {({ run }) =>
        ((run?.__typename === 'DispatchRun' && run.reserves) || []).map((product) => (
          <Card
            key={product.key}
            title={names.get(product.key)!}
            color={COLORS.reserve}
            about={`${describeIncome(product, currency)} The energy of an activation is not modelled.`}
            actions={canPlan && <RecordAward run={head} product={product.key} blocks={product.blocks} />}
          >
            <div className="columns">
              <Chart
                title="Who holds it"
                unit="MW"
                x={x}
                traces={holderTraces(product.holders, (key) => names.get(key)!)}
              />
              <Table
                rows={product.blocks}
                scrolls
                columns={[
                  { title: 'Block from', look: 'nowrap', cell: ({ start }) => time(start) },
                  {
                    title: 'Is',
                    cell: ({ awarded }) => (awarded ? <Badge tone="good">Award</Badge> : <Badge>Offer</Badge>),
                  },
                  {
                    title: 'Amount',
                    unit: 'MW',
                    look: 'number',
                    cell: ({ offeredMw }) => exact(Number(offeredMw.toFixed(3))),
                  },
                  { title: 'Price', unit: `${currency}/MW/h`, decimals: 2, value: ({ price }) => price },
                  { title: 'Income', unit: currency, decimals: 2, value: ({ income }) => income },
                ]}
              />
            </div>
          </Card>
        ))
      }
    </Loaded>
  );
}

export function SettledReserves({ reserves, x }: { reserves: readonly Settled[]; x: Axis }) {
  const { currency } = usePortfolio();
  return reserves.map((product) => {
    const { key, shortfallMw, forfeitedIncome } = product;
    const isShort = shortfallMw.some((mw) => mw > 0);
    const short: Trace = {
      name: 'Could not have been delivered',
      color: COLORS.alarm,
      shape: 'hatched',
      values: shortfallMw,
    };
    const verdict = isShort
      ? `What could not have been delivered forfeits ${money(forfeitedIncome, currency)}.`
      : 'All of it could have been delivered.';
    return (
      <Card
        key={key}
        title={`Reserve: ${key}`}
        color={COLORS.reserve}
        about={`${describeIncome(product, currency)} ${verdict}`}
      >
        <Chart
          title="Who held it"
          unit="MW"
          height={150}
          x={x}
          traces={[...holderTraces(product.holders), ...(isShort ? [short] : [])]}
        />
      </Card>
    );
  });
}
