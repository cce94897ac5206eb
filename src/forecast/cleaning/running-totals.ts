import { summarize } from '../data/statistics.js';

const MIN_RESETS = 5;
const MIN_RISES_A_DAY = 3;
/** Of the peak: changes up to this are rounding. */
const ROUNDING = 1e-3;

/** Whether an input adds up over the day, as weather models publish radiation and rain, and then starts again. */
export function addsUpDaily(values: Float64Array, perDay: number): boolean {
  const { min, peak } = summarize(values);
  const falls: number[] = [];
  let rises = 0;
  for (let index = 1; index < values.length; index++) {
    const change = values[index]! - values[index - 1]!;
    if (change > ROUNDING * peak) rises++;
    if (change < -ROUNDING * peak) falls.push(index);
  }
  if (min < -ROUNDING * peak || falls.length < MIN_RESETS || rises < MIN_RISES_A_DAY * falls.length) return false;
  const byTime = new Float64Array(perDay);
  for (const index of falls) byTime[index % perDay]!++;
  // A reset by the local clock comes at two times of the day.
  const onTime = byTime.sort().at(-1)! + byTime.at(-2)!;
  const resets = falls.filter((index) => values[index]! < values[index - 1]! / 2);
  // A column that counts the hours ends every day on the same total.
  const totals = summarize(falls.map((index) => values[index - 1]!));
  return onTime >= 0.9 * falls.length && resets.length >= 0.7 * falls.length && totals.deviation > 0.02 * totals.mean;
}
