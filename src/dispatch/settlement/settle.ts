import { userError } from '../../core/errors.js';
import { join, partsOf } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { GRID_KEY, hasImbalancePrices } from '../assets/grid/fields.js';
import type { SolveOptions } from '../solve/solve-options.js';
import { measureSchedule } from '../plant/measure-schedule.js';
import { verifyPlayed } from '../verify/verify-schedule.js';
import { imbalanceEnergy, positionOf, withImbalancePrices, withPosition } from '../plant/imbalance.js';
import { scheduledCase, trajectoryCase } from '../uncertainty/cases.js';
import { costWithoutBets, solveHindsight, type Hindsight } from './hindsight.js';
import type { BalancingRule } from '../parts/play.js';
import { afterAuction, type PlanToSettle } from './after-auction.js';
import { operate } from './operate.js';
import { toPlayedCase } from './played-case.js';
import type { ImbalancePricing, SettlementResult } from './result.js';
import { settleReserve } from './sold-reserve.js';

export interface SettlementRequest extends PlanToSettle {
  /** GRID_FIRST by default. */
  balancing?: BalancingRule;
  /** Ten times the dearest price of the day by default. */
  unservedEnergyPrice?: number;
  /** For the re-dispatches. */
  solveOptions?: SolveOptions;
}

/** Power is kept to 1e-6 MW, so costs that differ by less than this share of the money moved are the same. */
const ROUNDING = 1e-6;
const NOTABLE_GAP_SHARE = 0.01;

function pricingOf({ grid }: CaseFile): ImbalancePricing | null {
  if (!grid) return null;
  if (grid.imbalancePrice !== undefined) return 'SINGLE_PRICE';
  if (!hasImbalancePrices(grid)) return 'DEFAULT_SPREAD';
  return grid.imbalanceSpread === undefined ? 'PRICES' : 'SPREAD';
}

/** The ordinary case of what happened. A single price is now known, and takes the place of the spread that plans used. */
function asPublished(actual: CaseFile): CaseFile {
  const ordinary = trajectoryCase({ ...actual, bidding: undefined });
  if (ordinary.grid?.imbalancePrice === undefined) return ordinary;
  const { imbalancePrice, imbalanceSpread, ...grid } = ordinary.grid;
  return { ...ordinary, grid: { ...grid, imbalanceBuyPrice: imbalancePrice, imbalanceSellPrice: imbalancePrice } };
}

/** A bound above the realised cost by more than rounding would be a fault in the model, and is never passed off. */
function hindsightTotals(hindsight: Hindsight, realised: { cost: number; curtailedMwh: number }, turnover: number) {
  if (!(hindsight.lowerBound <= realised.cost + ROUNDING * turnover)) {
    const message = `The hindsight cost ${hindsight.lowerBound} is above the realised cost ${realised.cost}.`;
    throw userError('VERIFICATION_FAILED', message);
  }
  const hindsightCost = Math.min(hindsight.lowerBound, realised.cost);
  const best = hindsight.best && hindsight.best.cost < realised.cost ? hindsight.best : realised;
  return {
    hindsightCost,
    hindsightGap: Math.max(0, best.cost - hindsightCost),
    hindsightCurtailedMwh: best.curtailedMwh,
    regret: realised.cost - hindsightCost,
  };
}

