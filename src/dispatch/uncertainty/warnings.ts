import { imbalancePrices } from '../assets/grid/physics.js';
import type { CaseFile } from '../case/case-file.js';
import { deviationCanPay } from '../plant/imbalance.js';
import { OPTIMAL_GAP_PERCENT } from '../result/result.js';
import type { UncertaintyResult } from '../result/uncertainty.js';
import { trajectoryCase } from './cases.js';
import { objectiveOf } from './risk.js';

const SPECULATION =
  'An imbalance price is better than a day-ahead price, so the position may be a bet on it and far from any flow.';
const NO_BET =
  'Bids do not bet on imbalance prices, so the costs count none as better than the day-ahead price, and a single one ' +
  'as a fifth of the mean price worse. State imbalanceSpread instead, or set bidding.betOnImbalance.';
const ONE_PRICE =
  'A trajectory gives only one of buyPrice and sellPrice, so the other stays that of the case. Give both to move both.';

/** What a planner should know of the prices that a case with trajectories was solved for. */
export function marketWarnings(caseFile: CaseFile): string[] {
  const { grid, periods, trajectories } = caseFile;
  if (!grid) return [];
  const cases = trajectories!.map((trajectory) => trajectoryCase(caseFile, trajectory));
  const listed = (priced: typeof grid) => Object.values(imbalancePrices(priced, periods)).join();
  const setsAside = grid.imbalanceBuyPrice !== undefined && cases.some((other) => listed(other.grid!) !== listed(grid));
  const givesOne = trajectories!.some(
    ({ buyPrice, sellPrice }) => (buyPrice === undefined) !== (sellPrice === undefined),
  );
  return [
    ...(cases.some(deviationCanPay) ? [SPECULATION] : []),
    ...(setsAside ? [NO_BET] : []),
    ...(givesOne ? [ONE_PRICE] : []),
  ];
}

/** Says why bids that were solved to the end still leave a gap. */
export function roundingWarnings({ bidding, currency }: CaseFile, solvedCost: number, stated: UncertaintyResult) {
  const added = objectiveOf(stated.trajectories, stated) - solvedCost;
  const causes = [
    ...(bidding!.volumeStepMw ? [`to steps of ${bidding!.volumeStepMw} MW`] : []),
    ...(bidding!.deliverableOnly ? ['to what the plant can deliver'] : []),
  ];
  if (causes.length === 0 || added <= Math.max(0.005, (OPTIMAL_GAP_PERCENT / 100) * Math.abs(solvedCost))) return [];
  return [
    `Keeping the bids ${causes.join(' and ')} adds ${added.toFixed(2)} ${currency}, which is part of the cost and the gap.`,
  ];
}
