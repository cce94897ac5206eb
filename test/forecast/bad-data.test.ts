import {
  dataOf,
  dayAhead,
  drift,
  hours,
  pvPlant,
  rmse,
  TINY,
  townLoad,
  train,
  windData,
  windFarm,
} from './synthetic.js';

const farm = windFarm(60);
const overwrite = (values, from, to, value) => values.map((old, hour) => (hour >= from && hour < to ? value : old));
const saying = (pattern) => expect.stringMatching(pattern);
const refusal = (code, pattern) => ({ code, message: saying(pattern) });

describe('in training', () => {
  test.each([
    ['a gap', NaN, /"farm" has no value in 30 periods, the first at 2024-01-05T04:00Z/],
    ['a stuck sensor', 42, /"farm" is stuck at one value in 30 periods/],
    ['a sentinel', -999, /"farm" holds a mark for "no value" \(-999\) in 30 periods/],
    ['a value far above capacity', 5000, /"farm" is far above its capacity of 100 in 30 periods/],
  ])('%s draws a warning and teaches nothing', async (_, value, warning) => {
    const trainWith = (filling) => train(windData(farm, { values: overwrite(farm.power, 100, 130, filling) }), 20);
    const { model, report } = await trainWith(value);
    expect(report.warnings).toContainEqual(saying(warning));
    expect(model).toEqual((await trainWith(NaN)).model);
  });

  test('curtailed periods do not pull the forecast down', async () => {
    const curtailed = hours(60, (hour) => Number(hour % 72 < 40));
    const data = windData(farm, {
      curtailed,
      values: farm.power.map((value, hour) => (curtailed[hour] ? value / 10 : value)),
    });
    const { model, report } = await train(data, 50, { units: 8, epochs: 30, ensembleSize: 1 });
    expect(report.warnings).toContainEqual(saying(/"farm" was curtailed in/));
    expect(rmse((await dayAhead(model, data, 55)).targets[0].mean, farm.curve.slice(55 * 24))).toBeLessThan(8);
  });

  test('a short history draws a warning, and too short a one an error', async () => {
    expect((await train(windData(farm), 7)).report.warnings).toContainEqual(saying(/only 7 days of history/));
    await expect(train(windData(farm), 3)).rejects.toMatchObject(
      refusal('MISSING_DATA', /"farm" has 3.0 days .* at least 7/),
    );
    await expect(train(windData(farm), 0)).rejects.toMatchObject(refusal('MISSING_DATA', /"farm" has 0.0 days/));
  });

  test.each([0, 80])('a series that is always %d is forecast as that, with a warning', async (value) => {
    const data = dataOf({ name: 'flat', kind: 'LOAD', values: hours(20, () => value) });
    const { model, report } = await train(data, 15);
    expect(report.warnings).toContainEqual(saying(/"flat" is stuck/));
    expect((await dayAhead(model, data, 18)).targets[0].mean).toEqual(Array(24).fill(expect.closeTo(value, 0)));
  });

  test('one wild value does not turn a PV plant without a stated capacity dark', async () => {
    const data = dataOf({ name: 'roof', kind: 'PV', values: overwrite(pvPlant(20), 252, 253, 1e6) });
    const { model, report } = await train(data, 15);
    expect(report.warnings).toContainEqual(saying(/"roof" is over 5 times its usual peak in 1 period at/));
    expect((await dayAhead(model, data, 18)).targets[0].mean[12]).toBeGreaterThan(20);
  });

  test('a time of day that is never observed draws a warning', async () => {
    const data = dataOf({
      name: 'roof',
      kind: 'PV',
      values: pvPlant(20),
      curtailed: hours(20, (hour) => Number(hour % 24 === 12)),
    });
    const { warnings } = await dayAhead((await train(data, 15)).model, data, 18);
    expect(warnings).toContainEqual(
      saying(/"roof" has no recent value for the time of day in 1 period at 2024-01-19T12:00Z/),
    );
  });

  test('an input that never changes is dropped', async () => {
    const data = windData(farm);
    const { model, report } = await train({ ...data, past: [{ name: 'dead', values: hours(60, () => 1) }] }, 10);
    expect(report.warnings).toContainEqual(saying(/"dead" never changes/));
    expect(model.description.past).toEqual([]);
  });

  test.each([
    ['a capacity in another unit', windData(farm, { capacity: 1 }), /above its capacity of 1 .* unit of the values/],
    [
      'a position on the wrong side of the earth',
      dataOf({ name: 'roof', kind: 'PV', values: pvPlant(20), latitude: 40, longitude: 150 }),
      /"roof" makes \d+% of its energy while the sun is down/,
    ],
    ['an odd step', { ...windData(farm), stepMinutes: 7 }, /stepMinutes: must be 5 to 120 minutes/],
    ['a target that is also an input', windData(farm, { name: 'u100' }), /"u100" is named twice/],
  ])('%s is refused', async (_, data, message) => {
    await expect(train(data, 20)).rejects.toMatchObject(refusal('INVALID_INPUT', message));
  });
});

