import { readFileSync } from 'node:fs';
import { lines, range, read, refusal, withTimes } from './support.js';

const BERLIN = { timeZone: 'Europe/Berlin' };
const on = (day, ...ranges) =>
  ranges.map((range) => range.replace(/\d\d:\d\d(?![+\w])|\d\d:\d\d[+]\d\d/g, `${day} $&`));
const quarters = ['00:00 - 00:15', '00:15 - 00:30', '00:30 - 00:45', '00:45 - 01:00'];
const times = (count, value) => Array(count).fill(value);

/** Rows with the values 1, 2, 3…, as ranges, as two columns, and with the end first. */
function readEachForm(ranges, options = {}) {
  const ends = ranges.map((range) => range.split(' - '));
  const [first, ...others] = [
    withTimes('time', ranges),
    withTimes(
      'start;end',
      ends.map((pair) => pair.join(';')),
    ),
    withTimes(
      'end;start',
      ends.map((pair) => pair.toReversed().join(';')),
    ),
  ].map((text) => read(text, { ...BERLIN, ...options }));
  for (const other of others)
    expect({ ...other, warnings: other.warnings.length }).toEqual({ ...first, warnings: first.warnings.length });
  return first;
}

test.each([
  ['a longer last row', [...quarters, '01:00 - 02:00'], 15, [1, 2, 3, 4, 5, 5, 5, 5]],
  ['a longer row in the middle', [...quarters, '01:00 - 01:30', '01:30 - 01:45'], 15, [1, 2, 3, 4, 5, 5, 6]],
  ['a shorter last row', ['00:00 - 01:00', '01:00 - 02:00', '02:00 - 02:30'], 30, [1, 1, 2, 2, 3]],
  ['a shorter row before a gap', ['00:00 - 01:00', '01:00 - 01:30', '02:00 - 03:00'], 30, [1, 1, 2, null, 3, 3]],
  ['blocks of two and three hours', ['00:00 - 02:00', '02:00 - 05:00', '05:00 - 07:00'], 60, [1, 1, 2, 2, 2, 3, 3]],
  ['ends written a minute early', ['00:00 - 00:59', '01:00 - 02:59', '03:00 - 03:59'], 60, [1, 2, 2, 3]],
])('%s: each row fills what it covers', (_, ranges, step, x) => {
  const table = readEachForm(on('2024-06-13', ...ranges));
  expect(table).toMatchObject({ start: '2024-06-12T22:00', step, columns: { x } });
  expect(table.warnings[0]).toMatch(/^Row \d .* lasts \d+ minutes.* fills each interval/);
});

test.each([
  ['2024-03-31', [1, 1, 1, ...times(4, 2), ...times(4, 3)]],
  ['2024-10-27', [...times(5, 1), ...times(4, 2), ...times(4, 3)]],
])('a block across the clock change of %s covers the hours that pass', (day, x) => {
  expect(readEachForm(on(day, '00:00 - 04:00', '04:00 - 08:00', '08:00 - 12:00'))).toMatchObject({
    step: 60,
    columns: { x },
  });
});

test.each([
  ['a row that is left out', on('2024-06-13', ...quarters, '01:30 - 01:45')],
  ['ends written a minute early', on('2024-06-13', '00:00 - 00:59', '01:00 - 01:59', '02:00 - 02:59')],
  ['a last row that ends after the skipped hour', on('2024-03-31', '01:15 - 01:30', '01:30 - 01:45', '01:45 - 03:00')],
  ['the same with offsets', on('2024-03-31', '01:15+01 - 01:30+01', '01:30+01 - 01:45+01', '01:45+01 - 03:00+02')],
  ['the doubled hour', on('2024-10-27', '01:00 - 02:00', '02:00 - 02:00', '02:00 - 03:00', '03:00 - 04:00')],
  ['an end that all rows share', on('2024-06-13', '00:00 - 09:00', '01:00 - 09:00', '02:00 - 09:00', '03:00 - 09:00')],
])('%s is no other length', (_, ranges) => {
  const { columns, warnings } = readEachForm(ranges);
  expect(columns.x.filter(Boolean)).toEqual(range(ranges.length, 1));
  expect(warnings.filter((text) => text.includes(' lasts '))).toEqual([]);
});

test('a row of an odd length is named, and sets no step', () => {
  const { step, warnings } = readEachForm(on('2024-06-13', ...quarters, '01:00 - 01:07'));
  expect([step, warnings]).toEqual([
    15,
    [expect.stringMatching(/^Row 6 .* lasts 7 minutes, but the file's step is 15/)],
  ]);
});

test('a stated step splits longer rows', () => {
  const ranges = on('2024-06-13', '00:00 - 01:00', '01:00 - 02:00');
  expect(readEachForm(ranges, { stepMinutes: 30 }).columns.x).toEqual([1, 1, 2, 2]);
});

test('an energy is divided and a power held, in each series of a long file', () => {
  const rows = ['a;00:00;01:00;8;8', 'b;00:00;00:30;3;3', 'b;00:30;01:00;4;4'].map((row) => `2024-06-13;${row}`);
  expect(read(lines('date;site;from;to;e (kWh);p (kW)', rows), BERLIN).columns).toEqual({
    ...{ 'a / e (kWh)': [4, 4], 'a / p (kW)': [8, 8], 'b / e (kWh)': [3, 4], 'b / p (kW)': [3, 4] },
  });
});

test('a range of dates includes its last day where the next row begins a day later', () => {
  const { columns } = read(withTimes('from;to', ['2024-01-30;2024-01-31', '2024-02-01;2024-02-03']), {
    timeZone: 'UTC',
  });
  expect(columns.x).toEqual([1, 1, 2, 2, 2]);
});

test('rows that overlap are refused, by their numbers', () => {
  const text = withTimes('time', on('2024-06-13', '00:00 - 01:00', '01:00 - 03:00', '02:00 - 03:00', '03:00 - 04:00'));
  expect(refusal(text, BERLIN)).toMatch(/Rows 3 and 4 disagree.* overlap/);
  expect(read(text, { ...BERLIN, duplicates: 'last' }).columns.x).toEqual([1, 2, 3, 4]);
});

test.each([
  ['price-hours-then-quarters', 15, 384, [72, 72, 72, 72, 73]],
  ['price-variable-blocks', 60, 24, [50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 0, 0, 0, 65]],
])('%s has no gap', (name, step, count, first) => {
  const table = read(readFileSync(new URL(`../field/fixtures/store/${name}.csv`, import.meta.url)));
  const prices = table.columns['price [EUR/MWh]'];
  expect([table.step, prices.filter(Number.isFinite).length, prices.length]).toEqual([step, count, count]);
  expect(prices.slice(0, first.length)).toEqual(first);
});
