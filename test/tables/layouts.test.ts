import iconv from 'iconv-lite';
import { lines, range, read, refusal, two, withCells } from './support.js';

const [T0, T1, T2] = range(3).map((hour) => `2024-03-13T0${hour}:00Z`);
const ROWS = [
  ['time', 'wind', 'sun'],
  [T0, 1.5, 10],
  [T1, 2.5, 20],
];
const COLUMNS = { wind: [1.5, 2.5], sun: [10, 20] };
const joined = (separator) => ROWS.map((cells) => cells.join(separator));
const [HEADER, ...BODY] = joined(',');

test.each([
  ['semicolons', lines(joined(';'))],
  ['tabs', lines(joined('\t'))],
  ['bars', lines(joined(' | '))],
  ['runs of spaces', lines(joined('   '))],
  ['a declared separator', lines('sep=^', joined('^'))],
  ['old Mac line ends', joined(',').join('\r')],
  ['quotes and stray spaces', lines(ROWS.map((cells) => cells.map((cell) => ` " ${cell}" `).join(',')))],
  ['rows wrapped in quotes', lines(ROWS.map(([first, ...rest]) => `"${first},""${rest.join('"",""')}""";;`))],
  [
    'empty rows and columns',
    lines(
      ',,,,',
      joined(',,').map((row) => `,${row},\n`),
    ),
  ],
  ['titles and metadata', lines('"Report, 5" screen', 'Exported,2024-04-01 10:00', 'Rows,2', '', HEADER, BODY)],
  ['comments', lines('# about', `# ${HEADER}`, BODY[0], '# a pause', BODY[1])],
  ['a footer', lines(HEADER, BODY, '', 'Source: the operator, Berlin', '(c) 2024')],
  ['the header again', lines(HEADER, BODY[0], HEADER, BODY[1])],
  ['the time last', lines(ROWS.map(([time, ...rest]) => [...rest, time].join(',')))],
  [
    'a column of row numbers',
    lines(
      `,${HEADER}`,
      BODY.map((row, number) => `${number},${row}`),
    ),
  ],
  ['a column of remarks', lines(`${HEADER},remark`, `${BODY[0]},"two\nlines, ""quoted"""`, `${BODY[1]},"open`)],
  ['times across the top', lines(range(3).map((column) => ROWS.map((cells) => cells[column]).join(',')))],
])('reads a file with %s', (_, file) => {
  const { start, columns, warnings } = read(file);
  expect([start, columns, warnings]).toEqual(['2024-03-13T00:00', COLUMNS, []]);
});

test.each([
  ['utf-8', true, 'Süd €'],
  ['utf-16le', true, '风电'],
  ['utf-16be', true, '风电'],
  ['utf-16le', false, 'Süd'],
  ['windows-1252', false, 'Größe € Süd'],
  ['gbk', false, '总有功功率'],
])('reads %s (byte-order mark: %s)', (encoding, addBOM, name) => {
  expect(read(iconv.encode(withCells(['1', '2'], ';', name), encoding, { addBOM })).columns).toEqual({
    [name]: [1, 2],
  });
});

test('an unmarked code page draws a warning, and can be named', () => {
  const file = iconv.encode(withCells(['1', '2'], ';', 'Łódź'), 'windows-1250');
  expect(read(file).warnings).toEqual([expect.stringContaining('--encoding')]);
  expect(read(file, { encoding: 'windows-1250' })).toMatchObject({ columns: { Łódź: [1, 2] }, warnings: [] });
});

test('a row of totals is left out, with a warning', () => {
  expect(read(lines(HEADER, BODY, 'Total,4,30'))).toMatchObject({
    columns: COLUMNS,
    warnings: [expect.stringMatching(/Row 4.*Total/)],
  });
});

test('a cut-off last row draws a warning', () => {
  expect(read(lines(HEADER, BODY, `${T2},3`)).warnings).toEqual([
    expect.stringContaining('Row 4 has only 2 of 3 cells'),
  ]);
});

test('a row of units, or a legend, gives the units', () => {
  expect(read(lines(HEADER, ',[MW],kWh', BODY))).toMatchObject({ columns: COLUMNS, units: ['MW', 'kWh'] });
  expect(read(lines('# sun in kW', HEADER, BODY, 'wind: speed (at 10 m) (m/s)')).units).toEqual(['m/s', 'kW']);
  expect(read(lines('Source,sun Units,wind Units', 'survey,W/m2,m/s', HEADER, BODY))).toMatchObject({
    columns: COLUMNS,
    units: ['m/s', 'W/m²'],
  });
});

test('a row above the header tells equal names apart', () => {
  const file = lines(',North,,South,', 'time,wind,sun,wind,sun', `${T0},1,2,3,4`, `${T1},1,2,3,4`);
  expect(Object.keys(read(file).columns)).toEqual(['North wind', 'North sun', 'South wind', 'South sun']);
});

