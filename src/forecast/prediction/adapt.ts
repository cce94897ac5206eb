// A network's forecast of one target, adapted to how the network has fared in the last weeks.
import { formatInstant } from '../../core/time.js';
import { summarize } from '../data/statistics.js';
import type { TargetState } from '../features/target-state.js';
import type { FittedQuantiles, Task } from './fitted-quantiles.js';
import { atLevel, EVIDENCE, fitLevel, levelPath, USUAL_LEVEL, type Level } from './levels.js';
import type { LinearForecasts } from './linear-expert.js';
import { outcomeOf, outcomesOf, replayTasks, type ReplayedDay } from './replay.js';
import { bandFactor, combined, combinedDay, linearWeight, winningBaselines } from './review.js';
import type { ForecastReview } from './types.js';

export interface Subject {
  state: TargetState;
  task: Task;
  /** The network's forecasts if the target had this history. `quickly` reads each period in one window only. */
  predict: (state: TargetState, tasks: Task[], quickly: boolean) => FittedQuantiles[];
  /** 1 in the periods that have every input known ahead. */
  hasInputs: Uint8Array;
  readsWeather: boolean;
  trainedToMs: number;
  linear?: LinearForecasts;
}

interface Followed {
  /** With the history as it would have been at the usual level. */
  state: TargetState;
  days: ReplayedDay[];
  level: Level;
  change: ForecastReview['levelChange'];
}

/** No replayed forecast sees a period from `blindFrom` on. */
function replay(subject: Subject, state: TargetState, blindFrom = Infinity): ReplayedDay[] {
  const days = replayTasks(subject.task, subject.state);
  const tasks = days.map(({ task }) => ({ ...task, issue: Math.min(task.issue, blindFrom) }));
  const fitted = subject.predict(state, tasks, true);
  return days
    .map((day, at) => ({ ...day, outcomes: outcomesOf(subject.state, day.task, fitted[at]!, subject.hasInputs) }))
    .filter(({ outcomes }) => outcomes.length > 0);
}

function dayAtLevel(day: ReplayedDay, level: Level): ReplayedDay {
  const moved = (fitted: Float64Array) => fitted.map((value) => atLevel(value, level));
  return { ...day, outcomes: day.outcomes.map(({ index, actual, fitted }) => outcomeOf(index, actual, moved(fitted))) };
}

function followLevel(subject: Subject): Followed {
  const { state } = subject;
  const { target, axis } = state;
  const unchanged = { state, days: replay(subject, state), level: USUAL_LEVEL, change: null };
  // A share of a value that can be negative means nothing; such models follow the level through the last days.
  if (target.signed) return unchanged;
  const suspect = levelPath(unchanged.days, target, EVIDENCE.suspected).findIndex((level) => level !== USUAL_LEVEL);
  if (suspect < 0) return unchanged;

  // A network that reads the last days follows a change in part, which would hide its size. But without a weather
  // forecast only those days tell it the season.
  const knowsSeason = target.kind === 'LOAD' || target.hasVendorForecast || subject.readsWeather;
  const blind = knowsSeason ? replay(subject, state, unchanged.days[suspect]!.task.issue) : unchanged.days;
  const path = levelPath(blind, target, EVIDENCE.lasting);
  if (path.every((level) => level === USUAL_LEVEL)) return unchanged;
  const factors = new Float64Array(axis.length).fill(1);
  blind.forEach(({ task }, day) => factors.fill(path[day]!.factor, task.start));
  const usual = state.dividedBy(factors);
  const seeing = replay(subject, usual);
  const fitted = new Map(
    [...new Set(path)].map((step) => {
      const own = seeing.filter((_, at) => path[at] === step);
      return [step, step === USUAL_LEVEL ? step : fitLevel(own, step, target)];
    }),
  );
  const level = fitted.get(path.at(-1)!)!;
  const days = seeing.map((day, at) => dayAtLevel(day, fitted.get(path[at]!)!));
  if (level === USUAL_LEVEL) return { state: usual, days, level, change: null };

  const since = path.lastIndexOf(USUAL_LEVEL) + 1;
  const ceiling = Number.isFinite(level.ceiling) ? level.ceiling : null;
  const change = { sinceMs: axis.timeMs(blind[since]!.task.start), factor: level.factor, ceiling };
  return { state: usual, days, level, change };
}

export function adapt(subject: Subject): { fitted: FittedQuantiles; ceiling: number; review: ForecastReview } {
  const { task, linear, trainedToMs } = subject;
  const { state, days, level, change } = followLevel(subject);
  // On days that it has learned from, a network looks better than it is.
  let unseen = days.filter((day) => state.axis.timeMs(day.task.start) >= trainedToMs);
  let fitted: FittedQuantiles = subject
    .predict(state, [task], false)[0]!
    .map((row) => row.map((value) => atLevel(value, level)));
  let weight: number | null = null;
  // The expert knows nothing of a change of level.
  if (linear && !change && summarize(linear.map(([value]) => value ?? NaN)).count > 0) {
    const learned = (weight = linearWeight(unseen, linear));
    unseen = unseen.map((day) => combinedDay(day, linear, learned));
    fitted = fitted.map((quantiles, period) => combined(quantiles, linear[period]![0], learned));
  }
  const atOwnLeads = unseen.map((day) => ({
    ...day,
    outcomes: day.outcomes.filter(({ index }) => index - day.task.start < task.periods),
  }));
  const review = {
    days: unseen.length,
    levelChange: change,
    bandFactor: bandFactor(subject.state, atOwnLeads),
    linearWeight: weight,
    losesTo: winningBaselines(subject.state, unseen),
  };
  return { fitted, ceiling: level.ceiling, review };
}

export function reviewWarnings(
  name: string,
  { levelChange, losesTo }: Pick<ForecastReview, 'levelChange' | 'losesTo'>,
): string[] {
  const warnings = losesTo.map(
    (baseline) =>
      `The model of "${name}" has begun to lose to ${baseline === 'vendor' ? "the vendor's forecast" : baseline}. Train it again.`,
  );
  if (!levelChange) return warnings;
  const { sinceMs, factor, ceiling } = levelChange;
  const limit = ceiling === null ? '' : `, and at most at ${Number(ceiling.toPrecision(4))}`;
  return [
    `The level of "${name}" has changed: since ${formatInstant(sinceMs)} or earlier it has run at ${Math.round(100 * factor)}% ` +
      `of what the model expects${limit}. The forecast follows that; check the plant and its meter.`,
    ...warnings,
  ];
}
