import { UserError, userError } from '../../core/errors.js';
import { formatInstant, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import { parseInput } from '../../core/validation.js';
import { forecast } from '../prediction/forecast.js';
import { trainingRequestSchema } from '../data/requests.js';
import { scoreBacktest } from './score-backtest.js';
import { trainModel } from './train.js';
import type { Backtest, BacktestRequest, ProgressListener } from './types.js';
import type { Forecast } from '../prediction/types.js';
import type { ForecastData, Values } from '../data/types.js';

const TRAINING_SHARE = 0.8;

/** Training stops at the targets' last value, so the inputs need no cutting. */
function knownBefore(data: ForecastData, timeMs: number): ForecastData {
  const length = Math.max(0, Math.floor((timeMs - data.startMs) / (data.stepMinutes * MINUTE_MS)));
  const cut = (values: Values) => Float64Array.from(values, (value) => value ?? NaN).subarray(0, length);
  return { ...data, targets: data.targets.map((target) => ({ ...target, values: cut(target.values) })) };
}

export async function backtest(request: BacktestRequest, onProgress: ProgressListener = () => {}): Promise<Backtest> {
  const { data, leadHours, horizonHours } = parseInput(trainingRequestSchema, request);
  const { fromMs, toMs, quantiles } = request;
  const stepMs = data.stepMinutes * MINUTE_MS;
  const [leadMs, periods] = [leadHours * HOUR_MS, Math.max(1, Math.round((horizonHours * HOUR_MS) / stepMs))];
  if (!(toMs - fromMs >= stepMs))
    throw userError('INVALID_INPUT', 'A backtest must cover at least one period.', 'toMs');
  const { model, report } = await trainModel(
    { ...request, data: knownBefore(data, fromMs - leadMs) },
    (fraction, stage) => onProgress(TRAINING_SHARE * fraction, stage),
  );

  const forecasts: Forecast[] = [];
  const refusals: { startMs: number; error: UserError }[] = [];
  for (let startMs = fromMs; startMs + stepMs <= toMs; startMs += periods * stepMs) {
    onProgress(TRAINING_SHARE + ((1 - TRAINING_SHARE) * (startMs - fromMs)) / (toMs - fromMs), formatInstant(startMs));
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

  const { targets, cleaningOff } = model.description;
  const scored = targets.map(({ name: target }, at) => {
    const own = forecasts.map((issued) => ({ ...issued, forecast: issued.targets[at]! }));
    return { target, ...scoreBacktest({ data, target, forecasts: own, cleaningOff }) };
  });
  return {
    report,
    forecasts,
    scores: scored.map(({ target, scores }) => ({ target, ...scores })),
    cleanedScores: scored.map(({ target, cleanedScores }) => ({ target, ...cleanedScores })),
    warnings: [...warnings, ...scored.flatMap((target) => target.warnings)],
  };
}
