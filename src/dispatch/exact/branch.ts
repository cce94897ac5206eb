import type { CallbackEventFor } from 'highs';
import type { ExclusivePair, Programme } from '../parts/programme.js';
import { withHighs } from './convex/highs.js';
import type { ShouldStop } from './convex/solution.js';
import { spreadTangents, tangent } from './convex/tangents.js';
import { withChoices } from './tighten.js';

const SPREAD_TANGENTS = 4;
/** As a share of a column's range. */
const TANGENT_SPACING = 1e-3;
// Given a good start, these cost more than they find, and while they run HiGHS does not ask whether to stop.
const WITHOUT_HEURISTICS = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
};
// With few pivots to spend, trying branches out and starting anew cost more than they save.
const IN_HASTE = { mip_pscost_minreliable: 0, mip_allow_restart: false };

export interface BranchRequest {
  /** The pairs that get a binary; the others stay relaxed. */
  pairs: ExclusivePair[];
  /** Solutions at which the squares get tangents. */
  points: Float64Array[];
  incumbent: Float64Array | undefined;
  relativeGap: number;
  maxNodes: number;
  /** Of the simplex method, in all nodes together. */
  maxPivots?: number;
  shouldStop: ShouldStop;
}

interface Progress {
  bound: number;
  values?: Float64Array;
}

export type BranchResult = { status: 'infeasible' } | ({ status: 'finished' | 'cutShort' } & Progress);

/** Whether tangents at this solution would be new ones. */
export function needsTangents({ squares, upper }: Programme, values: Float64Array): boolean {
  return squares.some(({ column, of }) => values[of]! ** 2 - values[column]! > (2 * TANGENT_SPACING * upper[of]!) ** 2);
}

function addTangents(programme: Programme, solutions: Float64Array[]): void {
  for (const square of programme.squares) {
    const resolution = TANGENT_SPACING * programme.upper[square.of]!;
    const points = solutions.map((values) => values[square.of]!).filter((point) => point > resolution);
    const distinct = [...new Map(points.map((point) => [Math.round(point / resolution), point])).values()];
    const cuts = [...spreadTangents(square, programme, SPREAD_TANGENTS), ...distinct.map((at) => tangent(square, at))];
    for (const cut of cuts) programme.addRow(0, 0, cut, Infinity);
  }
}

/** Branch and cut on a linear outer approximation, so its bound holds for the true programme. */
export async function branchAndCut(original: Programme, request: BranchRequest): Promise<BranchResult> {
  const { pairs, incumbent, shouldStop } = request;
  const { programme, choices } = withChoices(original, pairs);
  addTangents(programme, request.points);

  return withHighs(programme, programme, shouldStop, (model): BranchResult => {
    const { native, units } = model;
    const { callbackType, variableType } = model.constants;
    const inOriginalUnits = ({ bound, values }: Progress): Progress => ({
      // An infinite bound on the way would claim what only the end of the run can prove.
      bound: bound < Infinity ? bound * units.cost : -Infinity,
      values: values?.slice(0, original.columnCount).map((value, j) => value * units.column[j]!),
    });
    const indices = new Int32Array([...programme.binaries, ...programme.integers, ...choices]).sort();
    native.changeColsIntegrality({ kind: 'set', indices }, new Int32Array(indices.length).fill(variableType.integer));
    native.options.set({ mip_rel_gap: request.relativeGap, mip_abs_gap: 1e-7, mip_max_nodes: request.maxNodes });
    if (request.maxPivots) native.options.set(IN_HASTE);
    const secondsLeft = shouldStop.secondsLeft?.() ?? Infinity;
    if (secondsLeft < Infinity) native.options.set({ time_limit: Math.max(0.01, secondsLeft) });
    if (incumbent) {
      const chosen = pairs.map(([first, second]) => Number(incumbent[first]! > incumbent[second]!));
      native.setSolution({ colValue: [...incumbent, ...chosen].map((value, j) => value / units.column[j]!) });
      native.options.set(WITHOUT_HEURISTICS);
    }

    // A run that is stopped keeps only what it had at the last check that it passed. The time limit can then end a long
    // stretch without checks, and a replay, which has no such limit, still comes to the same result.
    let checked: Progress = { bound: -Infinity };
    let latest: Float64Array | undefined;
    const status = model.run({
      [callbackType.mipImprovingSolution]: ({ data }: CallbackEventFor<4>) => void (latest = data.mip_solution),
      [callbackType.mipInterrupt]: (event: CallbackEventFor<6>) => {
        if (shouldStop() || Number(event.data.mip_total_lp_iterations) > (request.maxPivots ?? Infinity))
          event.interrupt();
        else checked = { bound: event.data.mip_dual_bound ?? -Infinity, values: latest };
        return undefined;
      },
    });
    if (shouldStop()) return { status: 'cutShort', ...inOriginalUnits(checked) };
    if (status === 'infeasible') return { status };
    if (status !== 'solved') return { status: 'cutShort', ...inOriginalUnits({ ...checked, values: latest }) };
    const bound = Number(native.info.get('mip_dual_bound'));
    return { status: 'finished', ...inOriginalUnits({ bound, values: native.getSolution().colValue }) };
  });
}
