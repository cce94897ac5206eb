import { backtest } from '../../src/forecast/index.js';
import {
  dataOf,
  dayAhead,
  drift,
  hourMs,
  hours,
  rmse,
  TINY,
  townLoad,
  train,
  windData,
  windFarm,
} from './synthetic.js';

const SMALL = { units: 8, epochs: 20, ensembleSize: 1 };
const sum = (values) => values.reduce((total, value) => total + value);
const dayOf = (values, day) => values.slice(24 * day, 24 * day + 24);
const changed = (values, from, to, change) =>
  values.map((value, hour) => (hour >= 24 * from && hour < 24 * to ? change(value, hour) : value));

describe('a load that was trained on 60 days', () => {
  const load = townLoad(110);
  let model;
  beforeAll(async () => ({ model } = await train(dataOf({ name: 'town', kind: 'LOAD', values: load }), 60, SMALL)));
  const forecastOf = async (values, day) => {
    const { targets, warnings } = await dayAhead(model, dataOf({ name: 'town', kind: 'LOAD', values }), day);
    return { ...targets[0], warnings, share: sum(targets[0].mean) / sum(dayOf(values, day)) };
  };

  test('has nothing to report while it stays as it was', async () => {
    const { review, warnings } = await forecastOf(load, 100);
    expect([review, warnings]).toMatchObject([{ days: 28, levelChange: null, losesTo: [], linearWeight: null }, []]);
  });

  test.each([5, 12, 25])('is followed and reported %i days after it lost a third', async (days) => {
    const { review, warnings, share } = await forecastOf(
      changed(load, 75, 110, (value) => (2 * value) / 3),
      75 + days,
    );
    expect(review.levelChange).toEqual({ sinceMs: hourMs(24 * 75), factor: expect.closeTo(2 / 3, 1), ceiling: null });
    expect(Math.abs(share - 1)).toBeLessThan(0.04);
    expect(warnings).toContainEqual(expect.stringMatching(/level of "town" has changed: since 2024-03-16.* 6\d%/));
  });

  test('is back at its level three days after a dip has ended', async () => {
    const { review, share } = await forecastOf(
      changed(load, 75, 85, (value) => value / 2),
      88,
    );
    expect([review.levelChange, Math.abs(share - 1) < 0.04]).toEqual([null, true]);
  });

  test('takes one odd day for no change', async () => {
    expect(
      (
        await forecastOf(
          changed(load, 80, 81, (value) => value / 2),
          82,
        )
      ).review.levelChange,
    ).toBeNull();
  });

  test('gets a band that holds four actuals in five after its noise has grown', async () => {
    const noise = drift(110, 3, 0);
    const values = changed(load, 60, 110, (value, hour) => value + 25 * noise[hour]);
    let inBand = 0;
    for (let day = 95; day < 110; day++) {
      const { quantiles } = await forecastOf(values, day);
      const [low, high] = [0.1, 0.9].map((wanted) => quantiles.find(({ level }) => level === wanted).values);
      inBand += dayOf(values, day).filter((actual, hour) => actual >= low[hour] && actual <= high[hour]).length;
    }
    expect(Math.abs(inBand / (15 * 24) - 0.8)).toBeLessThan(0.08);
  });
});

describe('a wind farm', () => {
  const farm = windFarm(100);
  let model;
  beforeAll(async () => ({ model } = await train(windData(farm), 60, SMALL)));

  test('whose cable carries only half is forecast no higher than that', async () => {
    const values = changed(farm.power, 70, 100, (value) => Math.min(45, value));
    const request = { periods: 120 };
    const [{ review, quantiles }] = (await dayAhead(model, windData(farm, { values }), 85, request)).targets;
    expect(review.levelChange).toMatchObject({ ceiling: 45 });
    expect(Math.max(...quantiles.at(-1).values)).toBe(45);
  });

  test('whose weather forecast has gone wrong is said to lose to its vendor', async () => {
    const { u, v } = windFarm(100, 2);
    const spoiled = {
      ...farm,
      u: changed(farm.u, 70, 100, (_, hour) => u[hour]),
      v: changed(farm.v, 70, 100, (_, hour) => v[hour]),
    };
    const losesTo = async (data) => (await dayAhead(model, data, 85)).targets[0].review.losesTo;
    const vendorForecast = farm.curve.map((value) => 0.9 * value);
    expect(await losesTo(windData(spoiled, { vendorForecast }))).toContain('vendor');
    expect(await losesTo(windData(farm, { vendorForecast }))).toEqual([]);
  });
});

describe('a price that falls by 8 for each unit of wind', () => {
  const [wind, noise] = [drift(150, 4), drift(150, 5, 0)];
  const law = hours(150, (hour) => 50 + 10 * Math.sin((Math.PI * hour) / 12) - 8 * wind[hour]);
  const prices = law.map((value, hour) => value + noise[hour]);
  const priceData = (values, rest = {}) =>
    dataOf({ name: 'price', kind: 'PRICE', values }, { knownAhead: [{ name: 'wind', values: wind }], ...rest });
  const errorOf = async (model, data, day) => {
    const [{ mean, review }] = (await dayAhead(model, data, day)).targets;
    return { error: rmse(mean, dayOf(law, day)), ...review };
  };

  test('is learned by the linear expert, which gains weight on a network that knows little', async () => {
    const data = priceData(prices);
    const [{ model }, alone] = [await train(data, 30), await train(data, 30, { ...TINY, linearExpert: false })];
    const [combined, network] = [await errorOf(model, data, 145), await errorOf(alone.model, data, 145)];
    expect([combined.linearWeight > 0.7, network.linearWeight]).toEqual([true, null]);
    expect(combined.error).toBeLessThan(network.error / 2);
  });

  test('is not thrown by a spike of fifty times its level', async () => {
    const { model } = await train(priceData(prices), 120, SMALL);
    expect((await errorOf(model, priceData(prices.with(24 * 143 + 18, 2500)), 145)).error).toBeLessThan(8);
  });

  test('is forecast by the local clock after that has changed', async () => {
    // Berlin's clocks go forward at 01:00 UTC on day 90.
    const values = hours(150, (hour) => noise[hour] + ((hour + (hour > 24 * 90 ? 2 : 1)) % 24 === 18 ? 90 : 50));
    const data = priceData(values, { timeZone: 'Europe/Berlin' });
    const [{ mean }] = (await dayAhead((await train(data, 60)).model, data, 91)).targets;
    expect([mean[16] > 80, mean[17] < 60]).toEqual([true, true]);
  });

  test('is backtested with retraining on nothing from after each issue time', async () => {
    const run = (values) =>
      backtest({
        data: priceData(values),
        settings: TINY,
        seed: 1,
        fromMs: hourMs(24 * 40),
        toMs: hourMs(24 * 45),
        retrainDays: 2,
      });
    const [clean, spoiled] = [await run(prices), await run(changed(prices, 42.5, 150, (value) => -value))];
    const cutoffs = [clean.report, ...clean.laterReports].map(({ trainedToMs }) => trainedToMs);
    expect(cutoffs).toEqual([39.5, 41.5, 43.5].map((day) => hourMs(24 * day)));
    expect(clean.forecasts[0].targets[0].review.linearWeight).toBe(0.5);
    expect(spoiled.forecasts.slice(0, 4)).toEqual(clean.forecasts.slice(0, 4));
    expect(spoiled.forecasts[4]).not.toEqual(clean.forecasts[4]);
  });
});
