// What a desk knows at the gate: the product's forecasts, and trajectories drawn from them as a run draws them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addDays, dayBounds } from '../../../dist/core/days.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../dist/core/time.js';
import { drawTrajectories, estimateDependence } from '../../../dist/dispatch/index.js';
import { forecast, trainModel } from '../../../dist/forecast/index.js';
import { QUICK_SETTINGS } from '../../forecast/support.js';

const QUANTILES = [0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99];
const ERROR_DAYS = 60;

/** Each day from the first to the last, with its place on the data's axis. */
export function daysOf({ startMs, stepMinutes, timeZone }, firstDay, lastDay) {
  const days = [];
  for (let day = firstDay; day <= lastDay; day = addDays(day, 1)) {
    const bounds = dayBounds(day, timeZone);
    const [first, end] = [bounds.startMs, bounds.endMs].map((ms) => (ms - startMs) / (stepMinutes * MINUTE_MS));
    days.push({ day, startMs: bounds.startMs, first, periods: end - first });
  }
  return days;
}

async function cached(folder, name, compute) {
  const file = folder && join(folder, `${name}.json`);
  if (file && existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const value = await compute();
  if (file) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, JSON.stringify(value));
  }
  return value;
}

/**
 * Trains once on what was known at the first gate, and forecasts each day from the target up to `leadHours` before it.
 * Later values are cut off here, so that no result rests on the forecaster's own care.
 */
export async function forecastSeries(axis, days, { target, knownAhead, leadHours, settings }, { cache, quick, seed }) {
  const perHour = 60 / axis.stepMinutes;
  const knownAtGate = ({ first }) => target.values.slice(0, first - leadHours * perHour);
  const dataAt = (day) => ({ ...axis, knownAhead, targets: [{ ...target, values: knownAtGate(day) }] });
  const name = [target.name, days[0].day, days.length, seed, quick ? 'quick' : 'full'].join('_');
  const forecasts = await cached(cache, name, async () => {
    const chosen = { ...(quick && QUICK_SETTINGS), ...settings };
    const { model } = await trainModel({ data: dataAt(days[0]), leadHours, settings: chosen, seed });
    const issued = {};
    for (const day of days) {
      const period = { issuedAtMs: day.startMs - leadHours * HOUR_MS, startMs: day.startMs, periods: day.periods };
      const [{ mean, quantiles }] = (await forecast({ model, data: dataAt(day), quantiles: QUANTILES, ...period }))
        .targets;
      issued[day.day] = { mean, quantiles };
    }
    return issued;
  });
  const lag = ((target.kind === 'LOAD' ? 7 : 1) * DAY_MS * perHour) / HOUR_MS;
  const errors = target.values.map((value, t) => value - (target.vendorForecast?.[t] ?? target.values[t - lag]));
  return {
    forecastOn: ({ day }) => forecasts[day],
    actualOn: ({ first, periods }) => Array.from(target.values.subarray(first, first + periods)),
    /** All series end at the same period, so that their errors are paired in time. */
    errorsBefore: ({ first }) => errors.subarray(first - (ERROR_DAYS + 1) * 24 * perHour, first - 24 * perHour),
  };
}

export const scaled = (values, { scale = 1, offset = 0, maxMw = Infinity }) =>
  values.map((value) => Math.min(maxMw, scale * value + offset));

/** `uses` say which field of which asset follows which series. Each period is split into `parts`. */
export function drawDay(uses, day, { stepMinutes, count, seed, parts = 1 }) {
  const sources = [...new Set(uses.map(({ series }) => series))];
  const dependence = estimateDependence(
    sources.map((series) => series.errorsBefore(day)),
    stepMinutes,
  );
  const profiles = uses.map((use) => ({
    ...use,
    source: sources.indexOf(use.series),
    quantiles: use.series
      .forecastOn(day)
      .quantiles.map(({ level, values }) => ({ level, values: split(scaled(values, use), parts) })),
  }));
  const overTime = dependence.overTime.map((kept) => kept ** (1 / parts));
  return drawTrajectories(profiles, { ...dependence, overTime }, { periods: day.periods * parts, count, seed });
}

export const split = (values, parts) => values.flatMap((value) => Array(parts).fill(value));
