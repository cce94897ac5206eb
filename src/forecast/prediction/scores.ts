import { HOUR_MS, MINUTE_MS } from '../../core/time.js';
import type { TargetKind } from '../data/settings.js';
import type { Forecast, TargetForecast } from './types.js';
import type { Values } from '../data/types.js';

/** In the unit of the target unless named otherwise. A score is null where it is undefined. */
export interface Scores {
  /** Periods that have both a forecast and an actual. */
  count: number;
  mae: number | null;
  rmse: number | null;
  /** Mean of forecast minus actual. */
  bias: number | null;
  /** RMSE over capacity (eq. 20); without a capacity, over the largest actual. */
  nrmsePercent: number | null;
  /** Eq. 19, over the `mapeCount` periods above 5% of capacity. */
  mapePercent: number | null;
  mapeCount: number;
  /** Eq. 21. */
  r2: number | null;
  /** Mean over the forecast's quantiles. */
  pinballLoss: number | null;
  /** Share of actuals inside the 10–90% band; for PV, in daylight. */
  coveragePercent: number | null;
}

export type Baseline = 'persistence' | 'vendor';

/** The model and its baselines on the same periods: those that all of them cover. */
export interface ComparedScores {
  model: Scores;
  persistence: Scores;
  vendor: Scores | null;
  /** The model on every period, where a baseline lacks some. */
  modelOnAllPeriods?: Scores;
  /** The baselines with a lower RMSE than the model. */
  betterBaselines: Baseline[];
  losesToBaseline: boolean;
}

export interface ForecastScores extends ComparedScores {
  /** One entry for each whole number of hours from the issue time to the start of a period. */
  byLead: (ComparedScores & { leadHours: number })[];
}

/** One target's forecast and what then happened, period by period. NaN leaves a period out. */
export interface ForecastOutcome extends Pick<Forecast, 'issuedAtMs' | 'startMs' | 'stepMinutes'> {
  forecast: Omit<TargetForecast, 'name'>;
  actual: Values;
}

interface Point {
  outcome: ForecastOutcome;
  period: number;
  actual: number;
}

const TIE = 1e-4;
const MAPE_FLOOR = 0.05;
const DAYLIGHT_FLOOR = 0.001;

function average(values: number[]): number | null {
  return values.length === 0 ? null : values.reduce((sum, value) => sum + value, 0) / values.length;
}

function times(factor: number, value: number | null): number | null {
  return value === null || !Number.isFinite(factor) ? null : factor * value;
}

export function pinballLoss(level: number, forecast: number, actual: number): number {
  return Math.max(level * (actual - forecast), (level - 1) * (actual - forecast));
}

function pointScores(points: Point[], pick: 'mean' | Baseline, capacity: number): Scores {
  const pairs = points.flatMap(({ outcome, period, actual }) => {
    const forecast = outcome.forecast[pick]?.[period];
    return forecast == null || Number.isNaN(forecast) ? [] : [{ actual, error: forecast - actual }];
  });
  const meanSquare = average(pairs.map(({ error }) => error ** 2));
  const rmse = meanSquare === null ? null : Math.sqrt(meanSquare);
  const meanActual = average(pairs.map(({ actual }) => actual)) ?? 0;
  const varies = pairs.some(({ actual }) => actual !== pairs[0]!.actual);
  const variance = average(pairs.map(({ actual }) => (actual - meanActual) ** 2));
  const large = pairs.filter(({ actual }) => Math.abs(actual) > MAPE_FLOOR * capacity);
  return {
    count: pairs.length,
    mae: average(pairs.map(({ error }) => Math.abs(error))),
    rmse,
    bias: average(pairs.map(({ error }) => error)),
    nrmsePercent: times(100 / capacity, rmse),
    mapePercent: times(100, average(large.map(({ error, actual }) => Math.abs(error / actual)))),
    mapeCount: large.length,
    r2: varies && meanSquare !== null && variance ? 1 - meanSquare / variance : null,
    pinballLoss: null,
    coveragePercent: null,
  };
}

function quantileScores(points: Point[], kind: TargetKind, capacity: number) {
  const losses: number[] = [];
  const covered: number[] = [];
  for (const { outcome, period, actual } of points) {
    const { quantiles } = outcome.forecast;
    const loss = average(quantiles.map(({ level, values }) => pinballLoss(level, values[period]!, actual)));
    if (loss !== null) losses.push(loss);
    const [low, high] = [0.1, 0.9].map((wanted) => quantiles.find(({ level }) => level === wanted)?.values[period]);
    if (low === undefined || high === undefined) continue;
    if (kind === 'PV' && Math.max(high, actual) <= DAYLIGHT_FLOOR * capacity) continue;
    covered.push(actual >= low && actual <= high ? 100 : 0);
  }
  return { pinballLoss: average(losses), coveragePercent: average(covered) };
}

const covers = (baseline: Baseline, { outcome, period }: Point) =>
  Number.isFinite(outcome.forecast[baseline]?.[period]);

/** A baseline that would leave no period to compare is left out, and has no scores. */
function commonPeriods(points: Point[]): { common: Point[]; compared: Baseline[] } {
  let common = points;
  const compared = (['persistence', 'vendor'] as const).filter((baseline) => {
    const covered = common.filter((point) => covers(baseline, point));
    if (covered.length > 0) common = covered;
    return covered.length > 0;
  });
  return { common, compared };
}

/** Scores one target's forecasts beside persistence and the vendor, overall and by lead time. */
export function scoreForecasts(
  outcomes: readonly ForecastOutcome[],
  target: { kind: TargetKind; capacity?: number | null },
): ForecastScores {
  const byLead = new Map<number, Point[]>();
  for (const outcome of outcomes) {
    for (let period = 0; period < outcome.forecast.mean.length; period++) {
      const actual = outcome.actual[period] ?? NaN;
      if (!Number.isFinite(actual)) continue;
      const leadMs = outcome.startMs + period * outcome.stepMinutes * MINUTE_MS - outcome.issuedAtMs;
      const leadHours = Math.floor(leadMs / HOUR_MS);
      if (!byLead.has(leadHours)) byLead.set(leadHours, []);
      byLead.get(leadHours)!.push({ outcome, period, actual });
    }
  }
  const all = [...byLead.values()].flat();
  const capacity = target.capacity ?? all.reduce((largest, { actual }) => Math.max(largest, Math.abs(actual)), 0);
  const hasVendor = outcomes.some(({ forecast }) => forecast.vendor);
  const ofModel = (points: Point[]) => ({
    ...pointScores(points, 'mean', capacity),
    ...quantileScores(points, target.kind, capacity),
  });
  const compare = (points: Point[]): ComparedScores => {
    const { common, compared } = commonPeriods(points);
    const model = ofModel(common);
    const baselines = {
      persistence: pointScores(common, 'persistence', capacity),
      vendor: pointScores(common, 'vendor', capacity),
    };
    const betterBaselines = compared.filter((baseline) => baselines[baseline].rmse! < (1 - TIE) * model.rmse!);
    return {
      model,
      persistence: baselines.persistence,
      vendor: hasVendor ? baselines.vendor : null,
      ...(common.length < points.length && { modelOnAllPeriods: ofModel(points) }),
      betterBaselines,
      losesToBaseline: betterBaselines.length > 0,
    };
  };
  return {
    ...compare(all),
    byLead: [...byLead].sort(([a], [b]) => a - b).map(([leadHours, points]) => ({ leadHours, ...compare(points) })),
  };
}
