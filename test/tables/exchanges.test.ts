// Other files of the kinds in test/field/fixtures/files. Values count up through the day, so their order shows the reading.
import iconv from 'iconv-lite';
import { lines, range, read, refusal, two, withCells } from './support.js';

const BERLIN = { timeZone: 'Europe/Berlin' };
const [SHORT, USUAL, LONG] = ['31.03.2024', '14.03.2024', '27.10.2024'];
const STARTS = { [SHORT]: '2024-03-30T23:00', [USUAL]: '2024-03-13T23:00', [LONG]: '2024-10-26T22:00' };
const blank = (count) => Array(count).fill('');
const row = (...cells) => cells.flat().join(';');
const EPEX = [1, 2, '3A', '3B', ...range(21, 4)].map((hour) => `Hour ${hour}`);
const inQuarters = (names, mark) => names.flatMap((name) => range(4, 1).map((quarter) => `${name}${mark}${quarter}`));
const named = (prefix, count) => range(count, 1).map((number) => `${prefix}${number}`);

describe('periods across the top', () => {
  test.each([
    ['3A and 3B, long day', EPEX, LONG, range(25, 1), 60],
    ['3A and 3B, short day', EPEX, SHORT, [1, 2, ...blank(2), ...range(21, 3)], 60],
    ['their quarters, long day', inQuarters(EPEX, ' Q'), LONG, range(100, 1), 15],
    ['their quarters, usual day', inQuarters(EPEX, ' Q'), USUAL, [...range(12, 1), ...blank(4), ...range(84, 13)], 15],
    ['H1Q1', inQuarters(named('H', 24), 'Q'), USUAL, range(96, 1), 15],
    ['2A', named('', 24).toSpliced(2, 0, '2A'), LONG, range(25, 1), 60],
    ['P1 to P96', named('P', 96), USUAL, range(96, 1), 15],
    ['P1 to P100, long day', named('P', 100), LONG, range(100, 1), 15],
    ['P1 to P96, counted through a short day', named('P', 96), SHORT, [...range(92, 1), ...blank(4)], 15],
    [
      'P1 to P96, by the clock on a short day',
      named('P', 96),
      SHORT,
      [...range(8, 1), ...blank(4), ...range(84, 9)],
      15,
    ],
    ['HE 1 to 24, counted through a short day', named('HE ', 24), SHORT, [...range(23, 1), ''], 60],
    ['HE01 to HE25', range(25, 1).map((hour) => `HE${two(hour)}`), USUAL, [...range(24, 1), ''], 60],
  ])('%s', (_, names, day, cells, step) => {
    const table = read(lines(row('Day', names, 'Baseload'), row(day, cells, 9)), BERLIN);
    expect(table).toMatchObject({ start: STARTS[day], step });
    expect(Object.values(table.columns).map((values) => values.filter(Boolean))).toEqual([cells.filter(Boolean)]);
    expect(table.columns.value.slice(0, cells.filter(Boolean).length)).not.toContain(null);
  });

  test('columns under unknown words are daily series with a warning, whose advice unfolds them', () => {
    const text = lines(row('Day', named('Val', 48)), row(USUAL, range(48, 1)), row('15.03.2024', range(48, 49)));
    expect(read(text, BERLIN).warnings).toEqual([expect.stringMatching(/read as daily series.*--step-minutes 30/)]);
    expect(read(text, { ...BERLIN, stepMinutes: 30 }).columns).toEqual({ value: range(96, 1) });
  });

  test('a 25th hour on a day of 24 does not land in the next day', () => {
    const text = lines(row('Day', named('H', 25)), row(USUAL, range(25, 1)));
    expect(refusal(text, BERLIN)).toMatch(/its day has only 24 hours.*--drop-skipped-hour/);
    expect(read(text, { ...BERLIN, dropSkippedHour: true }).columns).toEqual({ value: range(24, 1) });
  });
});

