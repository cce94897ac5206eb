import { isOffClearing } from '../markets/day-steps.js';
import { runName } from '../runs/run-name.js';
import { portfolioPath, withParameters } from '../context/addresses.js';
import { count } from '../text/numbers.js';
import { formatDay, formatTime } from '../text/times.js';
import { sentence } from '../text/words.js';
import type { PortfolioToday } from './today-query.js';

export interface Trouble {
  tone: 'bad' | 'warn';
  label: string;
  text: string;
  /** The view in which it is put right. */
  cure?: { label: string; href: string };
}

const WORK = { BID: 'The bid', CLEARING: 'The clearing', DAY_AHEAD: 'The plan', INTRADAY: 'An intraday plan' };

function ofRoutines({ key, timeZone, routines, overview }: PortfolioToday): Trouble[] {
  const planned = [overview.today, overview.tomorrow].flatMap(({ day, plansInForce }) => (plansInForce[0] ? day : []));
  const cleared = [overview.today, overview.tomorrow].flatMap(({ day, clearings }) => (clearings[0] ? day : []));
  return routines.flatMap(({ enabled, scenario, currentTasks }) =>
    currentTasks.flatMap(({ step, day, status, waitingFor, deadlineAt, error, cure: advice }): Trouble[] => {
      // A day that was planned by hand meanwhile needs nothing more.
      if (!enabled || (step === 'DAY_AHEAD' && planned.includes(day))) return [];
      if ((step === 'BID' || step === 'CLEARING') && cleared.includes(day)) return [];
      const plan = `${WORK[step]} of ${scenario.name} for ${formatDay(day)}`;
      const cure = { label: 'Open the routine', href: portfolioPath(key, 'routines', scenario.key) };
      const why = [error?.message, advice].filter(Boolean).join(' ');
      if (status === 'MISSED') return [{ tone: 'bad', label: 'Routine missed', text: `${plan}: ${why}`, cure }];
      if (status !== 'WAITING' || (waitingFor.length === 0 && !error)) return [];
      // Prices are not late until the plan is due, which then says that it waits for them.
      if (step === 'CLEARING' && !error) return [];
      const until = deadlineAt ? ` until ${formatTime(deadlineAt, timeZone)}` : '';
      const text = waitingFor[0]
        ? `${plan} waits${until} for values of ${waitingFor.join(', ')}.`
        : `${plan} is tried again${until}. ${why}`;
      return [{ tone: 'warn', label: 'Routine waits', text, cure }];
    }),
  );
}

function ofRuns({ key, overview: { failedRuns, failedRunCount } }: PortfolioToday): Trouble[] {
  const listed = failedRuns.map((run): Trouble => {
    const name = 'day' in run ? `${run.scenario.name} for ${formatDay(run.day)}` : sentence(run.kind);
    const cure = { label: 'Open the run', href: portfolioPath(key, 'runs', run.id) };
    return { tone: 'bad', label: 'Run failed', text: `${name}: ${run.error?.message}`, cure };
  });
  if (failedRunCount <= listed.length) return listed;
  const cure = { label: 'List them', href: withParameters(portfolioPath(key, 'runs'), { status: 'FAILED' }) };
  const text = `${count(failedRunCount - listed.length, 'more run')} failed.`;
  return [...listed, { tone: 'bad', label: 'Run failed', text, cure }];
}

/** Only a day's last plan: those before it have been taken over from, or will be. */
function ofPlans({ key, overview }: PortfolioToday): Trouble[] {
  return [overview.today, overview.tomorrow].flatMap((standing) => {
    const { day, plansInForce } = standing;
    const run = plansInForce.at(-1)?.run;
    if (isOffClearing(standing)) {
      const text = `A plan in force on ${formatDay(day)} does not stand on the position that cleared.`;
      const cure = { label: 'Open the bid', href: portfolioPath(key, 'runs', standing.bid!.id) };
      return { tone: 'bad', label: 'Wrong position', text, cure };
    }
    if (!run?.inputsChanged) return [];
    const text = `The plan for ${formatDay(day)} (${runName(run)}) rests on values that have been revised since, or predates an award.`;
    const cure = { label: 'Open the plan', href: portfolioPath(key, 'runs', run.id) };
    return { tone: 'warn', label: 'Inputs changed', text, cure };
  });
}

function ofData({ key, timeZone, feeds, freshness }: PortfolioToday): Trouble[] {
  const failing = feeds.flatMap(({ key: feed, enabled, errorMessage }): Trouble[] => {
    const cure = { label: 'Open the feed', href: portfolioPath(key, 'feeds', feed) };
    return enabled && errorMessage
      ? [{ tone: 'bad', label: 'Feed failing', text: `${feed}: ${errorMessage}`, cure }]
      : [];
  });
  const stale = freshness.flatMap(({ seriesKey, staleSince }): Trouble[] => {
    if (!staleSince) return [];
    const text = `The values of ${seriesKey} do not reach far enough. That was noticed at ${formatTime(staleSince, timeZone)}.`;
    const cure = feeds[0]
      ? { label: 'Check the feeds', href: portfolioPath(key, 'feeds') }
      : { label: 'Import values', href: portfolioPath(key, 'import') };
    return [{ tone: 'warn', label: 'Series stale', text, cure }];
  });
  return [...failing, ...stale];
}

function ofWebhooks({ key, failingWebhooks }: PortfolioToday, isAdmin: boolean): Trouble[] {
  return failingWebhooks.map(({ id, enabled, undeliveredCount }) => ({
    tone: 'bad',
    label: 'Webhook failing',
    text: `A ${enabled ? '' : 'paused '}webhook has not received ${count(undeliveredCount, 'event')}.${isAdmin ? '' : ' Tell an admin.'}`,
    cure: isAdmin ? { label: 'Open the webhook', href: portfolioPath(key, 'webhooks', id) } : undefined,
  }));
}

/** What needs a person, failures first. */
export function troublesOf(standing: PortfolioToday, isAdmin: boolean): Trouble[] {
  const all = [ofRoutines, ofRuns, ofPlans, ofData, ofWebhooks].flatMap((find) => find(standing, isAdmin));
  return ['bad', 'warn'].flatMap((tone) => all.filter((trouble) => trouble.tone === tone));
}
