import { lines, range, read, two, withCells, withTimes } from './support.js';

const UTC = { timeZone: 'UTC' };

describe('values under a name that could be a part of the time', () => {
  test('"pv" is solar power, except in a Finnish date', () => {
    const rows = range(2).map((hour) => `5,2024,3,13,${hour}`);
    expect(read(lines('pv,year,month,day,hour', rows), UTC)).toMatchObject({
      start: '2024-03-13T00:00',
      columns: { pv: [5, 5] },
    });
    expect(read(lines('x,Vuosi,Kk,Pv,Klo', rows), UTC)).toMatchObject({
      start: '2024-03-13T00:00',
      columns: { x: [5, 5] },
    });
  });

  test('"Min" beside "Max" is no minute', () => {
    const table = read(lines('Date,Hour,Min,Max', '2024-03-13,0,5,9', '2024-03-13,1,5,8'), UTC);
    expect(table).toMatchObject({ start: '2024-03-13T00:00', columns: { Min: [5, 5], Max: [9, 8] } });
  });

  test.each(['H', 'hours', 'tp'])('"%s" is a value where each day has one row', (name) => {
    const table = read(
      lines(
        `date,${name},x`,
        range(3, 1).map((day) => `2024-03-1${day},${day},7`),
      ),
      UTC,
    );
    expect(table).toMatchObject({ step: 1440, columns: { [name]: [1, 2, 3], x: [7, 7, 7] } });
  });
});

describe('words in the name of a time column', () => {
  const TIMES = ['2024-07-13 05:00', '2024-07-13 06:00'];

  test.each([
    ['Time (converted to UTC)', '05:00'],
    ['Valid to (UTC)', '04:00'],
    ['Local time (UTC offset applied)', '03:00'],
  ])('"%s" starts at %s', (header, time) => {
    expect(read(withTimes(header, TIMES), { timeZone: 'Europe/Berlin' }).start).toBe(`2024-07-13T${time}`);
  });

  test.each([{}, { timeColumns: ['local_time'] }, { timeZone: 'Europe/Berlin' }])(
    'a legend gives each time column its own zone: %j',
    (options) => {
      const file = lines(
        '# Units: time in UTC, local_time in Asia/Tokyo, power in kW',
        'time,local_time,power',
        '2024-07-13 00:00,2024-07-13 09:00,1',
        '2024-07-13 01:00,2024-07-13 10:00,2',
      );
      expect(read(file, options).start).toBe('2024-07-13T00:00');
    },
  );
});

describe('numbered hours and periods', () => {
  test('hours count from 1 where their quarters do, also in part of a day', () => {
    const table = read(
      lines(
        'Date,Hour,Interval,x',
        range(4, 1).map((part) => `2024-03-13,4,${part},1`),
      ),
      UTC,
    );
    expect(table).toMatchObject({ start: '2024-03-13T03:00', step: 15 });
  });

  test('hours that show neither 0 nor 24 draw a warning', () => {
    const table = read(lines('Date,Hour,x', '2024-03-13,6,1', '2024-03-13,7,2'), UTC);
    expect(table).toMatchObject({ start: '2024-03-13T06:00', warnings: [expect.stringContaining('--stamp end')] });
  });

  test('a letter marks the doubled hour', () => {
    const rows = ['01', '02', '02X', '03'].map((hour, row) => `2024-11-03,${hour},${row}`);
    const table = read(lines('Date,Hour Ending,x', rows), { timeZone: 'America/New_York' });
    expect(table).toMatchObject({ start: '2024-11-03T04:00', columns: { x: [0, 1, 2, 3] }, warnings: [] });
  });

  test("positions follow a date that only the day's first row has", () => {
    const rows = range(192).map((row) => `${row % 96 ? '' : `${13 + row / 96}.01.2022`};${(row % 96) + 1};${row}`);
    expect(read(lines('Datum;Position;x', rows), UTC)).toMatchObject({
      start: '2022-01-13T00:00',
      step: 15,
      columns: { x: range(192) },
    });
  });

  test('columns T0000 to T2330 are the times of a day', () => {
    const names = range(48).map((half) => `T${two(half >> 1)}${half % 2 ? 30 : '00'}`);
    const table = read(lines(`date,${names}`, `2024-03-13,${range(48)}`, `2024-03-14,${range(48, 48)}`), UTC);
    expect(table).toMatchObject({ start: '2024-03-13T00:00', step: 30, columns: { value: range(96) } });
  });
});

test('a value before a start and an end is no table with times across the top', () => {
  const rows = range(3).map((hour) => `0.${hour + 1}, 2024-03-13T0${hour}:00Z, 2024-03-13T0${hour + 1}:00Z`);
  expect(read(lines('x, Start, End', rows))).toMatchObject({ step: 60, columns: { x: [0.1, 0.2, 0.3] } });
});

test('a time column that is passed over for being uneven draws a warning', () => {
  const rows = [16, 16, 17, 17].map((minute, hour) => `2024-03-13 0${hour}:${minute};2024-03-13 0${hour + 1}:00;1`);
  expect(read(lines('date;solar date;x', rows), UTC).warnings).toEqual([
    expect.stringContaining('"solar date" is used'),
  ]);
});

test('the year may follow the time of day', () => {
  const file = withTimes('time', 'Wed Mar 13 01:00:00 CET 2024', 'Wed Mar 13 02:00:00 CET 2024');
  expect(read(file)).toMatchObject({ start: '2024-03-13T00:00', step: 60 });
});

test.each([
  ['Load in MW (mean)', 'MW'],
  ['Load (k W)', 'kW'],
  ['Price ($/MWHr)', '$/MWh'],
])('"%s" is in %s', (header, unit) => {
  expect(read(withCells([1, 2], ';', header)).units).toEqual([unit]);
});

test('a downloaded series named like an identifier is read back', () => {
  expect(read(withCells([1, 1], ',', 'zone []')).columns).toEqual({ 'zone []': [1, 1] });
});

test('a name completes a row of units, and draws a warning if it contradicts it', () => {
  const table = read(
    lines('time,price (EUR/MWh),load (MW)', ',€,kW', '2024-03-13T00:00Z,1,2', '2024-03-13T01:00Z,1,2'),
  );
  expect(table).toMatchObject({ units: ['EUR/MWh', 'kW'], warnings: [expect.stringContaining('not in MW')] });
});
