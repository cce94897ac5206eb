import { DAY_MS, MINUTE_MS } from '../../dist/core/time.js';
import { backtest } from '../../dist/forecast/index.js';
import {
  average,
  cpuSeconds,
  holdsItsShare,
  inputsOf,
  pinballLoss,
  QUICK_SETTINGS,
  readData,
  round,
} from './support.js';

const FROM_MS = Date.parse('2024-02-19T23:00Z');
const LEVELS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
const MEDIAN = LEVELS.indexOf(0.5);
const BAR = 36;
const PARTS = [
  { name: 'wind_mwh', kind: 'WIND', inputs: ['gb_offshore_forecast', 'gb_onshore_forecast'] },
  { name: 'pv_mwh', kind: 'PV', inputs: ['gb_solar_forecast'] },
];

/** The errors of wind and sun are taken to be independent. */
function totalOf(parts) {
  return LEVELS.map((level, at) => {
    const distance = Math.hypot(...parts.map((quantiles) => quantiles[at] - quantiles[MEDIAN]));
    return parts.reduce((sum, quantiles) => sum + quantiles[MEDIAN], Math.sign(level - 0.5) * distance);
  });
}

/** The competition's 90 days from one training and the national forecasts alone, each issued 14 hours ahead. */
export async function heftcom({ shared, quick, seed }) {
  const { axis, columns } = readData(shared, 'data/heftcom/hornsea.csv', 'UTC');
  const startS = cpuSeconds();
  const byTime = new Map();
  for (const { name, kind, inputs } of PARTS) {
    const { forecasts, scores, warnings } = await backtest({
      data: { ...axis, targets: [{ name, kind, values: columns[name] }], knownAhead: inputsOf(columns, inputs) },
      fromMs: FROM_MS,
      toMs: FROM_MS + (quick ? 3 : 90) * DAY_MS,
      leadHours: 14,
      quantiles: LEVELS,
      settings: quick ? QUICK_SETTINGS : {},
      seed,
    });
    for (const { startMs, targets } of forecasts) {
      targets[0].mean.forEach((_, period) => {
        const index = (startMs - axis.startMs) / (axis.stepMinutes * MINUTE_MS) + period;
        byTime.set(index, [...(byTime.get(index) ?? []), targets[0].quantiles.map(({ values }) => values[period])]);
      });
    }
    const { pinballLoss, bias, coveragePercent } = scores[0].model;
    console.log(
      JSON.stringify({
        name,
        pinball: round(pinballLoss, 2),
        bias: round(bias, 1),
        inBandPercent: round(coveragePercent, 1),
      }),
    );
    for (const warning of warnings.filter((text) => text.startsWith('At '))) console.log(warning);
  }
  const periods = [...byTime]
    .map(([index, parts]) => ({ actual: columns.wind_mwh[index] + columns.pv_mwh[index], total: totalOf(parts) }))
    .filter(({ actual }) => !Number.isNaN(actual));
  const losses = periods.flatMap(({ actual, total }) =>
    LEVELS.map((level, at) => pinballLoss(level, total[at], actual)),
  );
  const inBandPercent = 100 * average(periods.map(({ actual, total }) => actual >= total[0] && actual <= total.at(-1)));
  console.table([
    {
      periods: periods.length,
      pinball: round(average(losses), 2),
      bar: BAR,
      inBandPercent: round(inBandPercent, 1),
      cpuS: round(cpuSeconds() - startS),
    },
  ]);
  return quick || (average(losses) < BAR && holdsItsShare(inBandPercent));
}
