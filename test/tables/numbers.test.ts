import { unitConverter } from '../../src/tables/index.js';
import { range, read, refusal, withCells } from './support.js';

test.each([
  [
    ['1.234,5', '2.000', '-0,25'],
    [1234.5, 2000, -0.25],
  ],
  [
    ['1,234.5', '2,000', '.5'],
    [1234.5, 2000, 0.5],
  ],
  [
    ['1.234', '0.125'],
    [1.234, 0.125],
  ],
  [
    ['1.234', '1.234.567'],
    [1234, 1234567],
  ],
  [
    ['1 234,5', '1\u202f000\u202f000'],
    [1234.5, 1e6],
  ],
  [
    ["1'234.5", '12,34,567.5'],
    [1234.5, 1234567.5],
  ],
  [
    ['−3', '(4.5)', '6-', '+7'],
    [-3, -4.5, -6, 7],
  ],
  [
    ['1.500E+3', '2e-2', '１２．５'],
    [1500, 0.02, 12.5],
  ],
  [
    ['1', '', '-', 'n/e', 'N/A', 'NaN', 'null', '#N/A', '2'],
    [1, ...Array(7).fill(null), 2],
  ],
])('reads %j', (cells, values) => {
  expect(read(withCells(cells))).toMatchObject({ columns: { x: values }, warnings: [] });
});

test('1.234 is not guessed', () => {
  const file = withCells(['987', '1.234']);
  expect(refusal(file)).toMatch(/^AMBIGUOUS_INPUT: Row 3: "1.234" in "x" can be 1.234 or 1234.*--decimal/);
  expect(read(file, { decimal: 'point' }).columns.x).toEqual([987, 1.234]);
  expect(read(file, { decimal: 'comma' }).columns.x).toEqual([987, 1234]);
  expect(refusal(withCells(['987', '"1,234"'], ','))).toMatch(/^AMBIGUOUS_INPUT/);
});

test('another column, or commas between the cells, settle the decimal mark', () => {
  expect(read(withCells(['1.234;0,5', '2.000;1'], ';', 'x;y'))).toMatchObject({
    columns: { x: [1234, 2000] },
    warnings: [expect.stringContaining('read as 1234')],
  });
  expect(read(withCells(['1.234', '2.000'], ',')).columns.x).toEqual([1.234, 2]);
});

test.each([
  [['1,5', '2,5', '3.5'], /Row 4: "3.5".*decimal comma/],
  [['1', '2', '3x'], /Row 4: "3x" in "x" is no number/],
  [['1', '2', '1.2.3'], /Row 4.*is no number/],
  [['1', '2', '0x10'], /Row 4.*is no number/],
  [['1', '2', '1e999'], /Row 4.*is no number/],
  [['1 kW', '2 MW'], /Row 3 gives "x" in MW, and rows before it in kW/],
])('refuses %j', (cells, message) => {
  expect(refusal(withCells(cells))).toMatch(message);
});

test('an unquoted decimal comma between commas is refused', () => {
  expect(refusal(withCells(['1,5', '2,5'], ','))).toMatch(/Row 2 has 3 cells, but the header has 2/);
});

test('words among numbers count as missing, with a warning', () => {
  const table = read(withCells(['1', 'Bad Input', 'Infinity', '#DIV/0!', '2']));
  expect(table).toMatchObject({
    columns: { x: [1, null, null, null, 2] },
    warnings: [expect.stringMatching(/Row 3.*and 2 more/)],
  });
});

test('a likely sentinel draws a warning, and an option marks it missing', () => {
  const file = withCells(['5', '-99.0', '6']);
  expect(read(file)).toMatchObject({
    columns: { x: [5, -99, 6] },
    warnings: [expect.stringContaining('--missing -99')],
  });
  expect(read(file, { missing: ['-99'] })).toMatchObject({ columns: { x: [5, null, 6] }, warnings: [] });
  expect(read(withCells(['-150', '-99', '9999', '12000'])).warnings).toEqual([]);
});

test('energy that only rises draws a warning', () => {
  const rows = range(30).map((hour) => `${1710288000 + hour * 3600},${1000 + hour}`);
  expect(read(['time,meter (kWh)', ...rows].join('\n')).warnings).toEqual([expect.stringContaining('meter reading')]);
});

test.each([
  ['Load [MW] - BZN|AT', 'MW'],
  ['load(mw)', 'MW'],
  ['总有功功率（kw）', 'kW'],
  ['出力(万千瓦)', '万kW'],
  ['Energy in kWh', 'kWh'],
  ['outputKW', 'kW'],
  ['P/kW', 'kW'],
  ['price_eur_mwh', 'EUR/MWh'],
  ['Preis [€/MWh]', 'EUR/MWh'],
  ['tariff (ct/kWh)', 'ct/kWh'],
  ['price per MWh', null],
  ['cost_mwh', null],
  ['Gb(i)', null],
  ['wind_w', null],
  ['level [furlongs]', 'furlongs'],
])('the unit of %s is %s', (name, unit) => {
  expect(read(withCells(['1', '2'], ';', name)).units).toEqual([unit]);
});

test('the unit option serves only columns that state none', () => {
  expect(read(withCells(['1;1', '2;2'], ';', 'a (MW);b'), { unit: 'kwh' }).units).toEqual(['MW', 'kWh']);
  expect(read(withCells(['12 kW', '13 kW'])).units).toEqual(['kW']);
});

test.each([
  [1, 'kWh', 'MW', 15, 0.004],
  [3, 'MWh', 'MW', 30, 6],
  [2, 'MW', 'kWh', 15, 500],
  [500, 'W', 'MW', 60, 0.0005],
  [1.5, 'GW', 'MW', 5, 1500],
  [2, '万kW', 'MW', 15, 20],
  [0.25, 'EUR/kWh', 'EUR/MWh', 15, 250],
  [12, 'p/kWh', 'GBP/MWh', 30, 120],
  [40, '$/MWh', 'AUD/MWh', 5, 40],
  [36, 'km/h', 'm/s', 60, 10],
])('%d %s in %s over %d minutes is %d', (value, from, to, minutes, expected) => {
  expect(unitConverter(from, to, minutes)(value)).toBe(expected);
});

test.each([
  ['USD/MWh', 'EUR/MWh'],
  ['p/kWh', 'EUR/MWh'],
  ['MW', 'EUR/MWh'],
  ['mW', 'MW'],
  ['kVA', 'MW'],
])('%s does not convert to %s', (from, to) => {
  expect(unitConverter(from, to, 60)).toBeUndefined();
});
