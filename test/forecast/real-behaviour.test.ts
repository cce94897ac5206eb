import { readFileSync } from 'node:fs';
import { backtest, forecast, trainModel } from '../../src/forecast/index.js';
import { readTable } from '../../src/tables/index.js';
import { dataOf, dayAhead, drift, hourMs, hours, TINY, townLoad, train } from './synthetic.js';

const fixture = (name) => readFileSync(new URL(`../field/fixtures/forecasts/${name}`, import.meta.url));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const loadOf = (values, rest) => dataOf({ name: 'site', kind: 'LOAD', values }, rest);
const saying = (pattern) => expect.stringMatching(pattern);
const PERSISTENCE = { model: 'PERSISTENCE' };

/** As the command does it: trains on all values, and forecasts the day after them. */
async function expectNextDay(data, truth, settings) {
  const startMs = data.startMs + data.targets[0].values.length * data.stepMinutes * 60_000;
  const { model } = await trainModel({ data, settings, seed: 1, leadHours: 0 });
  const [made] = (await forecast({ model, data, issuedAtMs: startMs, startMs, periods: truth.length })).targets;
  const errors = made.mean.map((value, at) => value - truth[at]);
  const peak = Math.max(...truth);
  expect(mean(errors.map(Math.abs))).toBeLessThan(peak > 1 ? peak / 10 : 0.3);
  expect(Math.abs(mean(errors))).toBeLessThan(0.3);
  expect(Math.abs(errors[truth.indexOf(peak)])).toBeLessThan(peak > 1 ? peak / 4 : 0.3);
}

test.each(Object.entries(JSON.parse(fixture('answers.json'))))('%s gives its next day', async (name, truth) => {
  const { startMs, columns } = readTable(fixture(`${name}.csv`), {});
  await expectNextDay(loadOf(columns[0].values.slice(0, -24), { startMs }), truth, { ensembleSize: 1 });
});

// Synthetic loads in MW, by the hour since a Monday.
const noise = drift(100, 3, 0);
const jitter = (hour) => 0.05 * noise[Math.floor(4 * hour) % noise.length];
const within = (hour, from, to) => hour >= from && hour < to;
const shift = (hour) => (within(hour % 24, 8, 18) ? 5 : 2) + jitter(hour);
const workweek = (hour) => (hour % 168 >= 120 ? 0 : shift(hour));
const shut =
  (fromDay, toDay, running, resting = () => 0) =>
  (hour) =>
    (within(hour / 24, fromDay, toDay) ? resting : running)(hour);

test.each([
  ['flat nights', 30, (hour) => (within(hour % 24, 8, 17) ? shift(hour) : 0.5)],
  ['a Monday after a weekend at zero', 35, workweek],
  ['a Saturday at zero, in quarter hours', 26, workweek, 15],
  ['a shutdown of two days', 30, shut(28, 99, shift)],
  ['a shutdown on a noisy standby', 30, shut(26, 99, shift, (hour) => 0.4 + jitter(hour))],
  ['a shutdown with a trial run', 30, shut(22, 99, shift, (hour) => (hour === 29 * 24 + 14 ? 5 : 0))],
  ['a shutdown longer than a forecast looks back', 60, shut(20, 99, shift)],
  ['a restart after a week', 30, shut(22, 29, shift)],
  ['a restart after three weeks', 44, shut(21, 42, workweek)],
  ['a restart after six weeks', 65, shut(20, 62, shift)],
  [
    'a weekly half hour at 40 times the usual',
    30,
    (hour) => (within(hour % 168, 58, 58.5) ? 8 : 0.2) + jitter(hour) / 5,
    15,
  ],
])('%s is forecast', async (_, days, valueAt, stepMinutes = 60) => {
  const perDay = 1440 / stepMinutes;
  const values = Array.from({ length: (days + 1) * perDay }, (_, period) => valueAt((period * 24) / perDay));
  const settings = { units: 8, epochs: 8, ensembleSize: 1 };
  await expectNextDay(loadOf(values.slice(0, -perDay), { stepMinutes }), values.slice(-perDay), settings);
});

test.each([
  ['one idle working day', 30, shut(29, 99, workweek), 1],
  ['a usual weekend', 28, workweek, 0],
  ['a usual night', 30, workweek, 0],
])('%s before a forecast draws as many warnings as it should', async (_, days, valueAt, count) => {
  const data = loadOf(hours(days, valueAt));
  const { model } = await train(data, 21, TINY);
  const issuedAtMs = hourMs(days * 24);
  const { warnings } = await forecast({ model, data, issuedAtMs, startMs: issuedAtMs, periods: 24 });
  expect(warnings.filter((text) => /stood still.*a holiday/.test(text))).toHaveLength(count);
});

