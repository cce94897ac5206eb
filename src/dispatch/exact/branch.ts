import type { CallbackEventFor } from 'highs';
import type { ExclusivePair, Programme } from '../parts/programme.js';
import { loadHighs, spreadTangents, tangent, withHighsModel } from './highs.js';
import type { ShouldStop } from './solution.js';
import { withChoices } from './tighten.js';

const SPREAD_TANGENTS = 4;
// Given a good start, these cost more than they find, and while they run HiGHS does not ask whether to stop.
const WITHOUT_HEURISTICS = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
};

export interface BranchRequest {
  /** The pairs that get a binary; the others stay relaxed. */
  pairs: ExclusivePair[];
  /** Solutions at which the squares get tangents. */
  points: Float64Array[];
  incumbent: Float64Array | undefined;
  relativeGap: number;
  maxNodes: number;
  shouldStop: ShouldStop;
  /** By when `shouldStop` will be true at the latest. */
  secondsLeft: number;
}

interface Progress {
  bound: number;
  values?: Float64Array;
}

export type BranchOutcome = { status: 'infeasible' } | ({ status: 'finished' | 'cutShort' } & Progress);

function addTangents(programme: Programme, solutions: Float64Array[]): void {
  for (const square of programme.squares) {
    const resolution = programme.upper[square.of]! / 1000;
    const points = solutions.map((values) => values[square.of]!).filter((point) => point > resolution);
    const distinct = [...new Map(points.map((point) => [Math.round(point / resolution), point])).values()];
    const cuts = [...spreadTangents(square, programme, SPREAD_TANGENTS), ...distinct.map((at) => tangent(square, at))];
    for (const cut of cuts) programme.addRow(0, 0, cut, Infinity);
  }
}

/**
 * HiGHS's tolerances are absolute, and a plant of a few kilowatts would vanish in them. This changes the programme to
 * units in which no column, row or objective is small, and returns those units.
 */
function magnify(programme: Programme): { columnUnit: number[]; costUnit: number } {
  const { lower, upper, cost, rowStart, rowColumns, rowCoefficients } = programme;
  const unitFor = (size: number) => (size > 0 ? Math.min(1, 2 ** Math.ceil(Math.log2(size))) : 1);
  const columnUnit = upper.map((highest, j) => unitFor(Math.max(highest, -lower[j]!)));
  const costUnit = unitFor(cost.reduce((most, price, j) => Math.max(most, Math.abs(price) * columnUnit[j]!), 0) / 100);
  columnUnit.forEach((unit, j) => {
    lower[j]! /= unit;
    upper[j]! /= unit;
    cost[j]! *= unit / costUnit;
  });
  programme.constantCost /= costUnit;
  for (let row = 0; row < programme.rowCount; row++) {
    let largest = 0;
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      largest = Math.max(largest, Math.abs((rowCoefficients[k]! *= columnUnit[rowColumns[k]!]!)));
    }
    const rowUnit = unitFor(largest);
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) rowCoefficients[k]! /= rowUnit;
    programme.rowLower[row]! /= rowUnit;
    programme.rowUpper[row]! /= rowUnit;
  }
  return { columnUnit, costUnit };
}

/** Branch and cut on a linear outer approximation, so its bound holds for the true programme. */
export async function branchAndCut(original: Programme, request: BranchRequest): Promise<BranchOutcome> {
  const { pairs, incumbent, shouldStop } = request;
  const highs = await loadHighs();
  const { modelStatus, callbackType, variableType } = highs.constants;
  const { programme, choices } = withChoices(original, pairs);
  addTangents(programme, request.points);
  const { columnUnit, costUnit } = magnify(programme);
  const inOriginalUnits = ({ bound, values }: Progress): Progress => ({
    // An infinite bound on the way would claim what only the end of the run can prove.
    bound: bound < Infinity ? bound * costUnit : -Infinity,
    values: values?.slice(0, original.columnCount).map((value, j) => value * columnUnit[j]!),
  });

  return withHighsModel(highs, programme, programme, (model): BranchOutcome => {
    const indices = new Int32Array([...programme.binaries, ...choices]).sort();
    model.changeColsIntegrality({ kind: 'set', indices }, new Int32Array(indices.length).fill(variableType.integer));
    model.options.set({ mip_rel_gap: request.relativeGap, mip_abs_gap: 1e-7, mip_max_nodes: request.maxNodes });
    if (request.secondsLeft < Infinity) model.options.set({ time_limit: Math.max(0.01, request.secondsLeft) });
    if (incumbent) {
      const chosen = pairs.map(([first, second]) => Number(incumbent[first]! > incumbent[second]!));
      model.setSolution({ colValue: [...incumbent, ...chosen].map((value, j) => value / columnUnit[j]!) });
      model.options.set(WITHOUT_HEURISTICS);
    }

    // A run that is stopped keeps only what it had at the last check that it passed. HiGHS's own time limit can then end
    // a long stretch without checks, and a replay, which has no such limit, still comes to the same result.
    let checked: Progress = { bound: -Infinity };
    let latest: Float64Array | undefined;
    const { modelStatus: status } = model.run({
      [callbackType.mipImprovingSolution]: ({ data }: CallbackEventFor<4>) => void (latest = data.mip_solution),
      [callbackType.mipInterrupt]: (event: CallbackEventFor<6>) => {
        if (shouldStop()) event.interrupt();
        else checked = { bound: event.data.mip_dual_bound ?? -Infinity, values: latest };
        return undefined;
      },
    });
    if (shouldStop()) return { status: 'cutShort', ...inOriginalUnits(checked) };
    if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible) {
      return { status: 'infeasible' };
    }
    if (status !== modelStatus.optimal)
      return { status: 'cutShort', ...inOriginalUnits({ ...checked, values: latest }) };
    const bound = Number(model.info.get('mip_dual_bound'));
    return { status: 'finished', ...inOriginalUnits({ bound, values: model.getSolution().colValue }) };
  });
}
