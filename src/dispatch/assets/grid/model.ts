import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { evaluate, type ModelContext } from '../../parts/model-context.js';
import { term, type Expression } from '../../parts/programme.js';
import type { GridPlant, GridSetpoints, PeakSpan } from './physics.js';

/** Eq. 8. Adds the connection's cost and returns its net import in each period. */
export function addGrid({ programme, plant, cost }: ModelContext<GridPlant>): Expression[] {
  const { grid, stepHours } = plant;
  return eachPeriod(plant, (t) => {
    const [lowestMw, highestMw, positionMw] = [-grid.exportLimitMw[t]!, grid.importLimitMw[t]!, grid.positionMw[t]!];
    const [buyPrice, sellPrice] = [grid.buyPrice[t]!, grid.sellPrice[t]!];
    // Flows are counted from the position, or from the nearest flow that the limits allow.
    const baseMw = Math.min(highestMw, Math.max(lowestMw, positionMw));
    const above = programme.addColumn(0, highestMw - baseMw);
    const below = programme.addColumn(0, baseMw - lowestMw);
    if (sellPrice > buyPrice) programme.pairs.push([above, below]);
    cost.add(above, buyPrice * stepHours).add(below, -sellPrice * stepHours);
    const forcedCostPerHour = (baseMw - positionMw) * (baseMw > positionMw ? buyPrice : sellPrice);
    cost.constant += (grid.positionCostPerHour[t]! + forcedCostPerHour) * stepHours;
    const flow = term(above).add(below, -1);
    flow.constant = baseMw;
    return flow;
  });
}

/** Each period has its own copy of the excess: one column in the rows of all periods would make the factorisation dense. */
function addPeak({ programme, plant, cost }: ModelContext<GridPlant>, span: PeakSpan, gridMw: Expression[]): void {
  const { first, end, paidMw, price } = span;
  const mostMw = Math.max(...plant.grid.importLimitMw.subarray(first, end)) - paidMw;
  if (mostMw <= 0) return;
  let before: number | undefined;
  for (let t = first; t < end; t++) {
    const excess = programme.addColumn(0, mostMw);
    if (before !== undefined) programme.addRow(t, 0, term(excess).add(before, -1), 0);
    programme.addRow(t, -Infinity, term(excess, -1).addExpression(gridMw[t]!), paidMw);
    before = excess;
  }
  cost.add(before!, price);
}

export const gridModel: Model<GridPlant, { gridMw: Expression[] }, GridSetpoints, { addGrid?: typeof addGrid }> = {
  add(context, given) {
    const gridMw = (given.addGrid ?? addGrid)(context);
    gridMw.forEach((flow, t) => context.supplyMw[t]!.addExpression(flow));
    for (const span of context.plant.grid.peaks) addPeak(context, span, gridMw);
    return { gridMw };
  },
  read: ({ gridMw }, values) => ({ gridMw: new Float64Array(gridMw.map((flow) => evaluate(flow, values))) }),
};