/** Plays a plan against what happened, has the verifier check and cost the outcome, and holds it against hindsight. */
export async function settlePlan(request: SettlementRequest, shouldStop = () => false): Promise<SettlementResult> {
  const { caseFile, result, balancing = 'GRID_FIRST', redispatches = [], solveOptions } = afterAuction(request);
  const positionMw = positionOf(caseFile, result);
  const aims = partsOf('settlement').flatMap((part) => part.aimsOf?.(request.actual, caseFile) ?? []);
  const priced = withImbalancePrices({ ...asPublished(request.actual), ...join(aims) });
  const actual = withPosition(priced.caseFile, positionMw);
  const forecast = scheduledCase(caseFile, result.uncertainty);
  const operation = { forecast, schedule: result.schedule, positionMw, actual, balancing, redispatches, solveOptions };
  const { play, schedule, reserveShortfalls, warnings } = await operate(operation);

  const playedCase = toPlayedCase(actual, play, request.unservedEnergyPrice);
  const { unservedPrice, departures } = playedCase;
  const { violations, totalCost } = verifyPlayed(playedCase.caseFile, playedCase.schedule);
  if (violations[0]) throw userError('VERIFICATION_FAILED', `The settlement broke a limit: ${violations[0].message}.`);
  const owed = (what: 'mwh' | 'cost') => departures.reduce((sum, part) => sum + (part.owed?.[what] ?? 0), 0);
  const storageShortfallCost = owed('cost');
  const realisedCost = totalCost + storageShortfallCost;

  const positionIsGiven = caseFile.grid?.positionMw !== undefined;
  const hindsight = await solveHindsight(playedCase, positionIsGiven, shouldStop);
  const hindsightCostWithoutBets = await costWithoutBets(playedCase, positionIsGiven, shouldStop);
  if (hindsight.speculates) {
    warnings.push(
      'An imbalance price is better than a day-ahead price, and hindsight includes the gain of trading on that.',
    );
  }

  const { costs } = verifyPlayed(actual, schedule);
  const measures = measureSchedule(actual, schedule);
  const reserve = settleReserve(actual, measures.reserves ?? [], reserveShortfalls);
  const { availableMwh, curtailedMwh } = measures.curtailment.total;
  const energyMwh = (powerMw: Float64Array) => powerMw.reduce((sum, mw) => sum + mw * play.actual.stepHours, 0);
  const [unservedMwh, surplusMwh] = [energyMwh(play.unservedMw), energyMwh(play.surplusMw)];
  const flowMw = schedule[GRID_KEY]?.powerMw ?? [];
  const { shortMwh, longMwh } = imbalanceEnergy(flowMw, positionMw ?? [], actual.stepMinutes);
  const turnover = Object.values(costs.byCategory).reduce((sum, cost) => sum + Math.abs(cost), unservedPrice);
  const againstHindsight = hindsightTotals(hindsight, { cost: realisedCost, curtailedMwh }, turnover);
  const { hindsightGap, regret } = againstHindsight;
  if (hindsightGap > Math.max(0.01, NOTABLE_GAP_SHARE * regret)) {
    warnings.push(`The hindsight bound is not tight, so the regret may be up to ${hindsightGap.toFixed(2)} too high.`);
  }
  return {
    totals: {
      plannedCost: result.totalCost,
      realisedCost,
      ...againstHindsight,
      ...(hindsightCostWithoutBets !== undefined && { hindsightCostWithoutBets }),
      cashCost: costs.cash,
      penaltyCost: costs.penalties + (unservedMwh + surplusMwh) * unservedPrice + storageShortfallCost,
      imbalanceCost: costs.byCategory.imbalance,
      unservedCost: unservedMwh * unservedPrice,
      surplusCost: surplusMwh * unservedPrice,
      storageShortfallCost,
      imbalanceMwh: shortMwh + longMwh,
      imbalanceShortMwh: shortMwh,
      imbalanceLongMwh: longMwh,
      unservedMwh,
      surplusMwh,
      storageShortfallMwh: owed('mwh'),
      availableMwh,
      curtailedMwh,
      ...reserve.totals,
    },
    balancing,
    imbalancePricing: pricingOf(request.actual),
    imbalanceSpread: actual.grid?.imbalanceSpread ?? null,
    unservedEnergyPrice: unservedPrice,
    schedule,
    positionMw,
    imbalanceMw: positionMw && flowMw.map((mw, t) => mw - positionMw[t]!),
    unservedMw: [...play.unservedMw],
    surplusMw: [...play.surplusMw],
    costs,
    ...measures,
    ...(measures.reserves && { reserveShortfalls }),
    caseFile: actual,
    warnings: [
      ...priced.warnings,
      ...departures.flatMap((part) => part.warnings ?? []),
      ...reserve.warnings,
      ...warnings,
    ],
  };
}
