import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { Chart } from '../charts/chart.js';
import { COLORS, nthColor } from '../charts/colors.js';
import { labelAxis } from '../charts/plot.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, money } from '../text/numbers.js';
import { dayOf, formatDay, inZone } from '../text/times.js';
import { Card, Facts, Page } from '../ui/layout.js';
import { Badge, Empty, isActive, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { BidStep, ClearingStep, MarketDayFragment, NextStep, type MarketDay } from './day-steps.js';
import { StartBid } from './start-bid.js';

const IncomeFragment = graphql(`
  fragment Income on MarketIncome {
    dayAhead
    imbalance
    reserves {
      product
      income
      unawardedIncome
    }
    total
    days {
      day
      isCleared
      reserves {
        product
        income
      }
      dayAhead
      imbalance
      total
    }
    daysLeftOut {
      day
      reason
    }
  }
`);
const MarketsQuery = graphql(
  `
    query Markets($portfolio: String!, $fromDay: Date!, $toDay: Date!) {
      portfolio(key: $portfolio) {
        marketDays(fromDay: $fromDay, toDay: $toDay) {
          ...MarketDay
        }
        marketIncome(fromDay: $fromDay, toDay: $toDay) {
          ...Income
        }
      }
    }
  `,
  [MarketDayFragment, IncomeFragment],
);

type Income = ResultOf<typeof IncomeFragment>;

const reserveOf = (day: Income['days'][number] | undefined, key: string) =>
  day && (day.reserves.find(({ product }) => product === key)?.income ?? 0);

function IncomeCard({ income, monthName }: { income: Income; monthName: string }) {
  const { currency } = usePortfolio();
  const { days, daysLeftOut } = income;
  const title = `Income by market, ${monthName}`;
  if (days.length === 0) {
    return (
      <Card title={title}>
        <Empty>A day counts once it has a plan of record and is settled. None of this month does.</Empty>
      </Card>
    );
  }
  const assumed = days.filter(({ isCleared }) => !isCleared).length;
  const unbid = assumed > 0 ? `, ${assumed} with no clearing, where the plan's own position counts` : '';
  const leftOut = daysLeftOut.length > 0 ? `; ${daysLeftOut.length} more, listed below, not counted` : '';
  return (
    <Card
      title={title}
      about={`${count(days.length, 'settled day')}${unbid}${leftOut}. Earned less paid, before the assets' own costs. Flows are simulated from the plans in force, not metered.`}
    >
      <Facts
        look="figures"
        entries={[
          ['Day-ahead', money(income.dayAhead, currency), 'Sales less purchases'],
          ['Imbalance', money(income.imbalance, currency), 'Deviations from the position'],
          ...income.reserves.map(
            ({ product, income, unawardedIncome }) =>
              [
                `Reserve: ${product}`,
                money(income, currency),
                unawardedIncome === 0
                  ? 'As awarded'
                  : `${money(unawardedIncome)} of it on offers with no award recorded`,
              ] as const,
          ),
          ['All markets', money(income.total, currency)],
        ]}
      />
      <Chart
        title="Income of each day"
        unit={currency}
        decimals={2}
        x={labelAxis(
          'Day',
          days.map(({ day }) => inZone(day, 'UTC').toFormat('ccc d')),
        )}
        traces={[
          { name: 'Day-ahead', color: COLORS.grid, shape: 'bar', values: days.map(({ dayAhead }) => dayAhead) },
          { name: 'Imbalance', color: COLORS.alarm, shape: 'bar', values: days.map(({ imbalance }) => imbalance) },
          ...income.reserves.map(({ product }, index) => ({
            ...({ name: product, color: nthColor(index), shape: 'bar' } as const),
            values: days.map((day) => reserveOf(day, product)!),
          })),
        ]}
      />
    </Card>
  );
}

function PlanStep({ day: { plansInForce } }: { day: MarketDay }) {
  const { path } = usePortfolio();
  const [first, ...later] = plansInForce;
  if (!first) return <span className="muted">None in force</span>;
  return (
    <>
      <Link href={path('runs', first.run.id)}>{first.startsAt ? 'Plan for a part' : 'Plan of record'}</Link>
      {later.length > 0 && <small>Planned again {count(later.length, 'time')}</small>}
    </>
  );
}

function DaysCard({ days, income }: { days: MarketDay[]; income: Income }) {
  const { currency } = usePortfolio();
  const earned = ({ day }: MarketDay) => income.days.find((counted) => counted.day === day);
  const whyNot = ({ day }: MarketDay) => income.daysLeftOut.find((left) => left.day === day)?.reason;
  return (
    <Card
      title="Days"
      about="Bid, record the clearing, plan on it, publish. Settlement follows once the measurements are in."
    >
      <Table
        rows={days.filter(({ bid, plansInForce }) => bid ?? plansInForce[0]).reverse()}
        rowKey={({ day }) => day}
        empty="No day of this month has a bid or a plan in force."
        columns={[
          { title: 'Day', look: 'nowrap', cell: ({ day }) => formatDay(day) },
          { title: 'Bid', look: 'nowrap', cell: (day) => <BidStep day={day} /> },
          { title: 'Auction', look: 'nowrap', cell: (day) => <ClearingStep day={day} /> },
          { title: 'Plan', look: 'nowrap', cell: (day) => <PlanStep day={day} /> },
          { title: 'Settlement', cell: (day) => (earned(day) ? <Badge tone="good">Settled</Badge> : whyNot(day)) },
          { title: 'Day-ahead', unit: currency, decimals: 2, value: (day) => earned(day)?.dayAhead },
          { title: 'Imbalance', unit: currency, decimals: 2, value: (day) => earned(day)?.imbalance },
          ...income.reserves.map(({ product }) => ({
            title: product,
            unit: currency,
            decimals: 2,
            value: (day: MarketDay) => reserveOf(earned(day), product),
          })),
          { title: 'Next', look: 'actions', cell: (day) => <NextStep day={day} /> },
        ]}
      />
    </Card>
  );
}

export function MarketsPage() {
  const { key: portfolio, timeZone, canPlan } = usePortfolio();
  const { parameters, addressWith } = useParameters();
  const asked = inZone(`${parameters.month}-01`, 'UTC');
  const month = (asked.isValid ? asked : inZone(dayOf(new Date().toISOString(), timeZone), 'UTC')).startOf('month');
  const span = { fromDay: month.toISODate()!, toDay: month.endOf('month').toISODate()! };
  const answer = useData(MarketsQuery, { portfolio, ...span }, (data) =>
    data.portfolio!.marketDays.some(({ bid }) => bid && isActive(bid)),
  );
  const neighbour = (months: number) => (
    <Link className="button" href={addressWith({ month: month.plus({ months }).toFormat('yyyy-MM') })}>
      {month.plus({ months }).toFormat(months < 0 ? '‹ LLL yyyy' : 'LLL yyyy ›')}
    </Link>
  );
  return (
    <Page
      title="Markets"
      about="What was bid, where it cleared, and what it earned. Windlass prepares bids, and sends none to an exchange."
      actions={
        <>
          {neighbour(-1)}
          {neighbour(1)}
          {canPlan && <StartBid />}
        </>
      }
    >
      <Loaded answer={answer}>
        {({ portfolio: found }) =>
          found && (
            <>
              <IncomeCard income={found.marketIncome} monthName={month.toFormat('LLLL yyyy')} />
              <DaysCard days={found.marketDays} income={found.marketIncome} />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}