test('equal, numeric and absent names are all kept apart', () => {
  expect(read(lines('time,a,a', BODY))).toMatchObject({
    columns: { a: [1.5, 2.5], 'a #3': [10, 20] },
    warnings: [expect.any(String)],
  });
  expect(read(lines('time,1,2', BODY)).columns).toEqual({ 1: [1.5, 2.5], 2: [10, 20] });
  expect(read(lines(BODY)).columns).toEqual({ 'column 2': [1.5, 2.5], 'column 3': [10, 20] });
});

test('rows without values stay on the axis', () => {
  expect(read(lines(HEADER, `${T0},,`, `${T1},1,2`, `${T2},,3`)).columns).toEqual({
    wind: [null, 1, null],
    sun: [null, 2, 3],
  });
});

describe('a long layout', () => {
  test('gives a column for each key, with its own unit', () => {
    const file = lines(
      'time,series,quality,value,unit',
      `${T0},wind,good,1.5,MW`,
      `${T0},sun,poor,10,kW`,
      `${T1},sun,good,20,kW`,
      `${T1},wind,good,2.5,MW`,
    );
    expect(read(file)).toMatchObject({ columns: COLUMNS, units: ['MW', 'kW'], warnings: [] });
  });

  test('may have several keys, numeric ones, and several values', () => {
    const rows = [T0, T1].flatMap((time) =>
      ['1,pv', '1,wind', '2,pv', '2,wind'].map((key, place) => `${time},${key},${place},9`),
    );
    const { columns } = read(lines('time,ZONEID,type,actual,plan', rows));
    expect(Object.keys(columns)).toHaveLength(8);
    expect(columns['pv / 2 / actual']).toEqual([2, 2]);
  });

  test('warns where sites follow one another and would pass for one series', () => {
    const file = lines('time,site,x', `${T0},A,1`, `${T1},B,2`);
    expect(read(file).warnings).toEqual([expect.stringContaining('--key-columns')]);
    expect(read(file, { keyColumns: ['Site'] }).columns).toEqual({ A: [1, null], B: [null, 2] });
  });
});

test.each([
  ['times of day', range(24).map((hour) => `${two(hour)}:00`)],
  ['numbered hours', range(24, 1).map((hour) => `H${hour}`)],
  ['bare numbers', range(24, 1)],
])('unfolds a row for each day with %s across the top', (_, names) => {
  const file = lines(`date,${names},Total`, `2024-03-13,${range(24)},276`, `2024-03-14,${range(24, 24)},852`);
  expect(read(file, { timeZone: 'UTC' })).toMatchObject({
    start: '2024-03-13T00:00',
    step: 60,
    columns: { value: range(48) },
  });
});

test('options choose the header and the columns', () => {
  const file = lines('time,made,wind,junk', `${T0},${T1},1,1`, `${T1},${T2},2,2`, `${T2},2024-03-13T03:00Z,3,3x`);
  const table = read(file, { headerRow: 1, timeColumns: ['made'], valueColumns: ['WIND'] });
  expect([table.start, table.columns]).toEqual(['2024-03-13T01:00', { wind: [1, 2, 3] }]);
});

test.each([
  ['nothing', ' \n', /is empty/],
  ['a header alone', HEADER, /single row/],
  ['no times', 'a,b\n1,2\n3,4', /No column holds dates/],
  ['no numbers', lines('time,note', `${T0},a`, `${T1},b`), /no column of numbers/],
  ['two tables', lines(HEADER, BODY, 'time,price,load', `${T2},1,2`), /Row 4 starts a second table/],
  ['a web page', '<!DOCTYPE html><p>Sign in</p>', /HTML/],
  ['an old workbook', Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0, 0), /old xls/],
])('refuses a file with %s', (_, file, message) => {
  expect(refusal(file)).toMatch(message);
});

test("midnight in a day's last column is its end", () => {
  const file = lines(`date,${range(24, 1).map((hour) => `${hour % 24}:00`)}`, `2024-03-13,${range(24)}`);
  expect(read(file, { timeZone: 'UTC', stamp: 'end' })).toMatchObject({
    start: '2024-03-13T00:00',
    columns: { value: range(24) },
  });
});

test('the parts of a time can be named in any language', () => {
  const file = lines('rok_,měsíc,den,hodina,x', '2024,3,13,0,1', '2024,3,13,1,2');
  const table = read(file, { timeZone: 'UTC', timeColumns: ['rok_', 'měsíc', 'den', 'hodina'] });
  expect([table.start, table.columns]).toEqual(['2024-03-13T00:00', { x: [1, 2] }]);
});

test("a station's number is no series", () => {
  expect(read(lines('STATIONS_ID,time,x', `44,${T0},1`, `44,${T1},2`)).columns).toEqual({ x: [1, 2] });
});

test('24 numbered columns beside a time of day are not hours', () => {
  const { columns } = read(lines(`time,${range(24, 1)}`, `${T0},${range(24)}`, `${T1},${range(24)}`));
  expect(Object.keys(columns)).toHaveLength(24);
});
