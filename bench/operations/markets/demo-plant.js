import { fixed, printTable } from '../../dispatch/support.js';
import { demoPlant } from './germany.js';
import { casesAtGate, CURVES, meanOf, planned, POINT, savingOf, trade } from './trading.js';

const TARGET_SECONDS = 20;
/**
 * The usual step of 0.1 MW is a third of this plant's export limit, so it bids as a part of a pool. On the first half of
 * 2024, 3 points settled cheaper than 6 or 12, which follow the chance of the few trajectories near each.
 */
const PLANNING = { trajectories: 30, bidding: { volumeStepMw: 0.01, pointCount: 3 } };

/** The target is that curves settle cheaper than a fixed position on the forecast by more than two standard errors. */
export async function demo({ seed }, market) {
  const settled = await trade(await demoPlant(market), market.days, { ...PLANNING, seed });
  printTable(
    `The demo plant, ${market.days.length} days from ${market.days[0].day}; EUR or MWh a day, ± the standard error`,
    Object.entries(settled).map(([way, days]) => ({
      Strategy: way,
      'Realised cost': fixed(meanOf(days, 'realisedCost'), 1),
      'Above hindsight': fixed(meanOf(days, 'regret'), 1),
      Imbalance: fixed(meanOf(days, 'imbalanceMwh'), 2),
      'Curves save': way === CURVES ? '' : savingOf(settled, CURVES, way).text(1),
    })),
  );
  const { average, error } = savingOf(settled, CURVES, POINT);
  return average > 2 * error;
}

/**
 * Curves for 96 periods and 30 trajectories on days across the span, with the default points and steps.
 * The hourly forecasts hold through each hour.
 */
export async function curveSpeed({ seed, quick }, market) {
  const plant = await demoPlant(market);
  const solves = [];
  for (const day of market.days.filter((_, index) => index % (quick ? Infinity : 50) === 0)) {
    const caseFile = casesAtGate(plant, day, { ...PLANNING, bidding: {}, seed, parts: 4 })[CURVES];
    solves.push({ day: day.day, periods: caseFile.periods, ...(await planned(caseFile)) });
  }
  printTable(
    `The demo plant's curves for ${PLANNING.trajectories} trajectories`,
    solves.map(({ day, periods, wallMs, cpuMs, gapPercent }) => ({
      ...{ Day: day, Periods: periods, Seconds: fixed(wallMs / 1000, 1), 'CPU seconds': fixed(cpuMs / 1000, 1) },
      'Gap, with rounding': `${fixed(gapPercent, 3)}%`,
    })),
  );
  return solves.every(({ wallMs }) => wallMs <= 1000 * TARGET_SECONDS);
}
