import { nearestValvePointMw, valveCost, valveSpacingMw } from '../../decoder/valve-points.js';
import { Curve } from '../curve.js';
import type { GasPlanner } from '../gas-planner.js';
import type { Move } from './move.js';

const LEVELS = 60;

/** Sets the targets by dynamic programming over levels of output, which unlike replanning may cross a valve's arch. */
export function planValvesRoughly(planner: GasPlanner): void {
  const { bidder, targetMw } = planner;
  const { unit } = bidder;
  const even = Array.from({ length: LEVELS + 1 }, (_, i) => unit.minMw + ((unit.maxMw - unit.minMw) * i) / LEVELS);
  const levels = [...new Set([...even, ...even.map((mw) => nearestValvePointMw(unit, mw))])];
  const smooth = new Curve();
  const stages: { mw: number; cost: number; from: number }[][] = [];
  for (let t = 0; t < targetMw.length; t++) {
    planner.writeSmoothCost(smooth, t);
    const before = stages[t - 1] ?? [];
    const riseMw = planner.riseMw(t) + 1e-9;
    const fallMw = planner.fallMw(t) + 1e-9;
    // The present path is among the levels, so one path always exists.
    const outputs = [targetMw[t]!, ...levels.filter((mw) => mw >= smooth.lowest && mw <= smooth.highest)];
    stages.push(
      outputs.map((mw) => {
        let from = 0;
        let least = t === 0 ? 0 : Infinity;
        for (let i = 0; i < before.length; i++) {
          const earlier = before[i]!;
          if (earlier.cost >= least || mw - earlier.mw > riseMw || earlier.mw - mw > fallMw) continue;
          from = i;
          least = earlier.cost;
        }
        return { mw, from, cost: least + smooth.costAt(mw) + valveCost(unit, mw) };
      }),
    );
  }
  let state = stages.at(-1)!.reduce((best, each) => (each.cost < best.cost ? each : best));
  for (let t = targetMw.length - 1; t >= 0; t--) {
    targetMw[t] = state.mw;
    if (t > 0) state = stages[t - 1]![state.from]!;
  }
}

/** In one period, moves a unit to its next valve point; then does so while another unit steps the other way. */
export function* valveMoves(planners: GasPlanner[]): Generator<Move> {
  const step = ({ bidder, targetMw }: GasPlanner, t: number, direction: number) => {
    const fromMw = targetMw[t]!;
    if (!bidder.on[t]) return false;
    targetMw[t] = nearestValvePointMw(bidder.unit, fromMw + 0.51 * direction * valveSpacingMw(bidder.unit));
    return Math.abs(targetMw[t] - fromMw) > 1e-6;
  };
  const periods = [...(planners[0]?.targetMw.keys() ?? [])];
  for (const t of periods) {
    for (const planner of planners) for (const direction of [-1, 1]) yield () => step(planner, t, direction);
  }
  for (const t of periods) {
    for (const up of planners) {
      for (const down of planners) if (up !== down) yield () => step(up, t, 1) && step(down, t, -1);
    }
  }
}