test('shutdowns that a plan announces are learned, so the restart is foreseen', async () => {
  const isOpen = (hour) => Number(Math.floor(hour / 24) % 10 < 6);
  const values = hours(51, (hour) => isOpen(hour) * shift(hour));
  const data = loadOf(values.slice(0, -24), { knownAhead: [{ name: 'open', values: hours(51, isOpen) }] });
  const { model } = await train(data, 50, { units: 8, epochs: 40, ensembleSize: 1 });
  expect(mean((await dayAhead(model, data, 50)).targets[0].mean)).toBeGreaterThan(2.5);
});

test('a load that begins to feed in after its training is neither dropped nor clipped', async () => {
  const values = hours(30, (hour) => shift(hour) - (hour >= 15 * 24 && within(hour % 24, 10, 14) ? 9 : 0));
  const { model } = await train(loadOf(values), 15, PERSISTENCE);
  const { targets, warnings } = await dayAhead(model, loadOf(values), 29);
  expect([targets[0].mean, warnings]).toEqual([values.slice(22 * 24, 23 * 24), []]);
});

test.each([
  ['SENTINEL', /mark for "no value"/, (hour) => hour === 100 && -999],
  ['OUT_OF_RANGE', /above its capacity/, (hour) => hour === 100 && 1500, 1000],
  ['SPIKE', /over 5 times its usual peak in 2 periods/, (hour) => [100, 196].includes(hour) && 5000],
  ['STUCK', /stuck at one value in 30 periods/, (hour) => within(hour, 100, 130) && 510],
  ['SHUTDOWN', /stands still/, (hour) => within(hour, 340, 420) && 20 + jitter(hour)],
])('the rule %s names itself, and can be turned off', async (rule, finding, fault, capacity = undefined) => {
  const data = dataOf({
    name: 'site',
    kind: 'LOAD',
    capacity,
    values: townLoad(20).map((value, hour) => fault(hour) || value),
  });
  const warningsWith = async (cleaningOff) => {
    const { model, report } = await train(data, 20, { ...PERSISTENCE, cleaningOff });
    return [...report.warnings, ...(await dayAhead(model, data, 18)).warnings].filter((text) => finding.test(text));
  };
  expect(await warningsWith([])).toContainEqual(saying(`cleaning rule ${rule}`));
  expect(await warningsWith([rule])).toEqual([]);
});

test('a backtest scores every actual, its cleaned score only the sound ones, and persistence reads them all', async () => {
  const values = townLoad(24)
    .fill(510, 15 * 24, 16 * 24)
    .with(400, -999)
    .with(500, 9000);
  const span = { fromMs: hourMs(14 * 24), toMs: hourMs(24 * 24) };
  const { forecasts, scores, cleanedScores, warnings } = await backtest({
    data: loadOf(values),
    settings: TINY,
    seed: 1,
    ...span,
  });
  const errors = forecasts
    .flatMap(({ targets }) => targets[0].mean)
    .map((value, at) => Math.abs(value - values[14 * 24 + at]));
  const maeWithout = (isLeftOut) => expect.closeTo(mean(errors.filter((_, at) => !isLeftOut(14 * 24 + at))));
  expect(scores).toMatchObject([
    { model: { count: 239, mae: maeWithout((hour) => hour === 400) }, persistence: { count: 239 } },
  ]);
  const isDoubted = (hour) => [400, 500].includes(hour) || within(hour, 15 * 24, 16 * 24);
  expect(cleanedScores).toMatchObject([
    { model: { count: 214, mae: maeWithout(isDoubted) }, persistence: { count: 214 } },
  ]);
  expect(forecasts[8].targets[0].persistence).toEqual(Array(24).fill(510));
  expect(warnings).toEqual(expect.arrayContaining([saying(/^1 of the periods .* not scored/), saying(/doubts 25 of/)]));
});

test('days of clear sky are no stuck cloud sensor, but a day at one value in between is', async () => {
  const warningsWith = async (percent) => {
    const cloud = drift(12, 5).map((value, hour) => (within(hour, 100, 180) ? percent : 50 + 50 * Math.tanh(value)));
    const { report } = await train(loadOf(townLoad(12), { knownAhead: [{ name: 'cloud', values: cloud }] }), 12);
    return report.warnings.filter((warning) => warning.includes('"cloud"'));
  };
  expect([await warningsWith(0), await warningsWith(37)]).toEqual([[], [saying(/is stuck/)]]);
});
