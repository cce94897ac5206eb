import { mode } from '../parts/grid.js';

const MIN_RUN = 4;

/** The values without the NaN at either end, if they only rise. */
function risingPart(values: Float64Array): Float64Array | undefined {
  let [from, to] = [0, values.length];
  while (from < to && Number.isNaN(values[from])) from++;
  while (from < to && Number.isNaN(values[to - 1])) to--;
  for (let place = from + 1; place < to; place++) if (!(values[place]! > values[place - 1]!)) return undefined;
  return values.subarray(from, to);
}

/** The distinct values in order, without NaN. Most files need no copy, so the result may be a view of `values`. */
export function distinctSorted(values: Float64Array): Float64Array {
  const rising = risingPart(values);
  if (rising) return rising;
  const kept = new Float64Array(values.length);
  let count = 0;
  let isSorted = true;
  for (let place = 0; place < values.length; place++) {
    const value = values[place]!;
    if (Number.isNaN(value) || (count > 0 && value === kept[count - 1])) continue;
    if (count > 0 && value < kept[count - 1]!) isSorted = false;
    kept[count++] = value;
  }
  return isSorted ? kept.subarray(0, count) : distinctSorted(kept.subarray(0, count).sort());
}

/**
 * The usual distance between times. A finer one wins if it divides the usual one and holds for a run of rows, as when a
 * market moves from hours to quarter-hours; a lone stray row does not set the step.
 */
export function inferStepMs(times: Float64Array, durationMs?: number): number | undefined {
  const gaps = times.slice(1);
  for (let place = 0; place < gaps.length; place++) gaps[place]! -= times[place]!;
  const usual = mode(gaps) ?? durationMs;
  if (usual === undefined) return undefined;
  let step = durationMs && usual % durationMs === 0 ? durationMs : usual;
  let run = 0;
  gaps.forEach((gap, place) => {
    run = gap === gaps[place - 1] ? run + 1 : 1;
    if (gap < step && step % gap === 0 && (run >= MIN_RUN || gaps.length <= MIN_RUN)) step = gap;
  });
  return step;
}

const COARSER_RUN = 12;
const MAX_COARSER_FACTOR = 12;

/** The first stretch in which values come only every `every` intervals, which marks a longer step and no gaps. */
export function findCoarserStretch(values: Float64Array): { index: number; every: number } | undefined {
  let [last, every, run] = [-1, 0, 0];
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) continue;
    run = last >= 0 && index - last === every ? run + 1 : 1;
    every = last < 0 ? 0 : index - last;
    last = index;
    if (every > 1 && every <= MAX_COARSER_FACTOR && run >= COARSER_RUN) return { index: index - run * every, every };
  }
  return undefined;
}
