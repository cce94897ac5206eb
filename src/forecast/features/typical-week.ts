// A network of one load learns its week by heart. One that serves a fleet has to be told.
import type { Moment, TargetState } from './target-state.js';

/** With fewer weeks, each would count for so much that training could read its answers here. */
const MIN_WEEKS = 12;
const LEVEL_DAYS = [1, 7] as const;

function slotOf({ weekday, day, axis: { perDay } }: TargetState, index: number): number {
  return weekday[index]! * perDay + (Math.floor((day[index]! % 1) * perDay + 1e-6) % perDay);
}

/** The mean of each period of the week, from Monday on; undefined if the history is too short. */
export function learnTypicalWeek(state: TargetState): number[] | undefined {
  const slots = Array.from({ length: 7 * state.axis.perDay }, () => ({ sum: 0, count: 0 }));
  state.actual.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    const slot = slots[slotOf(state, index)]!;
    slot.sum += value;
    slot.count++;
  });
  if (slots.some(({ count }) => count < MIN_WEEKS)) return undefined;
  return slots.map(({ sum, count }) => Number((sum / count).toPrecision(5)));
}

export function typicalAt(state: TargetState, index: number): number {
  return state.target.typicalWeek?.[slotOf(state, index)] ?? state.target.mean;
}

const gapsByState = new WeakMap<TargetState, Float64Array[]>();

/** For each period, how far the values up to it have lately lain above the typical week. */
function recentGaps(state: TargetState): Float64Array[] {
  const known = gapsByState.get(state);
  if (known) return known;
  const gaps = LEVEL_DAYS.map((days) => {
    let [sum, weight] = [0, 0];
    const kept = 1 - 1 / (days * state.axis.perDay);
    return state.actual.map((value, index) => {
      if (!Number.isNaN(value)) [sum, weight] = [kept * sum + value - typicalAt(state, index), kept * weight + 1];
      return sum / weight || 0;
    });
  });
  gapsByState.set(state, gaps);
  return gaps;
}

/** The typical week at the level of the last day or week, against the value that the network corrects. */
export function typicalCorrection({ state, index, seen, anchor }: Moment, span: 'day' | 'week'): number {
  if (!state.target.typicalWeek) return 0;
  const gap = recentGaps(state)[span === 'day' ? 0 : 1]![seen] ?? 0;
  return ((typicalAt(state, index) + gap) * state.profile.holidayShare[index]! - anchor) / state.target.spread.own;
}
