import { clamp, largest } from '../../core/numbers.js';
import { clearBids } from '../bids/clearing.js';
import { clearedAt, readCurves } from '../bids/model.js';
import { respondToPrices } from '../bids/response.js';
import { fillCurve, nearestEqualCurves, roundCurve } from '../bids/shape.js';
import type { CaseFile } from '../case/case-file.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { describePeriod } from '../parts/calendar.js';
import { evaluate } from '../parts/model-context.js';
import { resolveCase } from '../plant/resolve.js';
import { trajectoryCase } from './cases.js';
import type { TwoStageModel } from './model.js';

const NOTICEABLE_MW = 1e-6;
const UNSHAPED = 'The time ran out before the bids were shaped, so they are level where no trajectory has a price.';

/** Says where the cheapest curves leave the range of what the plant does, [lowest, highest] for each period. */
function overreachWarnings(caseFile: CaseFile, curves: number[][], reachMw: (readonly [number, number])[]): string[] {
  const excessMw = curves.map((curveMw, t) => Math.max(curveMw[0]! - reachMw[t]![1], reachMw[t]![0] - curveMw.at(-1)!));
  const mostMw = largest(excessMw);
  if (mostMw < 1e-3) return [];
  return [
    `The bid of ${describePeriod(caseFile, excessMw.indexOf(mostMw))} goes ${mostMw.toFixed(3)} MW beyond anything ` +
      'that the plant is planned to do. Move the price points nearer to the prices, or, in a case file, set bidding.deliverableOnly.',
  ];
}

/** From a solution's volumes to whole curves on the exchange's step. `nearest` is the most typical trajectory. */
export async function finishBids(
  caseFile: CaseFile,
  model: TwoStageModel,
  { values, nearest }: { values: Float64Array; nearest: number },
  shouldStop: ShouldStop,
) {
  const { pricePoints, volumeStepMw, deliverableOnly } = caseFile.bidding!;
  const plants = model.plants.map(({ plant }) => plant);
  const prices = plants.flatMap(({ grid }) => [...grid.sellPrice]);
  const expected: [number, number] = [-largest(prices.map((price) => -price)), largest(prices)];
  const kept = { model: model.plants[nearest]!, values };
  const respond = (plant: (typeof plants)[number]) =>
    respondToPrices(plant, kept, { points: pricePoints, expected }, shouldStop);
  const wantedMw = (await respond(resolveCase(trajectoryCase(caseFile)))) ?? (await respond(plants[nearest]!));

  const solved = readCurves(model.curves!, values);
  const touched = wantedMw ? await nearestEqualCurves(solved, wantedMw, { pricePoints, plants }, shouldStop) : solved;
  const curves = touched.map((volumes, t) => fillCurve(volumes, pricePoints.length, wantedMw?.[t]));
  const reachMw = curves.map((_, t) => {
    const flowsMw = [...model.plants.map(({ gridMw }) => evaluate(gridMw[t]!, values)), ...(wantedMw?.[t] ?? [])];
    return [Math.min(...flowsMw), Math.max(...flowsMw)] as const;
  });
  const { importLimitMw, exportLimitMw } = plants[0]!.grid;
  const bids = curves.map((curveMw, t) => {
    const keptMw = deliverableOnly ? curveMw.map((mw) => clamp(mw, ...reachMw[t]!)) : curveMw;
    return roundCurve(keptMw, [-exportLimitMw[t]!, importLimitMw[t]!], volumeStepMw);
  });
  /** Whether a trajectory's position is no longer the one that its schedule was made for. */
  const hasMoved = plants.map((plant) => {
    const solvedMw = clearedAt(pricePoints, model.curves!, plant).map((mw) => evaluate(mw, values));
    const clearedMw = clearBids(pricePoints, bids, [...plant.grid.sellPrice]);
    return clearedMw.some((mw, t) => Math.abs(mw - solvedMw[t]!) > NOTICEABLE_MW);
  });
  const warnings = [
    ...(wantedMw ? [] : [UNSHAPED]),
    ...(deliverableOnly ? [] : overreachWarnings(caseFile, curves, reachMw)),
  ];
  return { bids, hasMoved, warnings };
}
