import { DateTime } from 'luxon';
import { DAY_MS } from '../../src/core/time.js';
import { Axis } from '../../src/forecast/data/axis.js';
import { easterDay, findSpecialDays, holidayShare } from '../../src/forecast/features/special-days.js';
import { dataOf, dayAhead, hourMs, hours, pvPlant, START_MS, townLoad, train, windFarm } from './synthetic.js';

async function passThrough(model, data, day) {
  return (await dayAhead((await train(data, 14, { model })).model, data, day)).targets[0];
}

test('persistence holds the last wind, and repeats the last known day of PV and week of load', async () => {
  const [wind, pv, load] = [windFarm(22).power, pvPlant(22), townLoad(22)];
  const meanOf = async (kind, values) =>
    (await passThrough('PERSISTENCE', dataOf({ name: 'x', kind, values }), 20)).mean;
  expect(await meanOf('WIND', wind)).toEqual(Array(24).fill(wind[19 * 24 + 11]));
  expect(await meanOf('PV', pv)).toEqual([...pv.slice(19 * 24, 19 * 24 + 12), ...pv.slice(18 * 24 + 12, 19 * 24)]);
  expect(await meanOf('LOAD', load)).toEqual(load.slice(13 * 24, 14 * 24));
});

test('load follows the local clock across its change', async () => {
  const values = hours(95, (hour) => 100 + DateTime.fromMillis(hourMs(hour), { zone: 'Europe/Berlin' }).hour);
  // Day 92 is 2 April, two days after the clocks went forward.
  const { mean } = await passThrough(
    'PERSISTENCE',
    dataOf({ name: 'town', kind: 'LOAD', values }, { timeZone: 'Europe/Berlin' }),
    92,
  );
  expect(mean).toEqual(values.slice(92 * 24, 93 * 24));
});

test("a vendor's forecast passes through, with the band of its past errors", async () => {
  const vendorForecast = townLoad(22);
  const values = vendorForecast.map((value, hour) => value + (hour % 2 === 0 ? 10 : -30));
  const { mean, quantiles } = await passThrough(
    'VENDOR',
    dataOf({ name: 'town', kind: 'LOAD', values, vendorForecast }),
    20,
  );
  expect(mean).toEqual(vendorForecast.slice(20 * 24, 21 * 24));
  expect([quantiles[0].values[0] - mean[0], quantiles.at(-1).values[0] - mean[0]]).toEqual([
    expect.closeTo(-30),
    expect.closeTo(10),
  ]);
});

test.each(['1981-04-19', '2000-04-23', '2008-03-23', '2024-03-31', '2025-04-20', '2038-04-25'])(
  'Easter is on %s',
  (date) => {
    expect(easterDay(Number(date.slice(0, 4)))).toBe(Date.parse(date) / DAY_MS);
  },
);

test('a holiday is expected again on its date, or at its distance from Easter, but not in its own year', () => {
  const dayOf = (date) => Date.parse(date) / DAY_MS;
  const holidays = ['2024-03-29', '2024-10-03'].map(dayOf);
  const load = hours(366, (hour) => (holidays.includes(Math.floor(hourMs(hour) / DAY_MS)) ? 80 : 100));
  const special = findSpecialDays(Float64Array.from(load), new Axis(START_MS, 60, load.length, 'UTC'));
  const shares = ['2025-04-18', '2025-10-03', '2025-03-29', '2024-10-03'].map((date) =>
    holidayShare(special, dayOf(date), false),
  );
  expect(shares).toEqual([expect.closeTo(0.8), expect.closeTo(0.8), 1, 1]);
});
