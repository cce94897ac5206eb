import { clamp } from '../../core/numbers.js';
import type { ResolvedCase } from '../assets/registry.js';
import { holding } from '../assets/reserve/physics.js';
import { withHighs } from '../exact/convex/highs.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { spreadTangents } from '../exact/convex/tangents.js';
import { holdChoices } from '../exact/hold.js';
import { eachPeriod } from '../parts/horizon.js';
import { Programme, term } from '../parts/programme.js';
import { addPlant, readSetpoints, type PlantModel } from '../programme/plant.js';

const TANGENTS = 16;
/** A solver's values miss an energy account by a hair, so they cannot be held exactly. */
const SLACK_MW = 1e-8;

/** One trajectory's part of a solution. */
export interface SolvedCopy {
  model: PlantModel;
  values: Float64Array;
}

/** The columns that move energy from one period to another. A price that is the same all day says nothing of them. */
const shiftingColumns = ({ stores, shifts }: PlantModel) => [
  ...stores.flatMap(({ charge, discharge }) => [...charge, ...discharge]),
  ...shifts.flatMap(({ owed }) => owed),
];

/**
 * What a plant would draw from the grid at each price, [period][point], with the commitment, offers, storage and shifting of
 * `kept`. Beyond `expected`, the range of all prices, a store gives up a trade that no other period could repay.
 * Undefined where the plant cannot keep those plans, or the time is up.
 */
export async function respondToPrices(
  plant: ResolvedCase,
  kept: SolvedCopy,
  prices: { points: number[]; expected: [lowest: number, highest: number] },
  shouldStop: ShouldStop,
): Promise<number[][] | undefined> {
  const { grid, stepHours } = plant;
  const programme = new Programme();
  const bought = eachPeriod(plant, (t) => programme.addColumn(0, grid.importLimitMw[t]!));
  const sold = eachPeriod(plant, (t) => programme.addColumn(0, grid.exportLimitMw[t]!));
  const setpoints = readSetpoints(kept.model, kept.values);
  const selling = { ...plant, ...holding(plant, setpoints.offeredMw) };
  const model = addPlant(programme, selling, {
    addGrid: () => bought.map((column, t) => term(column).add(sold[t]!, -1)),
  });
  programme.minimise(model.cost);
  const bounds = holdChoices(programme, model, setpoints, []);
  const keptMw = shiftingColumns(kept.model).map((column) => kept.values[column]!);
  shiftingColumns(model).forEach((column, index) => {
    bounds.lower[column] = Math.max(bounds.lower[column]!, keptMw[index]! - SLACK_MW);
    bounds.upper[column] = Math.min(bounds.upper[column]!, keptMw[index]! + SLACK_MW);
  });
  const givenUpMw = (price: number, t: number) =>
    setpoints.storageMw
      .map((outputMw) => outputMw[t]!)
      .filter((mw) => (mw > 0 ? price < prices.expected[0] : price > prices.expected[1]))
      .reduce((sum, mw) => sum + mw, 0);

  return withHighs(programme, bounds, shouldStop, (lp) => {
    const setPrice = (column: number, price: number) =>
      lp.native.changeColCost(column, (price * stepHours * lp.units.column[column]!) / lp.units.cost);
    lp.addCuts(programme.squares.flatMap((square) => spreadTangents(square, programme, TANGENTS)));
    const curves = eachPeriod(plant, (): number[] => []);
    for (const price of prices.points) {
      bought.forEach((column, t) => setPrice(column, price + Math.max(0, grid.buyPrice[t]! - grid.sellPrice[t]!)));
      sold.forEach((column) => setPrice(column, -price));
      if (shouldStop() || lp.runSimplex() !== 'solved') return undefined;
      const { values } = lp.solution();
      curves.forEach((curveMw, t) => {
        const flowMw = values[bought[t]!]! - values[sold[t]!]! + givenUpMw(price, t);
        curveMw.push(clamp(flowMw, -grid.exportLimitMw[t]!, curveMw.at(-1) ?? grid.importLimitMw[t]!));
      });
    }
    return curves;
  });
}
