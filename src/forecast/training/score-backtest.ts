import { Observations } from '../cleaning/observations.js';
import { Axis } from '../data/axis.js';
import { dataWindow } from '../data/data-window.js';
import type { CleaningRule } from '../data/settings.js';
import type { ForecastData } from '../data/types.js';
import { scoreForecasts, type ForecastOutcome, type ForecastScores } from '../prediction/scores.js';

export interface ScoringRequest {
  /** What happened, and the weeks before, which show what recurs. */
  data: ForecastData;
  target: string;
  /** In order of time. */
  forecasts: Omit<ForecastOutcome, 'actual'>[];
  cleaningOff?: readonly CleaningRule[];
}

export interface BacktestScores {
  /** On the periods that have an actual, and a value of each baseline. */
  scores: ForecastScores;
  /** On those that cleaning keeps. */
  cleanedScores: ForecastScores;
  warnings: string[];
}

/** The span of data that scoring reads. */
export function scoringWindow(forecasts: ScoringRequest['forecasts']): { fromMs: number; toMs: number } {
  const windows = forecasts.map((issued) => dataWindow(issued, { ...issued, periods: issued.forecast.mean.length }));
  return { fromMs: windows[0]!.fromMs, toMs: windows.reduce((latest, { toMs }) => Math.max(latest, toMs), -Infinity) };
}

export function scoreBacktest({ data, target: name, forecasts, cleaningOff = [] }: ScoringRequest): BacktestScores {
  const { fromMs, toMs } = scoringWindow(forecasts);
  const axis = Axis.between(fromMs, toMs, data);
  const target = data.targets.find((target) => target.name === name)!;
  const observations = new Observations(data, axis, axis.length, { off: cleaningOff, keepsReal: true }, []);
  const { measured, cleaned } = observations.target({ ...target, capacity: target.capacity ?? null });
  const [scores, cleanedScores] = [measured, cleaned].map((values) =>
    scoreForecasts(
      forecasts.map((issued) => ({ ...issued, actual: values.subarray((issued.startMs - fromMs) / axis.stepMs) })),
      target,
    ),
  ) as [ForecastScores, ForecastScores];

  const given = axis.take(target.values, data.startMs);
  const first = (forecasts[0]!.startMs - fromMs) / axis.stepMs;
  const unscored = given.filter(
    (value, at) => at >= first && !Number.isNaN(value) && Number.isNaN(measured[at]),
  ).length;
  const countOf = ({ model, modelOnAllPeriods = model }: ForecastScores) => modelOnAllPeriods.count;
  const doubted = countOf(scores) - countOf(cleanedScores);
  const uncompared = countOf(scores) - scores.model.count;
  const findings: [number, string][] = [
    [
      unscored,
      `${unscored} of the periods of "${name}" were curtailed or hold a mark for "no value", and are not scored.`,
    ],
    [
      uncompared,
      `A baseline of "${name}" lacks ${uncompared} of the ${countOf(scores)} periods, so the model and its baselines are all scored without those.`,
    ],
    [doubted, `Cleaning doubts ${doubted} of the scored values of "${name}"; the cleaned scores leave them out.`],
  ];
  return { scores, cleanedScores, warnings: findings.filter(([count]) => count > 0).map(([, warning]) => warning) };
}
