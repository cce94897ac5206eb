// Plans days before the auction in several ways, and settles them all by the product's own rule.
import { mean, sampleStandardDeviation } from 'simple-statistics';
import {
  biddingOptionsSchema,
  hasSchedule,
  parseCase,
  settlePlan,
  withBidding,
  withImbalancePrices,
} from '../../../dist/dispatch/index.js';
import { fixed, timedSolve } from '../../dispatch/support.js';
import { drawDay, scaled, split } from './outlook.js';

export const POINT = 'Fixed position on the forecast';
export const HEDGED = 'Fixed position on trajectories';
export const CURVES = 'Bid curves';

/** A plant is its `assets` without what is forecast, and the `uses` that fill that in. */
export function caseOf({ axis, currency, assets, uses }, day, valuesOf, parts = 1) {
  const filled = structuredClone(assets);
  const listed = Object.values(filled).flat();
  for (const use of uses) {
    const asset = use.key === 'grid' ? filled.grid : listed.find(({ key }) => key === use.key);
    asset[use.field] = split(scaled(valuesOf(use.series), use), parts);
  }
  return parseCase({
    ...{ formatVersion: 1, name: day.day, currency, start: new Date(day.startMs).toISOString() },
    ...{ timeZone: axis.timeZone, stepMinutes: axis.stepMinutes / parts, periods: day.periods * parts, ...filled },
  });
}

/** The case of each way of planning, from nothing that came after the gate. */
export function casesAtGate(plant, day, { trajectories: count, bidding, seed, parts }) {
  const point = withImbalancePrices(caseOf(plant, day, (series) => series.forecastOn(day).mean, parts)).caseFile;
  const drawing = { stepMinutes: plant.axis.stepMinutes, count, seed: seed + day.first, parts };
  const drawn = drawDay(plant.uses, day, drawing);
  const bid = (trajectories, pricePoints) =>
    parseCase(withBidding({ ...point, trajectories }, biddingOptionsSchema.parse({ ...bidding, pricePoints })));
  // A fixed position is a curve of one point, as in a strategy study.
  return { [POINT]: bid([{ probability: 1 }], [0]), [HEDGED]: bid(drawn, [0]), [CURVES]: bid(drawn) };
}

export async function planned(caseFile) {
  const result = await timedSolve(caseFile, { method: 'exact' });
  if (!hasSchedule(result)) throw new Error(`${caseFile.name}: ${result.explanation}`);
  return result;
}

/** The settled totals of each day, by way of planning. `settling` adds to the request of a day's settlement. */
export async function trade(plant, days, { ways = [POINT, HEDGED, CURVES], settling, ...planning }) {
  const settled = Object.fromEntries(ways.map((way) => [way, []]));
  for (const day of days) {
    const cases = casesAtGate(plant, day, planning);
    const actual = caseOf(plant, day, (series) => series.actualOn(day));
    for (const way of ways) {
      const [caseFile, result] = [cases[way], await planned(cases[way])];
      const request = { caseFile, result, actual, solveOptions: { method: 'exact' } };
      settled[way].push((await settlePlan({ ...request, ...settling?.(actual, day) })).totals);
    }
  }
  return settled;
}

/** Of a daily amount. The standard error takes the days as independent. */
export function dailyMean(amounts) {
  const [average, error] = [mean(amounts), sampleStandardDeviation(amounts) / Math.sqrt(amounts.length)];
  return { average, error, text: (digits) => `${fixed(average, digits)} ± ${fixed(error, digits)}` };
}

export const savingOf = (settled, way, baseline) =>
  dailyMean(settled[way].map(({ realisedCost }, day) => settled[baseline][day].realisedCost - realisedCost));

export const meanOf = (days, name) => mean(days.map((totals) => totals[name]));
