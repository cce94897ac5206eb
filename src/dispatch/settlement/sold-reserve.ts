import { total } from '../../core/numbers.js';
import type { ResolvedCase, Setpoints } from '../assets/registry.js';
import { HEADROOMS } from '../assets/reserve/headroom.js';
import { awardedPeriods, holding, loosened } from '../assets/reserve/physics.js';
import { addShares, readShares } from '../assets/reserve/shares.js';
import type { CaseFile } from '../case/case-file.js';
import { solveBySimplex } from '../exact/convex/simplex.js';
import { describePeriod } from '../parts/calendar.js';
import { perPeriodArray, plain } from '../parts/horizon.js';
import { ROUNDING_MW } from '../parts/play.js';
import { Programme } from '../parts/programme.js';
import { amount, mw } from '../parts/words.js';
import type { ReserveResult, ReserveShortfall } from '../result/reserve.js';
import type { Schedule } from '../result/schedule.js';

/** What was sold of each product from a period on: the award where the case knows one, and else the plan's amount. */
export function soldAmounts(caseFile: CaseFile, plan: Schedule, firstPeriod = 0): Float64Array[] {
  return caseFile.reserveProducts.map((product) => {
    const isAwarded = awardedPeriods(product, caseFile.periods);
    return perPeriodArray(product.awardedMw ?? 0, caseFile.periods).map((awardedMw, t) =>
      isAwarded[t] ? awardedMw : (plan[product.key]?.offeredMw?.[firstPeriod + t] ?? 0),
    );
  });
}

/** A case for the rest of the day, in which it is too late to change the plan's offers. */
export function withOffersSold(forecast: CaseFile, plan: Schedule, firstPeriod: number): CaseFile {
  const soldMw = soldAmounts(forecast, plan, firstPeriod);
  const sold = forecast.reserveProducts.map((product, k) => ({
    ...product,
    awardedMw: plain(soldMw[k]!),
    awardKnown: 1,
  }));
  return { ...forecast, reserveProducts: sold };
}

/** Shares out what was sold among the headroom that the played day left, the best paid first. Writes that into `played`. */
export async function deliverReserve(
  actual: ResolvedCase,
  played: Setpoints,
  soldMw: Float64Array[],
): Promise<ReserveShortfall[]> {
  if (soldMw.some((amounts) => amounts.some((sold) => sold > 0))) {
    const programme = new Programme();
    const holders = HEADROOMS.map((kind) => kind.inSchedule(actual, played));
    const columns = addShares(programme, { ...actual, ...loosened(holding(actual, soldMw)) }, holders);
    columns.offers.forEach((offer, k) =>
      offer.forEach((held, t) => programme.minimise(held, -1 - Math.max(0, actual.reserveProducts[k]!.price[t]!))),
    );
    const solved = await solveBySimplex(programme, programme, () => false);
    if (solved.status !== 'solved') throw new Error('Holding no reserve at all must be possible.');
    Object.assign(played, readShares(columns, solved.solution.values));
  }
  return actual.reserveProducts.map(({ key, price }, k) => {
    const heldMw = played.offeredMw[k]!;
    soldMw[k]!.forEach((sold, t) => (heldMw[t] = sold - heldMw[t]! > ROUNDING_MW ? heldMw[t]! : sold));
    const shortfallMw = plain(soldMw[k]!.map((sold, t) => sold - heldMw[t]!));
    return {
      key,
      shortfallMw,
      forfeitedIncome: total(shortfallMw.map((short, t) => short * price[t]! * actual.stepHours)),
    };
  });
}

/** A settlement's totals and warnings of reserve. */
export function settleReserve(actual: CaseFile, reserves: ReserveResult[], shortfalls: ReserveShortfall[]) {
  const totals = {
    reserveIncome: total(reserves.map(({ offerIncome, awardIncome }) => offerIncome + awardIncome)),
    reserveAwardIncome: total(reserves.map(({ awardIncome }) => awardIncome)),
    reserveShortfallMwh: (total(shortfalls.flatMap(({ shortfallMw }) => shortfallMw)) * actual.stepMinutes) / 60,
  };
  const undelivered = shortfalls.flatMap(({ key, shortfallMw, forfeitedIncome }) => {
    const periods = [...shortfallMw.keys()].filter((t) => shortfallMw[t]! > 0);
    if (periods.length === 0) return [];
    return (
      `Up to ${mw(Math.max(...shortfallMw))} of "${key}" could not have been delivered in ${periods.length} ` +
      `period${periods.length > 1 ? 's' : ''}, first in ${describePeriod(actual, periods[0]!)}. That part's income of ` +
      `${amount(forfeitedIncome)} ${actual.currency} is not counted, nor is any penalty.`
    );
  });
  const offered = reserves.filter(({ offerIncome }) => offerIncome !== 0).map(({ key }) => `"${key}"`);
  const assumed = `Offers of ${offered.join(', ')} for which no award is recorded count as accepted in full.`;
  return { totals, warnings: offered.length > 0 ? [...undelivered, assumed] : undelivered };
}
