// Synthetic hourly history for the demo, 2023 and 2024, in the layout and at the scale of Germany's SMARD data.
// No number in it was measured. The build writes it to synthetic-history.csv.
import { DateTime } from 'luxon';
import { getPosition } from 'suncalc';
import { randomNormal, seededRandom } from '../dist/core/random.js';

const HEADER =
  'time_utc,offshore_mw,offshore_da_forecast_mw,onshore_mw,onshore_da_forecast_mw,' +
  'pv_mw,pv_da_forecast_mw,load_mw,load_da_forecast_mw,price_eur_mwh';
const START = DateTime.fromISO('2023-01-01', { zone: 'Europe/Berlin' });
const HOURS = (365 + 366) * 24;
/** Forecasts run high or low, as real ones do, which gives a model something to learn. */
const FORECAST_BIAS = { offshore: 1.08, onshore: 1.03, pv: 0.93, load: 1 };
const SITE = { latitude: 51, longitude: 10 };

const logistic = (x) => 1 / (1 + Math.exp(-x));
const bump = (hour, peakHour, widthHours) => Math.exp(-(((hour - peakHour) / widthHours) ** 2));

/** A smooth standard normal process that forgets its past over about `memoryHours`. */
function weather(random, memoryHours) {
  const kept = Math.exp(-2 / memoryHours);
  const smoothedVariance = (1 + kept ** 2) / (1 + kept) ** 2;
  let rough = 0;
  let smooth = 0;
  return () => {
    rough = kept * rough + Math.sqrt(1 - kept ** 2) * randomNormal(random);
    smooth = kept * smooth + (1 - kept) * rough;
    return smooth / Math.sqrt(smoothedVariance);
  };
}

function pvMw(time, cloud, winter) {
  const { altitude } = getPosition(time.plus({ minutes: 30 }).toJSDate(), SITE.latitude, SITE.longitude);
  const clearSky = Math.max(0, Math.sin((altitude * Math.PI) / 180)) ** 1.25;
  return 54_000 * clearSky * (0.2 + 0.8 * logistic(0.7 - 0.6 * winter - 1.1 * cloud));
}

function usualLoadMw(time, winter) {
  const { hour, weekday } = time;
  const isHoliday = weekday === 7 || (time.month === 12 && time.day >= 24) || time.ordinal === 1;
  const activity = isHoliday ? 0.35 : weekday === 6 ? 0.55 : 1;
  const daytime = logistic(1.3 * (hour - 6)) * logistic(0.7 * (21.5 - hour));
  const peaks = 3500 * bump(hour, 11.5, 2.5) + (2500 + 2000 * winter) * bump(hour, 18.5, 2);
  return 36_500 + 4500 * winter + activity * (4000 + 19_000 * daytime) + peaks;
}

/** Steeper at both ends: scarcity above, and negative prices when wind and sun exceed the load. */
function priceEurPerMwh(residualLoadMw, market) {
  const residualGw = residualLoadMw / 1000;
  const scarcity = 0.9 * Math.max(0, residualGw - 50) ** 2;
  const surplus = 2 * Math.max(0, 2 - residualGw);
  return 2.7 * residualGw * Math.exp(0.15 * market) + scarcity - surplus;
}

export function syntheticHistoryCsv(seed) {
  const random = seededRandom(seed);
  const [wind, inland, cloud, demand, market] = [40, 24, 36, 96, 120].map((hours) => weather(random, hours));
  const [windError, cloudError, demandError] = [5, 8, 12].map((hours) => weather(random, hours));
  const lines = [HEADER];
  for (let hour = 0; hour < HOURS; hour++) {
    const time = START.plus({ hours: hour });
    const winter = Math.cos((2 * Math.PI * (time.ordinal - 15)) / 365);
    const expected = { wind: wind() + 0.3 * winter, cloud: cloud(), demand: demand() };
    // What happens is the forecast plus an error, so the forecast knows nothing that it could not have known.
    const actual = {
      wind: expected.wind + 0.3 * windError(),
      cloud: expected.cloud + 0.25 * cloudError(),
      demand: expected.demand + 0.6 * demandError(),
    };
    const inlandWind = inland();
    const [real, forecast] = [actual, expected].map((state) => ({
      offshore: 7300 * logistic(1.5 * state.wind - 0.65),
      onshore: 48_000 * logistic(state.wind + 0.5 * inlandWind - 1.25),
      pv: pvMw(time, state.cloud, winter),
      load: usualLoadMw(time, winter) + 1500 * state.demand,
    }));
    const price = priceEurPerMwh(forecast.load - forecast.offshore - forecast.onshore - forecast.pv, market());
    const values = [...Object.keys(real).flatMap((name) => [real[name], forecast[name] * FORECAST_BIAS[name]]), price];
    lines.push([time.toUTC().toISO({ suppressMilliseconds: true }), ...values.map((value) => value.toFixed(2))].join());
  }
  return `${lines.join('\n')}\n`;
}
