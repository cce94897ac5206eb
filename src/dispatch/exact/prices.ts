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
 * In each of a capacity's rows, the gain from the best column that it holds back. The row's own dual would not do: where
 * the capacity is exactly what its columns can give, that may be the loss from one MW less.
 */
function valuePerMw(programme: Programme, rows: number[], { values, rowDuals }: Solution, costs: Float64Array) {
  const { rowColumns, rowStart, upper } = programme;
  const toleranceMw = 1e-7 * unitsOf(programme).powerMw;
  return rows.reduce((sum, row) => {
    const gains = rowColumns
      .slice(rowStart[row], rowStart[row + 1])
      .filter((column) => values[column]! < upper[column]! - toleranceMw)
      .map((column) => -costs[column]! - Math.min(0, rowDuals[row]!));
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
    return (rows: number[]) => rounded(programme, valuePerMw(programme, rows, { ...solution, rowDuals }, costs));
  };
  const values = model.linkRows.map(valuesAt(solution.rowDuals));
  const affordable = values.filter((value) => value > 0).length * programme.columnCount <= MAX_RESOLVE_SIZE;
  const links: Prices['links'] = [];
  for (const [link, value] of values.entries()) {
    if (value === 0 || !affordable) {
      links.push({ valuePerMw: value, savingOfOneMoreMw: value === 0 ? 0 : null });
      continue;
    }
    const rows = model.linkRows[link]!;
    const linkDuals = await oneSided?.duals([rows]);
    links.push({
      valuePerMw: linkDuals ? valuesAt(linkDuals)(rows) : value,
      savingOfOneMoreMw: await savingOfOneMoreMw(programme, rows, best, shouldStop),
    });
  }
  return { marginalPrices, links };
}
