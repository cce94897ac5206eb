// Finds lasting changes of a plant's level, as the path through possible levels that explains the last weeks best.
import { indices, summarize } from '../data/statistics.js';
import type { TargetDescription } from '../features/target-description.js';
import type { Outcome, ReplayedDay } from './replay.js';
import { pinballLoss } from './scores.js';

/** The plant gives `factor` times what the model expects, and at most `ceiling`. */
export interface Level {
  factor: number;
  ceiling: number;
}

export const USUAL_LEVEL: Level = { factor: 1, ceiling: Infinity };

/** Smaller changes are left to the model and its band. */
const FACTORS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.58, 0.66, 0.74, 0.82, 1.2, 1.32, 1.46, 1.62, 1.8, 2, 2.4, 3];
const CEILING_SHARES = [0.2, 0.3, 0.4, 0.5, 0.58, 0.66, 0.74, 0.82];
/** A day's evidence for a level is the logarithm of the factor by which that level cuts its loss, up to this. */
const MOST_EVIDENCE_A_DAY = 1;
/** The evidence that leaving the usual level takes: to look closer, and to be sure. Other steps take a share of it. */
export const EVIDENCE = { suspected: 1.5, lasting: 2.4 };
const FURTHER_STEP_SHARE = 0.4;
/** The loss of a band that is right is about this share of its width. */
const LOSS_PER_WIDTH = 0.3;
/** A day for which the model expects less than this share of the mean says nothing about the level. */
const IDLE_SHARE = 0.25;
const FIT_MEMORY_DAYS = 7;

export const atLevel = (value: number, { factor, ceiling }: Level) => Math.min(ceiling, factor * value);

function lossAt(level: Level, outcomes: Outcome[]): number {
  let loss = 0;
  for (const { actual, low, median, high } of outcomes) {
    loss +=
      pinballLoss(0.1, atLevel(low, level), actual) +
      pinballLoss(0.5, atLevel(median, level), actual) +
      pinballLoss(0.9, atLevel(high, level), actual);
  }
  return loss;
}

/** One level for each day, by Viterbi's algorithm. */
export function levelPath(days: ReplayedDay[], { kind, peak, mean }: TargetDescription, evidence: number): Level[] {
  const levels = [
    USUAL_LEVEL,
    ...FACTORS.map((factor) => ({ factor, ceiling: Infinity })),
    ...(kind === 'LOAD' ? [] : CEILING_SHARES).map((share) => ({ factor: 1, ceiling: share * peak })),
  ];
  let paths = levels.map((_, at) => ({ cost: at === 0 ? 0 : Infinity, steps: [] as Level[] }));
  for (const { outcomes } of days) {
    // Errors that the model expects are no evidence.
    const expected = outcomes.reduce((sum, { low, high }) => sum + LOSS_PER_WIDTH * (high - low) + 1e-3 * peak, 0);
    const isIdle = summarize(outcomes.map(({ median }) => median)).mean < IDLE_SHARE * mean;
    const costs = levels.map((level) => (isIdle ? 0 : Math.log(lossAt(level, outcomes) + expected / 2)));
    const least = Math.min(...costs);
    const earlier = paths;
    paths = levels.map((level, to) => {
      const stepCost = (from: number) => (from === to ? 0 : evidence * (from === 0 ? 1 : FURTHER_STEP_SHARE));
      const totals = earlier.map(({ cost }, from) => cost + stepCost(from));
      const from = totals.indexOf(Math.min(...totals));
      const cost = totals[from]! + Math.min(MOST_EVIDENCE_A_DAY, costs[to]! - least);
      return { cost, steps: [...earlier[from]!.steps, level] };
    });
  }
  return paths.reduce((best, path) => (path.cost < best.cost ? path : best)).steps;
}

/** The level of these days, in finer steps and by the latest most. A ceiling is never below what they reached. */
export function fitLevel(days: ReplayedDay[], rough: Level, { kind, mean }: TargetDescription): Level {
  const reached = Math.max(...days.flatMap(({ outcomes }) => outcomes.map(({ actual }) => actual)));
  const ceilings =
    kind === 'LOAD' || rough.factor > 1 || reached < IDLE_SHARE * mean ? [Infinity] : [Infinity, reached];
  const tried = ceilings.flatMap((ceiling) =>
    indices(180).map((step) => {
      const level = { factor: 0.1 * 1.02 ** step, ceiling };
      const loss = days.reduce(
        (sum, { daysAgo, outcomes }) => sum + Math.exp(-daysAgo / FIT_MEMORY_DAYS) * lossAt(level, outcomes),
        0,
      );
      return { level, loss };
    }),
  );
  return tried.reduce((best, other) => (other.loss < best.loss ? other : best)).level;
}
