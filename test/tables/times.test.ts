import { lines, range, read, refusal, two, withTimes } from './support.js';

const UTC = { timeZone: 'UTC' };

test.each([
  ['2024-03-13T09:00:00.000Z', '2024-03-13T09:15:00.000Z'],
  ['2024-03-13 10:00+01:00', '2024-03-13 14:45:00 +0530'],
  ['2024-03-13 04:00-05:00', '2024-03-13 04:15-05:00'],
  ['2024-03-13 10:00 CET', '2024-03-13 11:15 GMT+2'],
  ['2024-03-13T10:00+01:00[Europe/Berlin]', '2024-03-13 10:15:00+01'],
  ['2024-3-13 9:00', '2024/3/13 9:15'],
  ['2024.03.13 09.00', '2024_03_13_09:15'],
  ['13.03.2024 09:00', '13.3.2024, 9:15 Uhr'],
  ['13/03/2024 9h00', '13-03-2024 09:15:00'],
  ['3/13/2024 9:00 AM', '03/13/2024 09:15:00 a.m.'],
  ['13-Mar-24 09:00', '13 März 2024 09:15'],
  ['Mar 13, 2024 9:00 AM', 'Wed, 13 Mar 2024 09:15:00 GMT'],
  ['13MAR2024:09:00:00', '09:15 13/03/2024'],
  ['2024年3月13日 9时00分', '2024年03月13日 上午9:15'],
  ['２０２４-０３-１３ ０９：００', '2024-03-13\u00a009:15'],
  ['20240313:0900', '20240313T091500'],
  ['202403130900', '202403130915'],
  ['1710320400', '1710321300'],
  ['1710320400000', '1710321300000'],
  ['45364.375', '45364.3854166667'],
  ['45364,375', '45364,38541667'],
  ['13.03.2024 09:00 - 13.03.2024 09:15', '13.03.2024 09:15 – 09:30'],
  ['2024-03-13 09:00-09:15', '2024-03-13 09:15-09:30'],
  ['2024-03-13T09:00Z/2024-03-13T09:15Z', '13/03/2024 10:15:00 (CET) - 13/03/2024 10:30:00 (CET)'],
])('reads %s and %s', (...times) => {
  expect(read(withTimes('time', times), UTC)).toMatchObject({
    start: '2024-03-13T09:00',
    step: 15,
    columns: { x: [1, 2] },
  });
});

test.each([
  ['Date;Time', '13.03.2024;09:00', '13.03.2024;09:15'],
  ['Date;Time', '13.03.2024;09:00', ';09:15'],
  ['Datum;von;bis', '13.03.2024;09:00;09:15', '13.03.2024;09:15;09:30'],
  ['date;slot', '2024-03-13;09:00-09:15', '2024-03-13;09:15-09:30'],
  ['date;time', '20240313;900', '20240313;915'],
  ['date;time', '45364;0.375', '45364;0.38541667'],
  ['Year;Month;Day;Hour;Minute', '2024;3;13;9;0', '2024;3;13;9;15'],
  ['年;月;日;时间', '2024;3;13;9:00', '2024;3;13;9:15'],
  ['YEAR;DOY;HR;MN', '2024;73;9;0', '2024;73;9;15'],
  ['time;Time Zone', '2024-03-13 05:00;EDT', '2024-03-13 05:15;EDT'],
  ['period_end', '2024-03-13 09:15', '2024-03-13 09:30'],
  ['End;Start', '2024-03-13 09:15;2024-03-13 09:00', '2024-03-13 09:30;2024-03-13 09:15'],
  [
    'published;local;time_utc',
    '2024-03-12 08:00;2024-03-13 10:00;2024-03-13 09:00',
    '2024-03-12 09:00;2024-03-13 10:15;2024-03-13 09:15',
  ],
])('puts together the time from %s', (header, ...times) => {
  const { start, step, columns, warnings } = read(withTimes(header, times), UTC);
  expect([start, step, columns, warnings]).toEqual(['2024-03-13T09:00', 15, { x: [1, 2] }, []]);
});

test('24:00 is the next midnight, and times that look like ends draw a warning', () => {
  const file = withTimes(
    'time',
    range(24, 1).map((hour) => `2024-03-13 ${two(hour)}:00`),
  );
  expect(read(file, UTC)).toMatchObject({
    start: '2024-03-13T01:00',
    columns: { x: range(24, 1) },
    warnings: [expect.stringContaining('--stamp end')],
  });
  expect(read(file, { ...UTC, stamp: 'end' })).toMatchObject({ start: '2024-03-13T00:00', warnings: [] });
});

test('hours counted from 1 end at their number, and the reader says so', () => {
  const file = withTimes(
    'date;hour',
    range(24, 1).map((hour) => `2024-03-13;${hour}`),
  );
  expect(read(file, UTC)).toMatchObject({
    start: '2024-03-13T00:00',
    warnings: [expect.stringContaining('--stamp start')],
  });
  expect(read(file, { ...UTC, stamp: 'start' }).start).toBe('2024-03-13T01:00');
});

