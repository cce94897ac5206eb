import { read, refusal } from './support.js';
import { workbook, workbookParts, zipped } from './workbook.js';

const UTC = { timeZone: 'UTC' };
/** 13 March 2024, counted from 1900. */
const DAY = 45364;
const TABLE = [
  ['time', 'x'],
  ['2024-03-13 00:00', 1.234],
  ['2024-03-13 01:00', 2],
];
const EXPECTED = { start: '2024-03-13T00:00', step: 60, columns: { x: [1.234, 2] } };

test.each([
  ['text', TABLE, {}],
  [
    'date cells',
    [
      ['time', 'x'],
      [{ style: 1, value: DAY }, 1.234],
      [
        { style: 2, value: DAY + 0.0416666 },
        { style: 4, value: 2 },
      ],
    ],
    {},
  ],
  [
    'dates from 1904',
    [
      ['time', 'x'],
      [{ style: 1, value: DAY - 1462 }, 1.234],
      [{ style: 1, value: DAY - 1462 + 1 / 24 }, 2],
    ],
    { date1904: true },
  ],
  [
    'a merged date beside times',
    [
      ['date', 'time', 'x'],
      [{ style: 1, value: DAY }, { style: 3, value: 0 }, 1.234],
      [null, { style: 3, value: 1 / 24 }, 2],
    ],
    {},
  ],
  ['a title and empty rows and columns', [['Report'], [], ...TABLE.map((cells) => [null, ...cells])], {}],
  [
    'rich shared text',
    [['time', { xml: '<c t="s"><v>0</v></c>' }], ...TABLE.slice(1)],
    { strings: '<si><r><t>_x0078_</t></r><rPh><t>y</t></rPh></si>' },
  ],
  ['a calculated formula', [...TABLE.slice(0, 2), [TABLE[2][0], { xml: '<c r="B3"><f>1+1</f><v>2</v></c>' }]], {}],
  ['a number stored as text', [...TABLE.slice(0, 2), [TABLE[2][0], '2,0']], {}],
])('reads a sheet with %s', (_, rows, options) => {
  expect(read(workbook({ Data: rows }, options), UTC)).toMatchObject({ ...EXPECTED, warnings: [] });
});

test('a formula that was never calculated draws a warning', () => {
  const rows = [...TABLE, ['2024-03-13 02:00', { xml: '<c><f>1+1</f></c>' }]];
  expect(read(workbook({ Data: rows }), UTC).warnings).toEqual([expect.stringMatching(/Row 4.*UNCALCULATED/)]);
});

test('reads the first visible sheet that holds a table, and warns of later ones', () => {
  const other = TABLE.map(([time, value], row) => [time, row === 0 ? 'y' : value]);
  const file = workbook({ Notes: [['Made', '2024-04-01']], hidden: other, March: TABLE, April: other });
  expect(read(file, UTC)).toMatchObject({ ...EXPECTED, warnings: [expect.stringContaining('--sheet')] });
  expect(read(file, { ...UTC, sheet: 'april' })).toMatchObject({ columns: { y: [1.234, 2] }, warnings: [] });
  expect(refusal(file, { sheet: 'May' })).toMatch(/"Notes", "hidden", "March", "April"/);
});

test('a damaged workbook is refused, even where only one digit has changed', () => {
  const file = Buffer.from(zipped(workbookParts({ Data: TABLE }), 0));
  expect(refusal(file.subarray(0, -40), UTC)).toMatch(/damaged/);
  file.write('9', file.indexOf('1.234'));
  expect(refusal(file, UTC)).toMatch(/damaged \(a checksum/);
});

test('a zip archive that is no workbook is named as such', () => {
  expect(refusal(zipped({ 'data.csv': 'a,b' }))).toMatch(/Unpack it/);
});

test('entities are not expanded', () => {
  const parts = workbookParts({ Data: [...TABLE, ['&lol;', 1]] });
  parts['xl/sheets/0.xml'] = `<!DOCTYPE a [<!ENTITY lol "2024-03-13 02:00">]>${parts['xl/sheets/0.xml']}`;
  expect(refusal(zipped(parts), UTC)).toMatch(/damaged/);
});