describe('in a forecast', () => {
  let model;
  beforeAll(async () => ({ model } = await train(windData(farm, { vendorForecast: farm.curve }), 15)));
  const forecastOn = (changes, target = {}) =>
    dayAhead(model, windData({ ...farm, ...changes }, { vendorForecast: farm.curve, ...target }), 55);

  test('sound data draws no warning', async () => {
    expect((await forecastOn({})).warnings).toEqual([]);
  });

  test.each([
    [
      'a short gap in the weather',
      { u: overwrite(farm.u, 1325, 1327, NaN) },
      {},
      /"u100" has no value in 2 periods.* filled in/,
    ],
    ['weather in another unit', { u: farm.u.map((value) => 100 * value) }, {}, /"u100" and "v100" is far from/],
    ['stuck weather', { u: overwrite(farm.u, 1310, 1400, 3) }, {}, /"u100" is stuck/],
    [
      "a missing vendor's forecast",
      {},
      { vendorForecast: undefined },
      /"farm" lacks its vendor's forecast in 24 periods/,
    ],
    [
      'late measurements',
      { power: farm.power.slice(0, 1200) },
      {},
      /last usable value of "farm" is from 2024-02-19T23:00Z/,
    ],
    ['no measurements', { power: [] }, {}, /"farm" has no usable value in the 35 days/],
    ['a stuck meter', { power: overwrite(farm.power, 1200, 1400, 42) }, {}, /"farm" is stuck at one value/],
  ])('%s draws a warning, and the forecast stays above zero', async (_, changes, target, warning) => {
    const { targets, warnings } = await forecastOn(changes, target);
    expect(warnings).toContainEqual(saying(warning));
    expect(targets[0].mean.every((value) => value > 0)).toBe(true);
  });

  test('days without output draw a warning and go on, unless the rule is off: then the forecast stays above zero', async () => {
    const data = windData({ ...farm, power: overwrite(farm.power, 1200, 1400, 0) }, { vendorForecast: farm.curve });
    const { targets, warnings } = await dayAhead(model, data, 55);
    expect(warnings).toContainEqual(saying(/"farm" is stuck at one value/));
    expect(warnings).toContainEqual(saying(/"farm" has stood still since 2024-02-20T00:00Z/));
    expect(targets[0].mean).toEqual(Array(24).fill(0));
    expect(Math.min(...targets[0].quantiles.at(-1).values)).toBeGreaterThan(0);

    const unaware = await train(data, 15, { ...TINY, cleaningOff: ['SHUTDOWN'] });
    expect(Math.min(...(await dayAhead(unaware.model, data, 55)).targets[0].mean)).toBeGreaterThan(0);
  });

  test('missing weather is an error that names it', async () => {
    await expect(forecastOn({ v: farm.v.slice(0, 55 * 24 + 12) })).rejects.toMatchObject(
      refusal('MISSING_DATA', /"v100" is missing in 12 periods, the first at 2024-02-25T12:00Z/),
    );
  });

  test.each(['IMPROVED_LSTM', 'PERSISTENCE', 'VENDOR'])('%s refuses a load with nothing to go on', async (kind) => {
    const values = townLoad(15);
    const data = dataOf({
      name: 'town',
      kind: 'LOAD',
      values,
      vendorForecast: values.map((value, hour) => value + drift(1, 1)[hour % 24]),
    });
    const trained = await train(data, 15, { ...TINY, model: kind });
    await expect(dayAhead(trained.model, data, 90)).rejects.toMatchObject(refusal('MISSING_DATA', /"town"/));
  });

  test('data at another step is refused', async () => {
    await expect(dayAhead(model, { ...windData(farm), stepMinutes: 30 }, 20)).rejects.toMatchObject(
      refusal('INVALID_INPUT', /step of 60 minutes/),
    );
  });
});
