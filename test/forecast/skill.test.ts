import { backtest, forecast, trainModel } from '../../src/forecast/index.js';
import {
  dataOf,
  dayAhead,
  drift,
  hourMs,
  hours,
  pvPlant,
  rmse,
  townLoad,
  train,
  windData,
  windFarm,
} from './synthetic.js';

const SMALL = { units: 8, epochs: 40, ensembleSize: 1 };

describe('a wind farm', () => {
  const farm = windFarm(150);
  const data = windData(farm);
  data.knownAhead.push({ name: 'noise', values: drift(150, 99, 0) });
  let model, report;
  beforeAll(async () => ({ model, report } = await train(data, 120, SMALL)));

  test('is forecast from its wind vector nearly as well as by its true power curve, for a week ahead', async () => {
    const [{ mean }] = (await dayAhead(model, data, 130, { periods: 168 })).targets;
    expect(rmse(mean, farm.curve.slice(130 * 24))).toBeLessThan(4);
    expect(report).toMatchObject({ backend: expect.stringMatching(/wasm|tensorflow/), losesToBaseline: false });
    expect(report.lossCurve.at(-1).validationLoss).toBeLessThan(report.lossCurve[0].validationLoss / 2);
  });

  test('has a narrower band right after the issue time than a day later', async () => {
    const widthAt = async (leadHours) => {
      let sum = 0;
      for (let hour = 125 * 24; hour < 135 * 24; hour += 13) {
        const period = { issuedAtMs: hourMs(hour - leadHours), startMs: hourMs(hour), periods: 8 };
        const [low, high] = (await forecast({ model, data, ...period, quantiles: [0.9, 0.1] })).targets[0].quantiles;
        sum += high.values[0] - low.values[0];
      }
      return sum;
    };
    expect(await widthAt(0)).toBeLessThan(0.85 * (await widthAt(24)));
  });

  test('has quantiles in order and within its capacity', async () => {
    const levels = [0.0001, 0.01, 0.3, 0.5, 0.77, 0.9999];
    const [{ quantiles }] = (await dayAhead(model, data, 140, { quantiles: levels, periods: 96 })).targets;
    for (let period = 0; period < 96; period++) {
      const ladder = [0, ...quantiles.map(({ values }) => values[period]), 100];
      expect(ladder).toEqual(ladder.toSorted((a, b) => a - b));
    }
  });

  test('has attention weights that sum to one and favour the wind over noise', () => {
    const weights = Object.fromEntries(report.attention.map(({ input, weight }) => [input, weight]));
    expect(Object.values(weights).reduce((sum, weight) => sum + weight)).toBeCloseTo(1);
    expect(weights['u100 and v100']).toBeGreaterThan(3 * weights.noise);
  });
});

test('the mean of a skewed target is its mean, not its median', async () => {
  // Exponential with mean 10, whose median is 6.9.
  const [a, b] = [drift(130, 1, 0), drift(130, 2, 0)];
  const data = dataOf({ name: 'gusts', kind: 'WIND', values: hours(130, (hour) => 5 * (a[hour] ** 2 + b[hour] ** 2)) });
  const [{ mean, quantiles }] = (await dayAhead((await train(data, 120, SMALL)).model, data, 125, { quantiles: [0.5] }))
    .targets;
  expect(
    rmse(
      mean,
      mean.map(() => 10),
    ),
  ).toBeLessThan(1.2);
  expect(
    rmse(
      quantiles[0].values,
      mean.map(() => 6.9),
    ),
  ).toBeLessThan(1.2);
});

test('two sites in one model each follow their own weather', async () => {
  const farms = [windFarm(70, 1), windFarm(70, 2)];
  const data = dataOf(
    farms.map(({ power }, site) => ({ name: `farm ${site}`, kind: 'WIND', capacity: 100, values: power })),
    {
      knownAhead: farms.flatMap(({ u, v }, site) => [
        { name: `u_${site}`, values: u },
        { name: `v_${site}`, values: v },
      ]),
    },
  );
  const { targets } = await dayAhead((await train(data, 60, SMALL)).model, data, 62, { periods: 120 });
  targets.forEach(({ mean }, site) => expect(rmse(mean, farms[site].curve.slice(62 * 24))).toBeLessThan(6));
});

test("a vendor's bias is corrected, and the band holds about four actuals in five", async () => {
  const farm = windFarm(150);
  const vendorForecast = farm.curve.map((value) => 0.7 * value);
  const data = dataOf({ name: 'farm', kind: 'WIND', capacity: 100, values: farm.power, vendorForecast });
  const settings = { ...SMALL, epochs: 20, ensembleSize: 3 };
  const [{ model, vendor }] = (
    await backtest({ data, settings, seed: 1, fromMs: hourMs(110 * 24), toMs: hourMs(150 * 24) })
  ).scores;
  expect(model.rmse).toBeLessThan(vendor.rmse / 2);
  expect(Math.abs(model.coveragePercent - 80)).toBeLessThan(10);
});

test('a model that loses to a perfect vendor says so', async () => {
  const values = townLoad(20);
  const { report } = await train(dataOf({ name: 'town', kind: 'LOAD', values, vendorForecast: values }), 20);
  expect(report.losesToBaseline).toBe(true);
  expect(report.warnings).toContainEqual(expect.stringContaining('"town" loses to the vendor\'s forecast'));
});

test.each([
  ['its history', {}, 0],
  ['a history with empty nights', {}, NaN],
  ['its position', { latitude: 20, longitude: 0 }, 0],
])('PV is zero at night and only then, by %s', async (_, position, night) => {
  const values = pvPlant(20).map((value) => value || night);
  const data = dataOf({ name: 'roof', kind: 'PV', values, ...position });
  const [{ mean, quantiles }] = (await dayAhead((await train(data, 15)).model, data, 18)).targets;
  const highest = quantiles.at(-1).values;
  expect([...highest.slice(0, 6), ...highest.slice(18), ...mean.slice(0, 6)]).toEqual(Array(18).fill(0));
  expect(Math.min(...mean.slice(7, 17))).toBeGreaterThan(1);
});

test("months ahead, PV is zero where its vendor's forecast is", async () => {
  const values = pvPlant(160);
  const data = dataOf({ name: 'roof', kind: 'PV', values, vendorForecast: values.map((value) => 0.9 * value) });
  const [{ mean }] = (await dayAhead((await train(data, 15)).model, data, 150, { issuedAtMs: hourMs(15 * 24) }))
    .targets;
  expect(mean.map((value) => value > 0)).toEqual(values.slice(0, 24).map((value) => value > 0));
});

test('prices may be negative, at any step', async () => {
  const values = drift(60, 4).map((noise, quarter) => noise + 30 * Math.sin((Math.PI * quarter) / 48));
  const data = dataOf({ name: 'price', kind: 'PRICE', values }, { stepMinutes: 15 });
  const { model } = await trainModel({ data, settings: { ...SMALL, epochs: 5 }, seed: 1 });
  const { targets } = await forecast({
    model,
    data,
    issuedAtMs: hourMs(15 * 24),
    startMs: hourMs(15 * 24),
    periods: 96,
  });
  expect(targets[0].mean[72]).toBeLessThan(-25);
});
