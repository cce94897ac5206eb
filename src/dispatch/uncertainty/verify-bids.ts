import { GRID_KEY } from '../assets/grid/fields.js';
import type { CaseFile } from '../case/case-file.js';
import type { SolvedResult } from '../result/result.js';
import type { UncertaintyResult } from '../result/uncertainty.js';
import { figure, Inspection, valueAt, type Violation } from '../verify/inspection.js';

const hasNumbers = (values: unknown, count: number) =>
  Array.isArray(values) && values.length === count && values.every(Number.isFinite);

export function bidShapeFault(
  { bidding, periods }: CaseFile,
  { bids, uncertainty }: Pick<SolvedResult, 'bids' | 'uncertainty'>,
): string | undefined {
  if (!bidding) return bids === undefined ? undefined : 'the result has bids, but the case has no bidding';
  const points = bidding.pricePoints.length;
  if (!Array.isArray(bids) || bids.length !== periods || !bids.every((curveMw) => hasNumbers(curveMw, points))) {
    return `bids must have a number for each of the ${periods} periods and ${points} price points`;
  }
  const index = uncertainty!.trajectories.findIndex((trajectory) => !hasNumbers(trajectory?.positionMw, periods));
  return index < 0 ? undefined : `trajectory ${index}: positionMw must have a number for each period`;
}

/** Summed piece by piece, and so apart from the solver's way of clearing. */
function volumeAt(prices: number[], curveMw: number[], price: number): number {
  return prices.slice(1).reduce((mw, to, k) => {
    const passed = Math.min(1, Math.max(0, (price - prices[k]!) / (to - prices[k]!)));
    return mw + passed * (curveMw[k + 1]! - curveMw[k]!);
  }, curveMw[0]!);
}

/** Curves keep the grid's limits and the step and never rise, and each stated position is what they clear at. */
export function checkBids(caseFile: CaseFile, bids: number[][], uncertainty: UncertaintyResult): Violation[] {
  const { pricePoints, volumeStepMw } = caseFile.bidding!;
  const grid = caseFile.grid!;
  const inspection = new Inspection(caseFile, {});
  const within = inspection.limitsOf(GRID_KEY);
  bids.forEach((curveMw, t) => {
    curveMw.forEach((mw, k) => {
      const what = `the bid at ${figure(pricePoints[k]!)} in MW`;
      within('gridLimit', t, what, mw, -valueAt(grid.exportLimitMw, t), valueAt(grid.importLimitMw, t));
      if (k > 0 && mw > curveMw[k - 1]!) inspection.breach('bid', GRID_KEY, t, `${what} rises with the price`);
      const steppedMw = volumeStepMw ? Math.round(mw / volumeStepMw) * volumeStepMw : mw;
      within('bid', t, `${what}, which must be on the volume step,`, mw, steppedMw, steppedMw);
    });
    const checkCleared = (what: string, trajectory: number | null, statedMw: number[]) => {
      const price = valueAt(caseFile.trajectories![trajectory ?? -1]?.sellPrice ?? grid.sellPrice, t);
      const clearedMw = volumeAt(pricePoints, curveMw, price);
      within('bid', t, `${what}, which the bid gives at ${figure(price)},`, statedMw[t]!, clearedMw, clearedMw);
    };
    checkCleared('the position in MW', uncertainty.scheduleTrajectory, uncertainty.positionMw!);
    uncertainty.trajectories.forEach(({ positionMw }, index) =>
      checkCleared(`the position of trajectory ${index} in MW`, index, positionMw!),
    );
  });
  return inspection.violations;
}
