import { lines, range, read, refusal, two, withTimes } from './support.js';

const BERLIN = { timeZone: 'Europe/Berlin' };
const on = (day, ...times) => times.map((time) => `${day} ${time}`);

test('a local time needs a zone', () => {
  expect(refusal(withTimes('time', on('2024-07-01', '00:00', '01:00')))).toMatch(
    /^AMBIGUOUS_INPUT: Row 2.*--time-zone/,
  );
});

test.each([
  ['the header', 'Time (CET/CEST)', '2024-06-30T22:00'],
  ['the header', 'Time (UTC+08:00)', '2024-06-30T16:00'],
  ['the header', 'DateTimeUTC', '2024-07-01T00:00'],
  ['a line above', 'Time zone: Asia/Kolkata\ntime', '2024-06-30T18:30'],
  ['a block above', 'Site;Time Zone;Height\nA;-7;2168\ntime', '2024-07-01T07:00'],
  ['an offset beside a name', 'utc_offset_seconds;timezone\n3600;Europe/Berlin\n\ntime', '2024-06-30T23:00'],
])('takes the zone from %s: %j', (_, header, start) => {
  expect(read(withTimes(header, on('2024-07-01', '00:00', '01:00')))).toMatchObject({ start, warnings: [] });
});

test('the zone in a header outranks the option, with a warning', () => {
  const table = read(withTimes('time_utc', on('2024-07-01', '00:00', '01:00')), BERLIN);
  expect(table).toMatchObject({
    start: '2024-07-01T00:00',
    warnings: [expect.stringContaining('states the time zone UTC')],
  });
});

describe('the doubled hour', () => {
  const times = on('2024-10-27', '01:30', '02:00', '02:30', '02:00', '02:30', '03:00', '03:30');

  test('is read in the order of the rows', () => {
    expect(read(withTimes('time', times), BERLIN)).toMatchObject({
      start: '2024-10-26T23:30',
      columns: { x: range(7, 1) },
      warnings: [],
    });
  });

  test('is read backwards in a file with the newest row first', () => {
    expect(read(withTimes('time', times.toReversed()), BERLIN).columns.x).toEqual(range(7, 1).reverse());
  });

  test('is untangled in a file sorted by local time', () => {
    expect(read(withTimes('time', times.toSorted()), BERLIN).columns.x).toEqual([1, 2, 4, 3, 5, 6, 7]);
  });

  test('is kept apart for each series of a long file', () => {
    const rows = ['A', 'B'].flatMap((site) => times.map((time) => `${site};${time}`));
    expect(read(withTimes('site;time', rows), BERLIN).columns).toEqual({ A: range(7, 1), B: range(7, 8) });
  });

  test('draws a warning where the file cannot tell the passes apart', () => {
    const once = read(withTimes('time', on('2024-10-27', '00:00', '01:00', '02:00', '03:00', '04:00')), BERLIN);
    expect(once.columns.x).toEqual([1, 2, 3, null, 4, 5]);
    expect(once.warnings[0]).toMatch(/Row 4 .*showed twice/);
    const shuffled = [5, 1, 6, 0, 4, 3, 2].map((row) => times[row]);
    expect(read(withTimes('time', shuffled), BERLIN).warnings[0]).toMatch(/showed twice/);
  });
});

describe('the skipped hour', () => {
  const file = withTimes('time', on('2024-03-31', '01:00', '02:00', '03:00', '04:00'));

  test('may have an empty row', () => {
    expect(read(file.replace('02:00;2', '02:00;'), BERLIN)).toMatchObject({ columns: { x: [1, 3, 4] }, warnings: [] });
  });

  test('may not have values, which betray a clock that never changes', () => {
    expect(refusal(file, BERLIN)).toMatch(/^AMBIGUOUS_INPUT: Row 3 .*skipped.*UTC\+01:00/);
    expect(read(file, { timeZone: 'UTC+01:00' }).columns.x).toEqual([1, 2, 3, 4]);
    expect(read(file, { ...BERLIN, dropSkippedHour: true }).columns.x).toEqual([1, 3, 4]);
  });
});

test.each([
  ['spring, by the new clock', '2024-03-31', ['01:00', '03:00', '04:00', '05:00'], '2024-03-30T23:00'],
  ['spring, by the old clock', '2024-03-31', ['01:00', '02:00', '04:00', '05:00'], '2024-03-30T23:00'],
  ['autumn, by the new clock', '2024-10-27', ['01:00', '02:00', '02:00', '03:00', '04:00'], '2024-10-26T22:00'],
  ['autumn, by the old clock', '2024-10-27', ['01:00', '02:00', '03:00', '03:00', '04:00'], '2024-10-26T22:00'],
])('reads interval ends in %s', (_, day, times, start) => {
  const table = read(withTimes('time', on(day, ...times)), { ...BERLIN, stamp: 'end' });
  expect(table).toMatchObject({ start, columns: { x: range(times.length, 1) }, warnings: [] });
});

test.each([
  ['Hour Ending', '2024-03-31', range(23, 1), '2024-03-30T23:00', 60],
  ['Hour Ending', '2024-03-31', range(24, 1).filter((hour) => hour !== 3), '2024-03-30T23:00', 60],
  ['Hour Ending', '2024-10-27', range(25, 1), '2024-10-26T22:00', 60],
  ['Hour Ending', '2024-10-27', [1, 2, 3, ...range(22, 3)], '2024-10-26T22:00', 60],
  ['Settlement Period', '2024-10-27', range(100, 1), '2024-10-26T22:00', 15],
])('counts %s through %s', (name, day, numbers, start, step) => {
  const table = read(
    withTimes(
      `date;${name}`,
      numbers.map((number) => `${day};${number}`),
    ),
    { ...BERLIN, stepMinutes: step },
  );
  expect(table).toMatchObject({ start, columns: { x: range(numbers.length, 1) }, warnings: [] });
});

test('the length of numbered periods comes from whole days, and is otherwise asked for', () => {
  const rows = (days, count) => days.flatMap((day) => range(count, 1).map((period) => `2024-07-${two(day)};${period}`));
  expect(read(withTimes('date;period', rows([1, 2], 48)), BERLIN)).toMatchObject({
    start: '2024-06-30T22:00',
    step: 30,
  });
  expect(refusal(withTimes('date;period', rows([1], 30)), BERLIN)).toMatch(/--step-minutes/);
});

test('local days cannot be read across a clock change', () => {
  expect(
    refusal(
      lines(
        'day,x',
        ['29', '30', '31'].map((day) => `2024-03-${day},1`),
        '2024-04-01,1',
      ),
      BERLIN,
    ),
  ).toMatch(/fixed offset/);
});

test("a winter zone's name on summer times is not trusted", () => {
  const file = withTimes('time', on('2024-07-01', '00:00 CET', '01:00 CET'));
  expect(refusal(file)).toMatch(/--time-zone/);
  expect(read(file, BERLIN).start).toBe('2024-06-30T22:00');
});

test.each([
  ['(UTC)', '2024-07-21T00:00'],
  ['(CET/CEST)', '2024-07-20T22:00'],
])('a range may end with %s', (zone, start) => {
  const ranges = [0, 1].map((hour) => `21.07.2024 0${hour}:00 - 21.07.2024 0${hour + 1}:00 ${zone}`);
  expect(read(withTimes('MTU', ranges)).start).toBe(start);
});
