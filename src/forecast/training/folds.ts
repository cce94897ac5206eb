import { clamp } from '../../core/numbers.js';
import type { Axis } from '../data/axis.js';
import type { CheckedTrainingRequest } from '../data/requests.js';
import type { Task } from '../prediction/fitted-quantiles.js';
import type { TrainingSet } from './training-set.js';

/** A typical forecast, in periods. */
export interface Reach {
  lead: number;
  horizon: number;
}

export function reachOf({ leadHours, horizonHours }: CheckedTrainingRequest, { perHour }: Axis): Reach {
  return { lead: Math.round(leadHours * perHour), horizon: Math.max(1, Math.round(horizonHours * perHour)) };
}

export const FOLD_COUNT = 8;
const MAX_TASKS_A_FOLD = 400;

/**
 * The history in blocks of up to a week, dealt from the newest backwards into folds. Each network holds out one fold,
 * so validation covers every season, and an ensemble still learns from every period.
 */
export class Folds {
  private readonly block: number;

  constructor(private readonly set: TrainingSet) {
    const { length, perDay } = set.axis;
    this.block = clamp(Math.floor(length / perDay / (3 * FOLD_COUNT)), 1, 7) * perDay;
  }

  of(index: number): number {
    return Math.floor((this.set.axis.length - 1 - index) / this.block) % FOLD_COUNT;
  }

  /** Forecasts that cover a fold. One that is longer than a block is scored in parts, each at its own lead. */
  tasks(fold: number, { lead, horizon }: Reach): Task[] {
    const { block, set } = this;
    const periods = Math.min(horizon, block);
    const spans: Omit<Task, 'target'>[] = [];
    for (let end = set.axis.length - fold * block; end > 0; end -= FOLD_COUNT * block) {
      for (let start = end - periods; start >= end - block; start -= periods) {
        const part = (spans.length + fold) % Math.floor(horizon / periods);
        spans.push({ issue: start - lead - part * periods, start, periods });
      }
    }
    // An irrational stride thins them out without favouring a time of day.
    const kept = spans.filter((_, at) => (at * Math.SQRT2) % 1 < MAX_TASKS_A_FOLD / spans.length);
    return set.states.flatMap((_, target) =>
      kept.filter(({ issue }) => issue >= set.firstIssue[target]!).map((span) => ({ ...span, target })),
    );
  }
}