describe('day and month', () => {
  const file = withTimes('time', '01/02/2024 00:00', '01/02/2024 01:00');

  test('are not guessed', () => {
    expect(refusal(file, UTC)).toMatch(/^AMBIGUOUS_INPUT: Row 2.*day first or month first.*--date-order/);
    expect(read(file, { ...UTC, dateOrder: 'dmy' }).start).toBe('2024-02-01T00:00');
    expect(read(file, { ...UTC, dateOrder: 'mdy' }).start).toBe('2024-01-02T00:00');
  });

  test('are settled by one row far down', () => {
    const times = range(12 * 96 + 1).map(
      (slot) => `${two(1 + Math.floor(slot / 96))}/02/2024 ${Math.floor(slot / 4) % 24}:${two((slot % 4) * 15)}`,
    );
    expect(read(withTimes('time', times), UTC)).toMatchObject({ start: '2024-02-01T00:00', warnings: [] });
  });

  test('follow the only order that leaves no gap, with a warning', () => {
    const table = read(withTimes('time', '02/01/2024 23:00', '02/02/2024 00:00', '02/02/2024 01:00'), UTC);
    expect(table).toMatchObject({ start: '2024-02-01T23:00', warnings: [expect.stringContaining('read month first')] });
  });
});

test('rows may come in any order, and absent ones count as missing', () => {
  const table = read(
    withTimes('time', '2024-03-13T04:00Z', '2024-03-13T00:00Z', '2024-03-13T01:00Z', '2024-03-13T02:00Z'),
  );
  expect(table).toMatchObject({
    columns: { x: [2, 3, 4, null, 1] },
    warnings: [expect.stringMatching(/1 of 5 .*03:00Z/)],
  });
});

test('rows that repeat a time must agree, or an option chooses', () => {
  const file = withTimes('time', '2024-03-13T00:00Z', '2024-03-13T01:00Z', '2024-03-13T00:00Z');
  expect(refusal(file)).toMatch(/^AMBIGUOUS_INPUT: Rows 2 and 4 disagree.*--duplicates/);
  expect(['first', 'last', 'mean'].map((duplicates) => read(file, { duplicates }).columns.x[0])).toEqual([1, 3, 2]);
  expect(read(file.replace(/3$/, '1')).columns.x).toEqual([1, 2]);
});

test('a row off the step is refused, unless rows are to be gathered', () => {
  const file = withTimes(
    'time',
    ['00:00', '01:00', '02:00', '02:20', '03:00', '04:00', '05:00'].map((time) => `2024-03-13T${time}Z`),
  );
  expect(refusal(file)).toMatch(/Row 5 .* is off the step of 60 minutes/);
  expect(read(file, { stepMinutes: 60, duplicates: 'mean' }).columns.x).toEqual([1, 2, 3.5, 5, 6, 7]);
  expect(refusal(file.replace(';x', ';x (kWh)'), { stepMinutes: 60, duplicates: 'mean' })).toMatch(
    /cannot be gathered/,
  );
});

test("a logger's stray seconds are rounded, with a warning", () => {
  const table = read(withTimes('time', '2024-03-13T00:00:04Z', '2024-03-13T00:09:57Z', '2024-03-13T00:20:01Z'));
  expect(table).toMatchObject({
    step: 10,
    columns: { x: [1, 2, 3] },
    warnings: [expect.stringContaining('nearest minute')],
  });
});

test.each([
  [
    'a day that does not exist',
    ['2024-02-28T00:00Z', '2024-02-30T00:00Z', '2024-03-01T00:00Z'],
    /Row 3 .*"2024-02-30T00:00Z" is no valid time/,
  ],
  ['a damaged first row', ['2024-0x-28T00:00Z', '2024-02-28T01:00Z', '2024-02-28T02:00Z'], /Row 2 has values/],
  ['a first row without a time', ['', '2024-02-28T01:00Z', '2024-02-28T02:00Z'], /Row 2 has values, but no time/],
  ['a damaged last row', ['2024-02-28T00:00Z', '2024-02-28T01:00Z', '2024-02-28T25:00Z'], /Row 4 has values/],
  ['one time alone', ['2024-02-28T00:00Z'], /--step-minutes/],
  ['months', ['2024-01-01T00:00Z', '2024-02-01T00:00Z', '2024-03-01T00:00Z'], /unequal length/],
  ['seconds', range(5).map((second) => `2024-02-28T00:00:${second}0Z`), /less than a minute apart/],
])('refuses %s', (_, times, message) => {
  expect(refusal(withTimes('time', times))).toMatch(message);
});

test('a single row is read if it gives both ends', () => {
  expect(read(lines('start,end,x', '2024-03-13T00:00Z,2024-03-13T00:30Z,5'))).toMatchObject({
    step: 30,
    columns: { x: [5] },
  });
});