describe("times in a product's name", () => {
  const products = (day, names) =>
    lines(
      'DATE_FROM;PRODUCT;PRICE',
      names.map((name, place) => row(day, name, place + 1)),
    );

  test('each direction is a series', () => {
    const text = products(USUAL, ['POS_00_04', 'POS_04_08', 'NEG_00_04', 'NEG_04_08']);
    expect(read(text, BERLIN)).toMatchObject({
      start: STARTS[USUAL],
      step: 240,
      columns: { POS: [1, 2], NEG: [3, 4] },
    });
  });

  test('the first block of the short day has three hours', () => {
    const text = products(SHORT, ['NEGPOS_00_04', 'NEGPOS_04_08']);
    expect(read(text, BERLIN)).toMatchObject({ step: 60, columns: { PRICE: [1, 1, 1, 2, 2, 2, 2] } });
  });

  test('numbered quarter hours', () => {
    const text = products(
      USUAL,
      range(96, 1).map((number) => `NEG_${String(number).padStart(3, '0')}`),
    );
    expect(read(text, BERLIN)).toMatchObject({ step: 15, columns: { PRICE: range(96, 1) } });
  });
});

describe('a date only in the title', () => {
  const day = (name, first) => [`Hour;${name}`, ...range(24, 1).map((hour) => row(hour, first + hour))];

  test('serves the tables below it too', () => {
    const text = lines(`Report for ${USUAL}`, 'Created 15.03.2024', day('Wind', 0), 'Other plants', day('Sun', 100));
    expect(read(text, BERLIN)).toMatchObject({ start: STARTS[USUAL], columns: { Wind: range(24, 1) } });
    expect(read(text, { ...BERLIN, table: 2 })).toMatchObject({
      start: STARTS[USUAL],
      columns: { Sun: range(24, 101) },
    });
  });

  test.each([['Report'], ['Prices of 14.03.2024, traded 13.03.2024'], ['Exported 20.03.2024']])(
    '"%s" gives none',
    (title) => {
      const text = lines(title, day('Wind', 0));
      expect(refusal(text, BERLIN)).toMatch(/only times of day.*--date/);
      expect(read(text, { ...BERLIN, date: '2024-03-14' }).start).toBe(STARTS[USUAL]);
    },
  );
});

test('a report lined up with runs of tabs keeps each value under its name', () => {
  const rows = range(24, 1).map((hour) => `\t${hour}\t\t1\t\t2\t\t3`);
  const table = (title) => [title, '\tHour\t\tSMALL HYDRO\tWIND TOTAL\tSUN\t\t', ...rows];
  const { columns, units } = read(lines(table('03/14/24\t\t\tOutput (MW)'), table('\t\t\tMore')), BERLIN);
  expect(Object.entries(columns).map(([name, values]) => `${name} ${values[23]}`)).toEqual([
    'SMALL HYDRO 1',
    'WIND TOTAL 2',
    'SUN 3',
  ]);
  expect(units).toEqual(['MW', 'MW', 'MW']);
});

test('year, month, day, hour and minute with no header', () => {
  const text = lines(range(4).map((half) => row(2024, 3, 14, Math.floor(half / 2), 30 * (half % 2), half + 0.5)));
  expect(read(text, BERLIN)).toMatchObject({
    start: STARTS[USUAL],
    step: 30,
    columns: { 'column 6': [0.5, 1.5, 2.5, 3.5] },
  });
});

test('NEM12 with two channels of different steps, null values and estimates', () => {
  const channel = (suffix, minutes) => `200,N1,E1B1,1,${suffix},,M1,KWH,${minutes},`;
  const day = (count, quality) => `300,20240301,${Array(count).fill(2).join()},${quality},,,20240302031500,`;
  const text = lines(
    '100,NEM12,202403050900,A,B',
    channel('E1', 30),
    day(48, 'V'),
    '400,1,1,N,,',
    '400,2,48,S14,,',
    channel('B1', 15),
    day(96, 'A'),
    '900',
  );
  expect(read(text)).toMatchObject({
    ...{ start: '2024-02-29T14:00', step: 15, units: ['kWh', 'kWh'] },
    columns: { 'N1 E1': [null, null, ...Array(94).fill(1)], 'N1 B1': Array(96).fill(2) },
    warnings: expect.arrayContaining([expect.stringMatching(/^Row 3 has estimated/)]),
  });
  expect(refusal(text.replace('2,2,', '2,'))).toMatch(/Row 3 is no whole NEM12 day/);
});

