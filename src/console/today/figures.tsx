import { Link } from 'wouter';
import { costBasis } from '../runs/cost-basis.js';
import { runName } from '../runs/run-name.js';
import { StartDispatch } from '../dispatch/start-dispatch.js';
import { BidStep, ClearingStep, NextStep } from '../markets/day-steps.js';
import { RunNow } from '../routines/run-now.js';
import { withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, money } from '../text/numbers.js';
import { addDays, dayOf, formatDay, inZone } from '../text/times.js';
import { Status } from '../ui/states.js';
import type { Day, PortfolioToday } from './today-query.js';

export function DayPlan({
  title,
  day: overview,
  routines,
}: { title: string; day: Day } & Pick<PortfolioToday, 'routines'>) {
  const { path, currency, timeZone, canPlan } = usePortfolio();
  const { day, plansInForce, latestRun, bid, clearings } = overview;
  const clock = (instant: string) => inZone(instant, timeZone).toFormat('HH:mm ZZZZ');
  const ofRecord = plansInForce.find(({ startsAt }) => startsAt === null)?.run;
  const last = plansInForce.at(-1);
  const isNewer =
    latestRun && plansInForce.every(({ run }) => run.id !== latestRun.id && run.createdAt <= latestRun.createdAt);
  const [routine, other] = routines.filter(({ enabled }) => enabled);
  const isUnderWay = routines.some(({ currentTasks }) =>
    currentTasks.some((task) => task.day === day && ['WAITING', 'RUNNING'].includes(task.status)),
  );
  const needsPlan = !last && !isUnderWay && (!latestRun || latestRun.status === 'FAILED');
  const due = routines.filter(({ nextDay }) => nextDay === day);
  const bidsAt = routines.find(
    ({ nextBidAt }) => nextBidAt && addDays(dayOf(nextBidAt, timeZone), 1) === day,
  )?.nextBidAt;
  return (
    <div role="group" aria-label={title}>
      <h3>
        {title} <small>{formatDay(day)}</small>
      </h3>
      <strong>{ofRecord ? money(ofRecord.totalCost, currency) : 'No plan of record'}</strong>
      {ofRecord && (
        <p>
          {costBasis(ofRecord) ?? 'Planned cost'} of <Link href={path('runs', ofRecord.id)}>{runName(ofRecord)}</Link>
        </p>
      )}
      {bidsAt && <p>The routine bids at {clock(bidsAt)}</p>}
      {bid && (
        <p>
          <BidStep day={overview} /> <ClearingStep day={overview} />
        </p>
      )}
      {last?.startsAt && (
        <p>
          In force from {clock(last.startsAt)}: <Link href={path('runs', last.run.id)}>{runName(last.run)}</Link>
        </p>
      )}
      {isNewer && (
        <p>
          <Link href={path('runs', latestRun.id)}>{runName(latestRun)}</Link>{' '}
          {latestRun.status === 'SUCCEEDED' ? 'is ready, and not published' : <Status status={latestRun.status} />}
        </p>
      )}
      {due.map(
        ({ scenario, nextFireAt }) =>
          nextFireAt && (
            <p key={scenario.key}>
              <Link href={path('routines', scenario.key)}>The routine of {scenario.name}</Link> starts at{' '}
              {clock(nextFireAt)}
            </p>
          ),
      )}
      {isUnderWay && !last && !latestRun && !bid && <p>A routine is about to plan it</p>}
      {!isUnderWay && bid?.status === 'SUCCEEDED' && !(clearings[0] && routine) ? (
        <div className="row">
          <NextStep day={overview} />
        </div>
      ) : (
        canPlan &&
        needsPlan && (
          <div className="row">
            {routine && !other ? <RunNow scenario={routine.scenario.key} day={day} /> : <StartDispatch day={day} />}
          </div>
        )
      )}
    </div>
  );
}

export function MonthCost({ overview: { month, today } }: Pick<PortfolioToday, 'overview'>) {
  const { path, currency } = usePortfolio();
  const first = inZone(today.day, 'UTC').startOf('month');
  const days = { fromDay: first.toISODate(), toDay: first.endOf('month').toISODate() };
  const plans = withParameters(path('runs'), { ...days, only: 'published' });
  const settled = month?.settledTotals;
  return (
    <>
      <div role="group" aria-label="Planned this month">
        <h3>
          Planned <small>{first.toFormat('LLLL yyyy')}</small>
        </h3>
        <strong>{money(month?.totals.totalCost, currency)}</strong>
        <p>
          {month ? (
            <Link href={plans}>{count(month.planCount, 'day')} with a plan of record</Link>
          ) : (
            'No day has a plan of record'
          )}
        </p>
      </div>
      <div role="group" aria-label="Realised this month">
        <h3>
          Realised <small>{first.toFormat('LLLL yyyy')}</small>
        </h3>
        <strong>{money(settled?.realisedCost, currency)}</strong>
        <p>
          {settled ? (
            <>
              <Link href={plans}>{count(month.settledCount, 'settled day')}</Link>, planned at{' '}
              {money(settled.plannedCost, currency)}. Re-dispatches do not count.{' '}
              <Link href={path('markets')}>Income by market</Link>
            </>
          ) : (
            <>
              A day is settled once its <Link href={path('data')}>measurements</Link> are in
            </>
          )}
        </p>
      </div>
    </>
  );
}
