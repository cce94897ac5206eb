import { DAY_MS, HOUR_MS } from '../../dist/core/time.js';
import { backtest } from '../../dist/forecast/index.js';
import { average, cpuSeconds, holdsItsShare, inputsOf, QUICK_SETTINGS, readData, round } from './support.js';

// The ensembles of Lago et al. 2021. For DE they read a forecast of wind and PV together, which this file lacks.
const MARKETS = {
  de: { lear: 3.609, dnn: 3.413 },
  np: { lear: 1.738, dnn: 1.683 },
  be: { lear: 6.14, dnn: 5.87 },
};

/** The last 728 days, each forecast as the day before ends; the network is trained again every 182 days. */
export async function prices({ shared, quick, seed }) {
  let met = true;
  for (const [market, published] of Object.entries(MARKETS)) {
    const { axis, columns } = readData(shared, `data/prices/${market}.csv`, 'UTC');
    const { price, ...inputs } = columns;
    const targets = [{ name: 'price', kind: 'PRICE', values: price }];
    const data = { ...axis, targets, knownAhead: inputsOf(inputs, Object.keys(inputs)) };
    const [days, toMs] = [quick ? 7 : 728, axis.startMs + price.length * HOUR_MS];
    const [startS, startMs] = [cpuSeconds(), performance.now()];
    const { forecasts, scores } = await backtest({
      data,
      fromMs: toMs - days * DAY_MS,
      toMs,
      leadHours: 0,
      retrainDays: 182,
      quantiles: [0.1, 0.5, 0.9],
      settings: quick ? QUICK_SETTINGS : {},
      seed,
    });
    const medians = forecasts.flatMap(({ targets }) => targets[0].quantiles[1].values);
    const line = {
      market,
      mae: round(average(medians.map((median, hour) => Math.abs(median - price.at(hour - 24 * days)))), 3),
      ...published,
      inBandPercent: round(scores[0].model.coveragePercent, 1),
      linearWeight: round(average(forecasts.map(({ targets }) => targets[0].review.linearWeight)), 2),
      cpuS: round(cpuSeconds() - startS),
      wallS: round((performance.now() - startMs) / 1000),
    };
    console.log(JSON.stringify(line));
    met &&= line.mae <= line.lear && holdsItsShare(line.inBandPercent) && line.wallS <= 300;
  }
  return quick || met;
}
