import { printTable } from '../dispatch/support.js';
import { mutate } from '../support/demo.js';
import { DEMO, PLANNING_TIME, withRealDemo } from './support.js';

const DAYS = { fromDay: '2024-09-01', toDay: '2024-10-31' };
const QUICK_DAYS = { fromDay: '2024-09-01', toDay: '2024-09-02' };
const PROGRESS = 'subscription ($id: ID!) { studyProgress(studyId: $id) { runCounts { total succeeded } } }';

const spread = ({ mean, standardDeviation }, digits) =>
  `${mean.toFixed(digits)} ± ${standardDeviation.toFixed(digits)}`;
const percent = (share) => (share === null ? '' : `${(100 * share).toFixed(0)}%`);

/** The study that any user can start; this file only prints it. */
async function compare(client, input) {
  const { study } = await mutate(client, 'strategy-study-start', { ...DEMO, localTime: PLANNING_TIME, ...input });
  let counts;
  for await (const event of client.subscribe(PROGRESS, { id: study.id })) counts = event.studyProgress.runCounts;
  const { days, outcomes } = (await client.operation('strategy-comparison', { id: study.id })).study.strategyComparison;
  if (4 * days.length !== counts.total) {
    throw new Error(`${counts.succeeded} of ${counts.total} runs succeeded, and ${days.length} days are settled.`);
  }
  return { days, outcomes };
}

function printComparison(balancing, { days, outcomes }) {
  printTable(
    `${balancing}, ${days.length} days from ${days[0]}; EUR or MWh a day, ± the standard deviation over days`,
    outcomes.map(({ savingOverForecast: saving, ...outcome }) => ({
      Strategy: outcome.strategy,
      'Realised cost': spread(outcome.realisedCost, 1),
      Curtailed: spread(outcome.curtailedMwh, 2),
      Imbalance: outcome.imbalanceMwh?.mean.toFixed(2) ?? '',
      'Saving on FORECAST ± standard error': `${saving.mean.toFixed(1)} ± ${saving.standardError.toFixed(1)}`,
      'Worst and best day': `${saving.min.toFixed(0)}, ${saving.max.toFixed(0)}`,
      'Days cheaper': saving.byDay.filter((amount) => amount > 0.005).length,
      'Closed from PERSISTENCE': percent(outcome.shareClosedFromPersistence),
      'Closed from FORECAST': percent(outcome.shareClosedFromForecast),
      'Unserved, all days': outcome.unservedMwh?.total.toFixed(3) ?? '',
      'Charge for final SOC': outcome.storageShortfallCost?.mean.toFixed(1) ?? '',
    })),
  );
}

/** The target is that our forecast settles cheaper than persistence under either rule. */
export function strategies({ quick, seed, shared }) {
  return withRealDemo({ shared, workers: 2 }, async (client) => {
    let met = true;
    for (const balancing of ['GRID_FIRST', 'LEAST_COST']) {
      const comparison = await compare(client, { ...(quick ? QUICK_DAYS : DAYS), balancing, seed });
      printComparison(balancing, comparison);
      met &&= comparison.outcomes.find(({ strategy }) => strategy === 'PERSISTENCE').savingOverForecast.mean < 0;
    }
    return met;
  });
}
