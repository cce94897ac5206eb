// Forecasts for a series that has too little history for a model of its own.
import { clamp } from '../../core/numbers.js';
import { Observations } from '../cleaning/observations.js';
import { Axis } from '../data/axis.js';
import { dataWindow } from '../data/data-window.js';
import { indices, summarize } from '../data/statistics.js';
import type { Input, Target } from '../data/types.js';
import { logit } from '../models/quantiles.js';
import { forecast } from '../prediction/forecast.js';
import type { Forecast, TargetForecast } from '../prediction/types.js';
import type { StandInRequest } from './types.js';

/** No error of such a forecast has been seen yet, so its band is a guess. */
const BORROWED_BAND_FACTOR = 2;
const PLAIN_DEVIATION_SHARE = 0.25;

interface Newcomer {
  target: Target;
  axis: Axis;
  start: number;
  values: Float64Array;
  vendor: Float64Array | null;
}

/** For each period, the mean of the values at its time of day; NaN where there is none. */
function meanByTimeOfDay(values: Float64Array, { perDay }: Axis): Float64Array {
  const means = indices(perDay).map((slot) => {
    const { count, mean } = summarize(values.filter((_, index) => index % perDay === slot));
    return count === 0 ? NaN : mean;
  });
  return values.map((_, index) => means[index % perDay]!);
}

/** The lender's model, on the lender's history brought to the newcomer's size and, for a load, to the shape of its day. */
async function borrowed(request: StandInRequest, own: Newcomer): Promise<Pick<TargetForecast, 'mean' | 'quantiles'>> {
  const { model, data, factor, takesOwnInputs } = request.lender!;
  const { axis, target } = own;
  const lent = data.targets[0]!;
  const theirs = axis.take(lent.values, data.startMs);
  const scaled = own.values.map((value) => value / factor);
  const gap = meanByTimeOfDay(
    scaled.map((value, index) => value - theirs[index]!),
    axis,
  );
  const values = scaled.map((value, index) =>
    Number.isNaN(value) ? theirs[index]! + (target.kind === 'LOAD' ? gap[index]! || 0 : 0) : value,
  );
  const onAxis = (input: Input) => ({ ...input, values: axis.take(input.values, data.startMs) });
  const withOwn = (inputs: Input[] = [], ofNewcomer: Input[] = []) =>
    inputs.map(onAxis).map(({ name, values }, at) => {
      const mine = axis.take(takesOwnInputs ? ofNewcomer[at]!.values : undefined, data.startMs);
      return { name, values: mine.map((value, index) => (Number.isNaN(value) ? values[index]! : value)) };
    });
  const vendorForecast = lent.vendorForecast && axis.take(lent.vendorForecast, data.startMs);
  const { targets } = await forecast({
    ...request,
    model,
    review: false,
    quantiles: [...request.quantiles, 0.5],
    data: {
      ...data,
      startMs: axis.startMs,
      targets: [{ name: lent.name, kind: lent.kind, values, vendorForecast }],
      knownAhead: withOwn(data.knownAhead, request.data.knownAhead),
      past: withOwn(data.past, request.data.past),
    },
  });
  const { mean, quantiles } = targets[0]!;
  const at = (level: number) => quantiles.find((quantile) => quantile.level === level)!.values;
  const median = at(0.5);
  return {
    mean: mean.map((value) => factor * value),
    quantiles: request.quantiles.map((level) => ({
      level,
      values: at(level).map((value, t) => factor * (median[t]! + BORROWED_BAND_FACTOR * (value - median[t]!))),
    })),
  };
}

/** The vendor's forecast; else the mean of its own values, by time of day unless it is wind; else zero. */
function plain({ quantiles }: StandInRequest, { target: { kind }, axis, start, values, vendor }: Newcomer) {
  const level = kind === 'PV' ? 0 : summarize(values).mean;
  const usual = meanByTimeOfDay(values, axis).map((mean) => (kind === 'WIND' || Number.isNaN(mean) ? level : mean));
  const expected = usual.map((value, index) => (Number.isNaN(vendor?.[index] ?? NaN) ? value : vendor![index]!));
  const errors = summarize(values.map((value, index) => value - expected[index]!));
  const mean = [...expected.subarray(start)];
  const deviationAt = (value: number) =>
    Math.max(PLAIN_DEVIATION_SHARE * Math.abs(value), kind === 'PV' && value <= 0 ? 0 : errors.deviation);
  return {
    mean,
    quantiles: quantiles.map((level) => ({
      level,
      values: mean.map((value) => value + (deviationAt(value) * logit(level) * Math.sqrt(3)) / Math.PI),
    })),
  };
}

export async function standInForecast(request: StandInRequest): Promise<Forecast> {
  const { data, issuedAtMs, startMs, periods } = request;
  const target = data.targets[0]!;
  const { fromMs, toMs } = dataWindow(data, request);
  const axis = Axis.between(fromMs, toMs, data);
  const start = axis.length - periods;
  const issue = Math.min(start, Math.floor((issuedAtMs - fromMs) / axis.stepMs));
  const warnings: string[] = [];
  const observations = new Observations(
    data,
    axis,
    issue,
    { off: request.cleaningOff ?? [], keepsReal: true },
    warnings,
  );
  const { cleaned: values, vendor } = observations.target({ ...target, capacity: target.capacity ?? null });
  const own = { target, axis, start, values, vendor };
  const { mean, quantiles } = request.lender ? await borrowed(request, own) : plain(request, own);
  const mayFeedIn = target.kind === 'LOAD' && [...values, ...mean].some((value) => value < 0);
  const possible = (values: number[]) =>
    values.map((value) => clamp(value, mayFeedIn ? -Infinity : 0, target.capacity ?? Infinity));
  const issued: TargetForecast = {
    name: target.name,
    mean: possible(mean),
    quantiles: quantiles.map(({ level, values }) => ({ level, values: possible(values) })),
    persistence: mean.map(() => null),
    vendor: vendor && Array.from(vendor.subarray(start), (value) => (Number.isNaN(value) ? null : value)),
  };
  return { issuedAtMs, startMs, stepMinutes: data.stepMinutes, targets: [issued], warnings };
}
