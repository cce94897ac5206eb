import { clamp } from '../../core/numbers.js';
import type { PlantModel } from '../programme/plant.js';
import type { Programme } from '../parts/programme.js';
import { solveConvex } from './convex/convex.js';
import { dive, type Candidate } from './directions.js';
import { lagrangian } from './convex/duality.js';
import { OneSidedDuals } from './one-sided-duals.js';
import type { ShouldStop, Solution } from './convex/solution.js';
import type { Finished } from './solve-programme.js';
import { unitsOf } from './convex/units.js';
import type { LinkValue } from '../result/result.js';

export interface Prices {
  marginalPrices: number[];
  /** In the order of the case's links. */
  links: LinkValue[];
}

// Congested links × columns, up to which each link is worth a solve of its own.
const MAX_RESOLVE_SIZE = 10_000;

/** Hides the last digits of a price or, `perMw` false, of a cost. They are the solver's tolerance. */
function rounded(programme: Programme, value: number, perMw = true): number {
  const { cost, powerMw } = unitsOf(programme);
  return Number(value.toFixed(clamp(6 - Math.round(Math.log10(perMw ? cost / powerMw : cost)), 0, 100))) + 0;
}

/**
 * In each period, the gain from the best curtailed plant sending more. The capacity row's own dual would not do: where
 * the link is exactly as large as its plants' output, that may be the loss from one MW less.
 */
function valuePerMw(programme: Programme, model: PlantModel, link: number, solution: Solution, costs: Float64Array) {
  const { plants, out } = model.plant.links[link]!;
  return model.linkRows[link]!.reduce((sum, row, t) => {
    const gains = plants
      .map((plant) => model.renewableMw[plant]![t]!)
      .filter(
        (column) => !out[t] && solution.values[column]! < programme.upper[column]! - 1e-7 * unitsOf(programme).powerMw,
      )
      .map((column) => -costs[column]! - Math.min(0, solution.rowDuals[row]!));
    return sum + Math.max(0, ...gains);
  }, 0);
}

async function savingOfOneMoreMw(programme: Programme, rows: number[], best: Candidate, shouldStop: ShouldStop) {
  const widened = programme.copy();
  for (const row of rows) widened.rowUpper[row]! += 1;
  const found = await dive(widened, (bounds) => solveConvex(widened, bounds, shouldStop), best.bounds);
  return found ? rounded(programme, Math.max(0, best.solution.cost - found.solution.cost), false) : null;
}

/** Reads prices from a solution whose discrete decisions are held. */
export async function readPrices(
  programme: Programme,
  model: PlantModel,
  best: Finished,
  shouldStop: ShouldStop,
): Promise<Prices> {
  const { solution } = best;
  const oneSided = best.dualsInDoubt ? new OneSidedDuals(programme, best, shouldStop) : undefined;
  const demandDuals = (await oneSided?.dualsOfMore(model.demandRows)) ?? solution.rowDuals;
  const marginalPrices = model.demandRows.map((rows) =>
    rounded(programme, rows.reduce((sum, row) => sum + demandDuals[row]!, 0) / model.plant.stepHours),
  );

  const valuesAt = (rowDuals: Float64Array) => {
    const { costs } = lagrangian(programme, rowDuals);
    return (link: number) => rounded(programme, valuePerMw(programme, model, link, { ...solution, rowDuals }, costs));
  };
  const values = [...model.plant.links.keys()].map(valuesAt(solution.rowDuals));
  const affordable = values.filter((value) => value > 0).length * programme.columnCount <= MAX_RESOLVE_SIZE;
  const links: Prices['links'] = [];
  for (const [link, value] of values.entries()) {
    if (value === 0 || !affordable) {
      links.push({ valuePerMw: value, savingOfOneMoreMw: value === 0 ? 0 : null });
      continue;
    }
    const rows = model.linkRows[link]!.filter((_, t) => !model.plant.links[link]!.out[t]);
    const linkDuals = await oneSided?.duals([rows]);
    links.push({
      valuePerMw: linkDuals ? valuesAt(linkDuals)(link) : value,
      savingOfOneMoreMw: await savingOfOneMoreMw(programme, rows, best, shouldStop),
    });
  }
  return { marginalPrices, links };
}
