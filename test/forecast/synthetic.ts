// Synthetic hourly series whose laws are known, so that tests can say what a model should find.
import { randomNormal, seededRandom } from '../../src/core/random.js';
import { HOUR_MS } from '../../src/core/time.js';
import { forecast, trainModel } from '../../src/forecast/index.js';

export const START_MS = Date.UTC(2024, 0, 1);
export const TINY = { units: 4, epochs: 2, ensembleSize: 1 };

export const hourMs = (hour) => START_MS + hour * HOUR_MS;
export const hours = (days, value) => Array.from({ length: days * 24 }, (_, hour) => value(hour));
export const rmse = (forecasts, actuals) =>
  Math.sqrt(forecasts.reduce((sum, value, at) => sum + (value - actuals[at]) ** 2, 0) / forecasts.length);

/** Noise of deviation 1 that keeps this share of itself from one hour to the next. */
export function drift(days, seed, memory = 0.9) {
  const random = seededRandom(seed);
  let value = 0;
  return hours(days, () => (value = memory * value + Math.sqrt(1 - memory ** 2) * randomNormal(random)));
}

/** A farm of 100 MW: an S-shaped curve of the wind speed, plus a slow error of 5 MW. */
export function windFarm(days, seed = 1) {
  const [u, v] = [0, 1].map((part) => drift(days, 10 * seed + part).map((value) => 6 * value));
  const error = drift(days, 10 * seed + 2);
  const curve = hours(days, (hour) => 10 + 80 / (1 + Math.exp((8 - Math.hypot(u[hour], v[hour])) / 2)));
  return { u, v, curve, power: curve.map((value, hour) => Math.min(100, Math.max(0, value + 5 * error[hour]))) };
}

/** A plant of 50 MW with output in the hours from 07:00 to 16:00 UTC. */
export function pvPlant(days) {
  const clouds = drift(days, 7);
  const sun = (hour) => (hour >= 7 && hour <= 16 ? Math.sin((Math.PI * (hour - 6.5)) / 10) : 0);
  return hours(days, (hour) => sun(hour % 24) * (35 + 10 * Math.tanh(clouds[hour])));
}

export function townLoad(days) {
  const noise = drift(days, 8);
  const weekend = (hour) => Number(Math.floor(hour / 24) % 7 >= 5);
  return hours(days, (hour) => 500 + 100 * Math.sin((Math.PI * hour) / 12) - 80 * weekend(hour) + 5 * noise[hour]);
}

export function dataOf(target, rest = {}) {
  return { startMs: START_MS, stepMinutes: 60, timeZone: 'UTC', targets: [target].flat(), ...rest };
}

export function windData(farm, changes = {}) {
  const knownAhead = [
    { name: 'u100', values: farm.u },
    { name: 'v100', values: farm.v },
  ];
  return dataOf({ name: 'farm', kind: 'WIND', capacity: 100, values: farm.power, ...changes }, { knownAhead });
}

export function train(data, days, settings = TINY, rest = {}) {
  const targets = data.targets.map((target) => ({ ...target, values: target.values.slice(0, days * 24) }));
  return trainModel({ data: { ...data, targets }, settings, seed: 1, ...rest });
}

/** The day with this number, issued at noon the day before. */
export function dayAhead(model, data, day, rest = {}) {
  return forecast({ model, data, issuedAtMs: hourMs(24 * day - 12), startMs: hourMs(24 * day), periods: 24, ...rest });
}