describe('several tables', () => {
  const table = (header, firstHour, values) => [
    header,
    ...values.map((value, hour) => `2024-03-14T${two(firstHour + hour)}:00Z;${value}`),
  ];

  test('pages of one table are joined, even where they share a row', () => {
    expect(read(lines(table('t;x', 0, [1, 2, 3]), table('t;x', 2, [3, 4]))).columns).toEqual({ x: [1, 2, 3, 4] });
  });

  test.each([
    ['t;x', 'x'],
    ['t;y', 'y'],
  ])('a second one headed %s is read only when asked for', (header, name) => {
    const text = lines(table('t;x', 0, [1, 2]), 'Meter two', table(header, 0, [7, 8, 9]));
    expect(read(text)).toMatchObject({
      columns: { x: [1, 2] },
      warnings: [expect.stringMatching(/2 tables.*--table N/)],
    });
    expect(read(text, { table: 2 })).toMatchObject({ columns: { [name]: [7, 8, 9] }, warnings: [] });
  });
});

test.each([
  ['shift_jis', '電力(kW)'],
  ['euc-jp', '電力量 コード'],
  ['euc-kr', '전력수요'],
  ['big5', '時間用電量'],
  ['gbk', '风电场'],
  ['gbk', '光伏 负荷'],
  ['gbk', '日期'],
  ['windows-1251', 'Ветер'],
  ['windows-1251', 'Котельная Север'],
  ['koi8-r', 'Мощность (МВт)'],
  ['windows-1250', 'Zużycie energii'],
  ['windows-1252', 'Énergie consommée à Orléans'],
  ['windows-1252', 'Größe Zählpunkt m³'],
  ['windows-1252', 'Sähkö määrä'],
])('detects %s from "%s"', (encoding, name) => {
  expect(Object.keys(read(iconv.encode(withCells(['1', '2'], ';', name), encoding)).columns)).toEqual([name]);
});

test('a refusal names a guessed encoding first', () => {
  expect(refusal(iconv.encode(withCells(['1', '2x', '3'], ';', 'Größe'), 'windows-1252'))).toMatch(
    /^INVALID_INPUT: The file does not say how.*--encoding.*"2x"/,
  );
});

describe('units', () => {
  const file = (header, ...cells) =>
    lines(
      `t;${header}`,
      cells.map((cell, hour) => `2024-03-14T${two(hour)}:00Z;${cell}`),
    );

  test.each([
    ['a column of any name', file('a;Yksikkö', '1;kWh', '2;kWh'), ['kWh']],
    ['one after each value', file('a;u;b;u', '1;kW;2;MWh', '-;-;3;MWh'), ['kW', 'MWh']],
    ['a title', lines('Generation (MW)', file('a;b', '1;2', '3;4')), ['MW', 'MW']],
    ['no title beside a stated unit', lines('Generation (MW)', file('a (°C);b', '1;2', '3;4')), ['°C', null]],
    ['no figure above the table', lines('Capacity (MW);50', '', file('a;b', '1;2', '3;4')), [null, null]],
    ['no code of an area', file('area;a', 'ALL;1', 'ALL;2'), [null]],
    ['a heading', file('a (円/kWh);b (кВт·ч)', '1;2', '3;4'), ['JPY/kWh', 'kWh']],
  ])('%s', (_, text, units) => expect(read(text).units).toEqual(units));

  test('two columns of one name are told apart as the refusal says', () => {
    const text = file('Usage;Usage', '1;2', '3;4');
    expect(refusal(text, { valueColumns: ['Usage'] })).toMatch(/"Usage #2", "Usage #3"/);
    expect(read(text, { valueColumns: ['Usage #3'] }).columns).toEqual({ 'Usage #3': [2, 4] });
  });

  test('long numbers name meters', () => {
    const rows = range(8).map((place) => `2024-03-14T0${place >> 1}:00Z;1000000000${place % 2};${place}`);
    expect(read(lines('t;Mittauspiste;x', rows)).columns).toEqual({
      10000000000: [0, 2, 4, 6],
      10000000001: [1, 3, 5, 7],
    });
  });
});

test('a date without marks, with the year last', () => {
  const text = lines('t,x', '01012011 0:00,1', '1012011 1:00,2', '01132011 0:00,3');
  expect(read(text, { timeZone: 'UTC' })).toMatchObject({
    start: '2011-01-01T00:00',
    columns: { x: { length: 12 * 24 + 1 } },
  });
});
