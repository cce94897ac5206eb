import { term, type ExclusivePair, type Expression, type Programme } from '../model/programme.js';
import { addCuts, loadHighs, spreadTangents, tangent, withHighsModel } from './highs.js';
import type { ShouldStop } from './solution.js';

export interface BranchRequest {
  /** The pairs that get a binary; the others stay relaxed. */
  pairs: ExclusivePair[];
  /** Solutions at which the squares get tangents. */
  points: Float64Array[];
  incumbent: Float64Array | undefined;
  relativeGap: number;
  maxNodes: number;
  shouldStop: ShouldStop;
}

export type BranchOutcome =
  { status: 'infeasible' } | { status: 'finished' | 'cutShort'; bound: number; values: Float64Array | undefined };

/** With one direction a period, each must fit between the energy before it and the bounds by itself. */
function addEnergyLimits(programme: Programme, firsts: Set<number>): void {
  for (const { charge, discharge, energy, initialMwh, gain, drain } of programme.stores) {
    charge.forEach((column, t) => {
      if (!firsts.has(column)) return;
      const [before, after] = [energy[t - 1], energy[t]!];
      const from = (change: Expression) => {
        if (before === undefined) change.constant = initialMwh;
        return before === undefined ? change : change.add(before);
      };
      const limit = (side: number[]) => [side[after]!, before === undefined ? initialMwh : side[before]!];
      programme.addRow(t, -Infinity, from(term(column, gain)), Math.max(...limit(programme.upper)));
      programme.addRow(t, Math.min(...limit(programme.lower)), from(term(discharge[t]!, -drain)), Infinity);
    });
  }
}

function addDirectionBinaries(programme: Programme, pairs: ExclusivePair[]): number[] {
  addEnergyLimits(programme, new Set(pairs.map(([first]) => first)));
  return pairs.map(([first, second]) => {
    const useFirst = programme.addColumn(0, 1);
    programme.addRow(0, -Infinity, term(first).add(useFirst, -programme.upper[first]!), 0);
    programme.addRow(0, -Infinity, term(second).add(useFirst, programme.upper[second]), programme.upper[second]!);
    return useFirst;
  });
}

/** Branch and cut on a linear outer approximation, so its bound holds for the true programme. */
export async function branchAndCut(original: Programme, request: BranchRequest): Promise<BranchOutcome> {
  const highs = await loadHighs();
  const { modelStatus, callbackType, variableType, solutionStatus } = highs.constants;
  const programme = original.copy();
  const directions = addDirectionBinaries(programme, request.pairs);
  const binaries = new Int32Array([...programme.binaries, ...directions]);
  const cuts = programme.squares.flatMap((square) => {
    const resolution = programme.upper[square.of]! / 1000 || 1;
    const points = request.points.map((values) => values[square.of]!).filter((point) => point > resolution / 100);
    const distinct = new Map(points.map((point) => [Math.round(point / resolution), point]));
    return [
      ...spreadTangents(square, programme, Number(process.env.TAN ?? 4)),
      ...[...distinct.values()].map((point) => tangent(square, point)),
    ];
  });

  return withHighsModel(highs, programme, programme, (model): BranchOutcome => {
    addCuts(model, programme.columnCount, cuts);
    model.changeColsIntegrality(
      { kind: 'set', indices: binaries.sort() },
      binaries.map(() => variableType.integer),
    );
    model.options.set({
      mip_rel_gap: request.relativeGap,
      mip_abs_gap: 1e-7,
      mip_max_nodes: request.maxNodes,
      ...JSON.parse(process.env.MIP ?? '{}'),
    });
    const { incumbent } = request;
    if (incumbent) {
      const useFirst = request.pairs.map(([first, second]) => Number(incumbent[first]! > incumbent[second]!));
      model.setSolution({ colValue: Float64Array.from([...incumbent, ...useFirst]) });
    }
    const { modelStatus: status } = model.run({
      [callbackType.mipInterrupt]: (event: { interrupt(): void }) => {
        if (request.shouldStop()) event.interrupt();
        return undefined;
      },
    });
    if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible) {
      return { status: 'infeasible' };
    }
    const ended: number[] = [modelStatus.optimal, modelStatus.interrupted, modelStatus.solutionLimit];
    const found = model.info.get('primal_solution_status') === solutionStatus.feasible;
    return {
      status: status === modelStatus.optimal ? 'finished' : 'cutShort',
      bound: ended.includes(status) ? Number(model.info.get('mip_dual_bound')) : -Infinity,
      values: found ? model.getSolution().colValue.slice(0, original.columnCount) : undefined,
    };
  });
}
