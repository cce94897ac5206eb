// Where the periods of a day are easily mistaken: for figures, names, or another hour.
import { lines, range, read, refusal, two } from './support.js';

const BERLIN = { timeZone: 'Europe/Berlin' };
const [SHORT, USUAL, LONG] = ['31.03.2024', '14.03.2024', '27.10.2024'];
const STARTS = { [SHORT]: '2024-03-30T23:00', [USUAL]: '2024-03-13T23:00', [LONG]: '2024-10-26T22:00' };
const blank = (count) => Array(count).fill('');
const row = (...cells) => cells.flat().join(';');
const EPEX = [1, 2, '3A', '3B', ...range(21, 4)].map((hour) => `Hour ${hour}`);
const named = (prefix, count) => range(count, 1).map((number) => `${prefix}${number}`);

describe('what is no period of a day', () => {
  const day = (date, cells) => row(date, cells, 7, 8);
  const short = day(SHORT, [1, 2, ...blank(2), ...range(21, 3)]);
  const auction = (...days) => lines(row('Delivery day', EPEX, 'Rush Hour', 'Sunpeak'), days);
  const usual = auction(...['14.03.2024', '15.03.2024'].map((date) => day(date, range(25, 1).with(3, ''))));

  test("an exchange's blocks are no hourly series, and do not fill the skipped hour", () => {
    expect(read(auction(short), BERLIN).columns).toEqual({ value: range(23, 1) });
  });

  test.each([{ stepMinutes: 1440 }, { valueColumns: ['Sunpeak'] }])('%j reads them by the day', (options) => {
    expect(read(usual, { ...BERLIN, ...options })).toMatchObject({ step: 1440, columns: { Sunpeak: [8, 8] } });
  });

  test("two numbers in a contract's name are no hours", () => {
    const file = lines('date;product;price', '2024-01-01;CAL_23_24;1', '2024-01-02;CAL_23_24;2');
    expect(read(file, BERLIN)).toMatchObject({ step: 1440, columns: { price: [1, 2] } });
  });

  test('one damaged product does not turn blocks into daily series in silence', () => {
    const file = lines(
      'date;product;price',
      '2024-01-01;POS_00_12;1',
      '2024-01-01;POS_12_24 x;2',
      '2024-01-02;POS_00_12;3',
    );
    expect(read(file, BERLIN).warnings).toContainEqual(expect.stringContaining('names blocks of hours'));
  });

  test('a refusal of daily rows says first that their columns may be periods', () => {
    const days = ['30.03.2024', SHORT, '01.04.2024'].map((date) =>
      row(date, range(46, 1), date === SHORT ? blank(2) : [47, 48]),
    );
    const file = lines(row('Day', named('kWh_', 48)), days);
    expect(refusal(file, BERLIN)).toMatch(/^\w+: Each row is a day.*--step-minutes 30/);
    expect(read(file, { ...BERLIN, stepMinutes: 30 }).columns.value).toEqual(
      [48, 46, 48].flatMap((count) => range(count, 1)),
    );
  });
});

test.each([
  ['hour 3 after hour 1', SHORT, [1, ...range(22, 3)]],
  ['hour 25 after hour 2', LONG, [1, 2, 25, ...range(22, 3)]],
])('hours named by their end: %s', (_, day, hours) => {
  const file = lines(
    'Date;Hour ending;x',
    hours.map((hour, place) => row(day, hour, place + 1)),
  );
  expect(read(file, BERLIN)).toMatchObject({
    start: STARTS[day],
    columns: { x: range(hours.length, 1) },
    warnings: [],
  });
});

test('a last column HE25 may be the doubled hour, and draws a warning', () => {
  const file = lines(row('Day', named('HE', 25)), row(LONG, range(25, 1)));
  expect(read(file, BERLIN).warnings).toEqual([expect.stringContaining('Hour 25 is read as the last')]);
});

test("a settlement date is an end only on AEMO's clock, and then with a warning", () => {
  const file = (offset) => lines('Settlement Date,x', `2024-03-14T11:00${offset},1`, `2024-03-14T12:00${offset},2`);
  expect(read(file('Z'))).toMatchObject({ start: '2024-03-14T11:00', warnings: [] });
  expect(read(file('+10:00'))).toMatchObject({
    start: '2024-03-14T00:00',
    warnings: [expect.stringContaining('AEMO')],
  });
});

test('two tables whose days take turns are each read whole', () => {
  const page = (day, name, value) => [
    `Data for period starting: 2024-03-${day} 00:00:00  for 24 hours`,
    `Energy ${name} time period,Usage (kVArh)`,
    ...range(4).map(
      (block) => `2024-03-${day} ${two(6 * block)}:00 to 2024-03-${day} ${two(6 * block + 5)}:59,${value}`,
    ),
  ];
  const file = lines(
    page(14, 'delivered', 1),
    page(14, 'received', 2),
    page(15, 'delivered', 3),
    page(15, 'received', 4),
  );
  const valuesOf = (table) => Object.values(read(file, { ...BERLIN, table }).columns)[0].join('');
  expect([valuesOf(1), valuesOf(2)]).toEqual(['11113333', '22224444']);
});
