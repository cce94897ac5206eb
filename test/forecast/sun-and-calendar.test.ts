import { DAY_MS } from '../../src/core/time.js';
import { Axis } from '../../src/forecast/data/axis.js';
import { inputsBySite } from '../../src/forecast/features/sites.js';
import { sunAt } from '../../src/forecast/features/sun.js';
import { dataOf, dayAhead, drift, hours, pvPlant, START_MS, TINY, townLoad, train } from './synthetic.js';

test('at the equinox, modules tilted by their latitude face the noon sun, and a wall to the east the morning sun', () => {
  // The sun stands highest at 12:07 UTC, the middle of period 48.
  const axis = new Axis(Date.UTC(2024, 2, 20), 15, 96, 'UTC');
  const sunOn = (tiltDegrees, azimuthDegrees) =>
    sunAt({ latitude: 60, longitude: 0 }, { tiltDegrees, azimuthDegrees }, axis);
  // 30° high, so through an air mass of 2.
  const beam = 1.353 * 0.7 ** (2 ** 0.678);
  const { horizontal, planeOfArray } = sunOn(60, 180);
  expect(horizontal[48]).toBeCloseTo(0.6 * beam, 2);
  expect(planeOfArray[48]).toBeCloseTo(beam * (1 + 0.1 * 0.75 + 0.6 * 0.2 * 0.25), 2);
  const wall = sunOn(90, 90).planeOfArray;
  expect([wall[36] > 5 * wall[60], wall[4]]).toEqual([true, 0]);
});

test('a model reads the sun on its modules, and says so where it cannot', async () => {
  const roof = { name: 'roof', kind: 'PV', values: pvPlant(12), tiltDegrees: 30, azimuthDegrees: 180 };
  const { model } = await train(dataOf({ ...roof, latitude: 20, longitude: 0 }), 12);
  expect(model.description.network.features).toEqual(expect.arrayContaining(['clearSky', 'planeOfArray']));
  expect((await train(dataOf(roof), 12)).report.warnings).toContainEqual(expect.stringContaining('tilt and azimuth'));
  await expect(train(dataOf({ ...roof, azimuthDegrees: undefined }), 12)).rejects.toThrow(/both tilt and azimuth/);
});

test('an input that adds up over the day is told of, and serves as well as its increase', async () => {
  const values = pvPlant(20);
  let total = 0;
  const totals = values.map((value, hour) => (total = value + (hour % 24 === 12 ? 0 : total)));
  const run = async (radiation) => {
    const knownAhead = [
      { name: 'radiation', values: radiation },
      { name: 'hour', values: hours(20, (hour) => hour % 24) },
    ];
    const data = dataOf({ name: 'roof', kind: 'PV', values }, { knownAhead });
    const { model, report } = await train(data, 18);
    const [{ mean }] = (await dayAhead(model, data, 19)).targets;
    return { mean, warnings: report.warnings.filter((warning) => warning.includes('adds up')) };
  };
  const [summed, plain] = [await run(totals), await run(values)];
  expect([summed.warnings, plain.warnings]).toEqual([[expect.stringContaining('"radiation" adds up')], []]);
  expect(summed.mean).toEqual(plain.mean.map((value) => expect.closeTo(value, 2)));
});

describe('public holidays', () => {
  const dayOf = (date) => (Date.parse(date) - START_MS) / DAY_MS;
  const meanOn = async (values, holidays, trainedTo, date) => {
    const data = dataOf({ name: 'town', kind: 'LOAD', values }, { holidays });
    const { model } = await train(data, dayOf(trainedTo), { ...TINY, epochs: 1 });
    return (await dayAhead(model, data, dayOf(date))).targets[0].mean.reduce((sum, value) => sum + value / 24, 0);
  };

  test('foretell the Chinese New Year, which came on 10 February 2024 and on 29 January 2025', async () => {
    const isFestival = (day) =>
      ['2024-02-10', '2025-01-29'].some((date) => day >= dayOf(date) - 1 && day < dayOf(date) + 7);
    const values = townLoad(400).map((value, hour) => (isFestival(Math.floor(hour / 24)) ? value / 2 : value));
    expect(await meanOn(values, 'cn', '2025-01-10', '2025-01-29')).toBeLessThan(290);
    expect(await meanOn(values, undefined, '2025-01-10', '2025-01-29')).toBeGreaterThan(420);
  });

  test('that the history lacks count as Sundays, in their own state only', async () => {
    const values = townLoad(160).map((value, hour) => (hour < 24 * dayOf('2024-05-21') ? NaN : value));
    // Corpus Christi, a Thursday. A working day has 500, and a Sunday 420.
    expect(await meanOn(values, 'DE-BY', '2024-05-29', '2024-05-30')).toBeLessThan(445);
    expect(await meanOn(values, 'DE-HH', '2024-05-29', '2024-05-30')).toBeGreaterThan(455);
  });

  test.each(['XX', 'DE-ZZ', 'Germany'])('of %s are refused', async (holidays) => {
    const data = dataOf({ name: 'price', kind: 'PRICE', values: drift(10, 1) }, { holidays });
    await expect(train(data, 10)).rejects.toThrow(/holidays.*ISO 3166/);
  });
});

test('inputs are given to the sites whose names they carry', () => {
  const inputs = ['cloud_10', 'Cloud 1', 'rain_1', 'price', 'heat_1', 'heat_10'];
  expect(inputsBySite(['power_1', 'power_10'], inputs)).toEqual([
    [1, 0],
    [4, 5],
  ]);
  expect(inputsBySite(['north', 'south'], inputs)).toEqual([]);
});
