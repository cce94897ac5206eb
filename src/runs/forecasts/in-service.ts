// Models learn and forecast the whole plant. What is out of service is taken out of its history and put back here, once.
import { formatInstant } from '../../core/time.js';
import type { ForecastData, Target, TargetForecast } from '../../forecast/index.js';
import { clipSpans, periodStartMs, spanOf, type Axis } from '../../series/index.js';
import { periodsEndedBy, valuesIn, type Dataset } from './data.js';
import type { Source, SpecTarget } from './spec.js';

/** So little of a plant says nothing about the whole. */
const MIN_TELLING_SHARE = 0.05;

export interface DeratedForecast extends TargetForecast {
  /** Absent where all of the plant is in service throughout. */
  inServiceShare?: number[];
}

/** 1 in the periods that lie wholly in an outage or, with `inPart`, that touch one. */
function outageFlags({ outages = [] }: SpecTarget, axis: Axis, inPart: boolean): Float64Array {
  const flags = new Float64Array(axis.periods);
  const periodAt = (timeMs: number) => (timeMs - axis.startMs) / (periodStartMs(axis, 1) - axis.startMs);
  const [first, end] = inPart ? [Math.floor, Math.ceil] : [Math.ceil, Math.floor];
  for (const { fromMs, toMs } of clipSpans(outages, spanOf(axis)))
    flags.fill(1, first(periodAt(fromMs)), end(periodAt(toMs)));
  return flags;
}

/** A value of the capacity series holds until the next; before the first, all is in service. */
function sharesOf(target: SpecTarget, dataset: Dataset): Float64Array {
  const stated = valuesIn(dataset, 'knownAhead', target.capacitySeries);
  let share = 1;
  return Float64Array.from({ length: dataset.axis.periods }, (_, period) => {
    const capacity = stated?.[period] ?? NaN;
    return Number.isNaN(capacity) ? share : (share = Math.min(1, Math.max(0, capacity / target.capacity!)));
  });
}

function wholePlant(target: SpecTarget, dataset: Dataset): Target {
  const {
    series,
    vendorSeries,
    curtailedSeries,
    capacitySeries,
    vendorIsDerated,
    outages,
    inputs: _,
    ...site
  } = target;
  const measured = {
    ...site,
    name: series,
    values: valuesIn(dataset, 'target', series)!,
    vendorForecast: valuesIn(dataset, 'knownAhead', vendorSeries),
    curtailed: valuesIn(dataset, 'curtailed', curtailedSeries),
  };
  if (capacitySeries === undefined && !outages) return measured;
  const shares = sharesOf(target, dataset);
  const scaledUp = (value: number, period: number) => value / (shares[period]! || 1);
  const outOfService = outageFlags(target, dataset.axis, true).map((flag, period) =>
    Number(flag || shares[period]! < MIN_TELLING_SHARE),
  );
  const { values, vendorForecast } = measured;
  return {
    ...measured,
    outOfService,
    values: values.map((value, period) => (outOfService[period] ? value : scaledUp(value, period))),
    vendorForecast: vendorIsDerated
      ? vendorForecast?.map((value, period) => Math.min(site.capacity!, scaledUp(value, period)))
      : vendorForecast,
  };
}

export function toEngineData({ spec }: Source, dataset: Dataset): ForecastData {
  return {
    startMs: dataset.axis.startMs,
    stepMinutes: dataset.axis.stepMinutes,
    timeZone: spec.timeZone,
    holidays: spec.holidays,
    targets: spec.targets.map((target) => wholePlant(target, dataset)),
    knownAhead: spec.knownAheadSeries.map((name) => ({ name, values: valuesIn(dataset, 'knownAhead', name)! })),
    past: spec.pastSeries.map((name) => ({ name, values: valuesIn(dataset, 'past', name)! })),
  };
}

/** Says where a capacity series is not taken as it stands. Gaps count only from the period `from` on. */
export function capacityWarnings(target: SpecTarget, dataset: Dataset, from = dataset.axis.periods): string[] {
  const stated = valuesIn(dataset, 'knownAhead', target.capacitySeries);
  if (!stated) return [];
  const name = `The capacity in service of "${target.series}", series "${target.capacitySeries}",`;
  const at = (period: number) => formatInstant(periodStartMs(dataset.axis, period));
  const beyond = stated.findIndex((value) => value < 0 || value > target.capacity! * (1 + 1e-9));
  const gap = stated.findIndex((value, period) => period >= from && Number.isNaN(value));
  const held = gap < 0 ? NaN : Number((sharesOf(target, dataset)[gap]! * target.capacity!).toPrecision(6));
  const ground = stated.subarray(0, gap).every(Number.isNaN) ? 'the rated capacity' : 'its last value';
  return [
    ...(beyond < 0
      ? []
      : [`${name} is outside 0 to the rated ${target.capacity}, first at ${at(beyond)}; the nearest limit is taken.`]),
    ...(gap < 0 ? [] : [`${name} has no value for ${at(gap)}; the forecast takes ${ground}, ${held}.`]),
  ];
}

/** A period that is out only in part stays whole: a plan takes out those of its own periods that touch an outage. */
export function derate(forecast: TargetForecast, target: SpecTarget, dataset: Dataset, startMs: number) {
  const from = periodsEndedBy(dataset.axis, startMs);
  const [out, touched] = [false, true].map((inPart) => outageFlags(target, dataset.axis, inPart).subarray(from));
  const shares = Array.from(sharesOf(target, dataset).subarray(from), (share, t) => (out![t] ? 0 : share));
  const warnings = capacityWarnings(target, dataset, from);
  const partly = touched!.findIndex((flag, t) => flag > out![t]!);
  if (partly >= 0) {
    warnings.push(
      `An outage of "${target.series}" covers only part of the period from ${formatInstant(periodStartMs(dataset.axis, from + partly))}, ` +
        'which is forecast as in service. A plan counts on nothing in its own periods that touch the outage.',
    );
  }
  if (shares.every((share) => share === 1)) return { forecast, warnings };
  const scaled = <Value extends number | null>(values: Value[]) =>
    values.map((value, t) => (value === null ? value : shares[t]! && value * shares[t]));
  const derated: DeratedForecast = {
    ...forecast,
    mean: scaled(forecast.mean),
    quantiles: forecast.quantiles.map(({ level, values }) => ({ level, values: scaled(values) })),
    persistence: scaled(forecast.persistence),
    vendor: forecast.vendor && scaled(forecast.vendor),
    inServiceShare: shares,
  };
  return { forecast: derated, warnings };
}
