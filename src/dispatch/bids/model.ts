import type { ResolvedCase } from '../assets/registry.js';
import { eachPeriod } from '../parts/horizon.js';
import { Expression, term, type Programme } from '../parts/programme.js';
import { pointsAt } from './clearing.js';

/** For each period, the column of each price point that a trajectory's price touches, in rising order of price. */
export type CurveColumns = Map<number, number>[];
/** The same, with the MW in place of the column. */
export type TouchedVolumes = Map<number, number>[];

/** One curve a period, within the grid's limits and never rising. A curve of one point is a fixed position. */
export function addCurves(programme: Programme, pricePoints: number[], plants: ResolvedCase[]): CurveColumns {
  const { importLimitMw, exportLimitMw } = plants[0]!.grid;
  return eachPeriod(plants[0]!, (t) => {
    const touched = plants.flatMap(({ grid }) => pointsAt(pricePoints, grid.sellPrice[t]!).map(({ point }) => point));
    const points = [...new Set(touched)].sort((a, b) => a - b);
    const columns = points.map(() => programme.addColumn(-exportLimitMw[t]!, importLimitMw[t]!));
    columns.slice(1).forEach((dearer, k) => programme.addRow(t, 0, term(columns[k]!).add(dearer, -1), Infinity));
    return new Map(points.map((point, k) => [point, columns[k]!]));
  });
}

export function readCurves(curves: CurveColumns, values: Float64Array): TouchedVolumes {
  return curves.map((columns) => new Map([...columns].map(([point, column]) => [point, values[column]!])));
}

/** The position that the curves give at one trajectory's prices. */
export function clearedAt(pricePoints: number[], curves: CurveColumns, { grid }: ResolvedCase): Expression[] {
  return curves.map((columns, t) => {
    const cleared = new Expression();
    for (const { point, share } of pointsAt(pricePoints, grid.sellPrice[t]!)) cleared.add(columns.get(point)!, share);
    return cleared;
  });
}

/** What a position costs at one trajectory's prices. */
export function addTrade(
  programme: Programme,
  positionMw: Expression[],
  { grid, stepHours }: ResolvedCase,
): Expression {
  const cost = new Expression();
  positionMw.forEach((cleared, t) => {
    const [buyPrice, sellPrice] = [grid.buyPrice[t]!, grid.sellPrice[t]!];
    if (buyPrice === sellPrice) return void cost.addExpression(cleared, sellPrice * stepHours);
    const bought = programme.addColumn(0, grid.importLimitMw[t]!);
    const sold = programme.addColumn(0, grid.exportLimitMw[t]!);
    if (sellPrice > buyPrice) programme.pairs.push([bought, sold]);
    programme.addRow(t, 0, term(bought).add(sold, -1).addExpression(cleared, -1), 0);
    cost.add(bought, buyPrice * stepHours).add(sold, -sellPrice * stepHours);
  });
  return cost;
}
