import { UserError, userError } from '../../core/errors.js';
import { DAY_MS, formatInstant, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import { parseInput } from '../../core/validation.js';
import { reviewWarnings } from '../prediction/adapt.js';
import { forecast } from '../prediction/forecast.js';
import { trainingRequestSchema } from '../data/requests.js';
import { scoreBacktest } from './score-backtest.js';
import { trainModel } from './train.js';
import type { Backtest, BacktestRequest, ProgressListener, TrainingReport } from './types.js';
import type { Forecast, ForecastModel } from '../prediction/types.js';
import type { ForecastData, Values } from '../data/types.js';

const TRAINING_SHARE = 0.7;
/** A finding is told again only after this many forecasts without it. */
const QUIET_FORECASTS = 7;

/** Training stops at the targets' last value, so the inputs need no cutting. */
function knownBefore(data: ForecastData, timeMs: number): ForecastData {
  const length = Math.max(0, Math.floor((timeMs - data.startMs) / (data.stepMinutes * MINUTE_MS)));
  const cut = (values: Values) => Float64Array.from(values, (value) => value ?? NaN).subarray(0, length);
  return { ...data, targets: data.targets.map((target) => ({ ...target, values: cut(target.values) })) };
}

/** Each change of level, and each time that a model begins to lose, as the first forecast to notice it told it. */
function firstFindings(forecasts: Forecast[]): string[] {
  return forecasts.flatMap(({ targets, issuedAtMs }, day) =>
    targets.flatMap(({ name, review }, at) => {
      if (!review) return [];
      const earlier = forecasts
        .slice(Math.max(0, day - QUIET_FORECASTS), day)
        .map((other) => other.targets[at]!.review);
      const fresh = {
        levelChange: earlier.some((other) => other?.levelChange) ? null : review.levelChange,
        losesTo: earlier.some((other) => other?.losesTo.length) ? [] : review.losesTo,
      };
      return reviewWarnings(name, fresh).map((warning) => `At ${formatInstant(issuedAtMs)}: ${warning}`);
    }),
  );
}

export async function backtest(request: BacktestRequest, onProgress: ProgressListener = () => {}): Promise<Backtest> {
  const { data, leadHours, horizonHours } = parseInput(trainingRequestSchema, request);
  const { fromMs, toMs, quantiles, retrainDays = Infinity } = request;
  const stepMs = data.stepMinutes * MINUTE_MS;
  const [leadMs, periods] = [leadHours * HOUR_MS, Math.max(1, Math.round((horizonHours * HOUR_MS) / stepMs))];
  if (!(toMs - fromMs >= stepMs))
    throw userError('INVALID_INPUT', 'A backtest must cover at least one period.', 'toMs');
  if (!(retrainDays > 0)) throw userError('INVALID_INPUT', 'retrainDays must be above 0.', 'retrainDays');
  const horizonMs = periods * stepMs;
  const servesMs = Math.ceil((retrainDays * DAY_MS) / horizonMs) * horizonMs;

  const forecasts: Forecast[] = [];
  const reports: TrainingReport[] = [];
  const refusals: { startMs: number; error: UserError }[] = [];
  let model!: ForecastModel;
  let turnMs = fromMs;
  for (let startMs = fromMs; startMs + stepMs <= toMs; startMs += horizonMs) {
    const trains = startMs === fromMs || startMs - turnMs >= servesMs;
    if (trains) turnMs = startMs;
    const turnLengthMs = Math.min(servesMs, toMs - turnMs);
    const progress = (share: number, stage: string) =>
      onProgress((turnMs - fromMs + share * turnLengthMs) / (toMs - fromMs), stage);
    if (trains) {
      const known = { ...request, data: knownBefore(data, startMs - leadMs) };
      const trained = await trainModel(known, (fraction, stage) => progress(TRAINING_SHARE * fraction, stage));
      model = trained.model;
      reports.push(trained.report);
    }
    progress(TRAINING_SHARE + ((1 - TRAINING_SHARE) * (startMs - turnMs)) / turnLengthMs, formatInstant(startMs));
    const period = {
      issuedAtMs: startMs - leadMs,
      startMs,
      periods: Math.min(periods, Math.floor((toMs - startMs) / stepMs)),
    };
    try {
      forecasts.push(await forecast({ model, data, quantiles, ...period }));
    } catch (error) {
      if (!(error instanceof UserError && error.code === 'MISSING_DATA')) throw error;
      refusals.push({ startMs, error });
    }
  }
  if (forecasts.length === 0) throw refusals[0]!.error;

  const warnings = refusals
    .slice(0, 1)
    .map(
      ({ startMs, error }) =>
        `${refusals.length} forecasts could not be made and are not scored, the first for ${formatInstant(startMs)}: ${error.message}`,
    );
  const warned = forecasts.filter((issued) => issued.warnings.length > 0);
  if (warned[0])
    warnings.push(
      `${warned.length} of ${forecasts.length} forecasts drew warnings, the first: ${warned[0].warnings[0]}`,
    );

  warnings.push(...firstFindings(forecasts));

  const { targets, cleaningOff } = model.description;
  const scored = targets.map(({ name: target }, at) => {
    const own = forecasts.map((issued) => ({ ...issued, forecast: issued.targets[at]! }));
    return { target, ...scoreBacktest({ data, target, forecasts: own, cleaningOff }) };
  });
  return {
    report: reports[0]!,
    laterReports: reports.slice(1),
    forecasts,
    scores: scored.map(({ target, scores }) => ({ target, ...scores })),
    cleanedScores: scored.map(({ target, cleanedScores }) => ({ target, ...cleanedScores })),
    warnings: [...warnings, ...scored.flatMap((target) => target.warnings)],
  };
}
