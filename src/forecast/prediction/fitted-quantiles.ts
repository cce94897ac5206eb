import { untamed } from '../features/earlier-days.js';
import type { TargetState } from '../features/target-state.js';
import type { Window, WindowSource } from '../features/windows.js';
import type { Network } from '../models/network.js';
import { FITTED_LEVELS } from '../models/quantiles.js';
import type { ModelKind } from '../data/settings.js';
import { indices } from '../data/statistics.js';

/** One target's periods to forecast, in indices of the axis. */
export interface Task {
  target: number;
  issue: number;
  start: number;
  periods: number;
}

/** For each period of a task, the quantiles at FITTED_LEVELS in the target's unit, before widening and clipping. */
export type FittedQuantiles = Float64Array[];

const BATCH_WINDOWS = 32;

/** Overlapping windows, the last of which ends with the task: nothing later need be known. */
function windowsOf({ target, issue, start, periods }: Task, steps: number, quickly: boolean): Window[] {
  const windows: Window[] = [];
  const [least, stride] = quickly ? [1, steps] : [Math.min(periods, steps / 2), steps / 4];
  for (let end = start + periods; end >= start + least; end -= stride) {
    windows.push({ target, issue, start: end - steps, vendorUntil: Infinity });
  }
  return windows;
}

/** Averages over the ensemble and over the windows that hold a period, trusting the middle of a window most. */
export function networkQuantiles(
  network: Network,
  ensemble: Float32Array[],
  source: WindowSource,
  tasks: Task[],
  { states = source.states, quickly = false } = {},
): FittedQuantiles[] {
  const [steps, levels] = [source.layout.windowSteps, FITTED_LEVELS.length];
  const sums = tasks.map(({ periods }) => indices(periods).map(() => new Float64Array(levels)));
  const totals = tasks.map(({ periods }) => new Float64Array(periods));
  const all = tasks.flatMap((task, at) => windowsOf(task, steps, quickly).map((window) => ({ ...window, task: at })));
  for (let from = 0; from < all.length; from += BATCH_WINDOWS) {
    const windows = all.slice(from, from + BATCH_WINDOWS);
    const batch = source.batch(windows, states);
    for (const weights of ensemble) {
      const output = network.predict(weights, batch);
      batch.moments.forEach(({ index, anchor, unit }, row) => {
        const { task, start } = windows[row % windows.length]!;
        const period = index - tasks[task]!.start;
        if (period < 0) return;
        const trust = Math.min(index - start + 1, start + steps - index);
        const sum = sums[task]![period]!;
        for (let level = 0; level < levels; level++)
          sum[level]! += trust * (anchor + unit * output[row * levels + level]!);
        totals[task]![period]! += trust;
      });
    }
  }
  return sums.map((periods, at) => {
    const { target, start, issue } = tasks[at]!;
    const { lastDay } = states[target]!.moment(start, issue, true);
    const restored = (value: number) => (lastDay ? untamed(value, lastDay) : value);
    return periods.map((sum, period) => sum.map((value) => restored(value / totals[at]![period]!)).sort());
  });
}

/** What PERSISTENCE or VENDOR says for a period, NaN if nothing, and the relative size of its errors there. */
export function baselineAt(kind: ModelKind, state: TargetState, index: number, issue: number) {
  const value = kind === 'VENDOR' ? (state.vendor?.[index] ?? NaN) : state.persistence(index, issue);
  return { value, shape: state.profile.shape(index, issue, value) };
}

export function baselineQuantiles(
  kind: ModelKind,
  state: TargetState,
  { issue, start, periods }: Task,
): FittedQuantiles {
  return indices(periods).map((period) => {
    const { value, shape } = baselineAt(kind, state, start + period, issue);
    return Float64Array.from(state.target.errorQuantiles!, (error) => value + shape * error);
  });
}
