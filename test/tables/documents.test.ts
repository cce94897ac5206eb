import iconv from 'iconv-lite';
import { readDocument } from '../../src/tables/index.js';
import { bytes } from './support.js';

const VALUE = { key: 'Süd', values: [1.5, 2], day: '2024-03-13' };

test.each([
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-16le', false],
  ['windows-1252', false],
])('reads JSON and YAML in %s (byte-order mark: %s)', (encoding, addBOM) => {
  const read = (text, name) => readDocument(iconv.encode(text, encoding, { addBOM }), name);
  expect(read(JSON.stringify(VALUE), 'case.json')).toEqual(VALUE);
  expect(read('key: Süd\r\nvalues: [1.5, 2]\r\nday: 2024-03-13\r\n', 'plant.yaml')).toEqual(VALUE);
});

test('reads Chinese names in GBK', () => {
  expect(readDocument(iconv.encode('{"key": "风电场"}', 'gbk'), 'case.json')).toEqual({ key: '风电场' });
});

test.each([
  ['case.json', '{\n  "a": 1,\n}', 'line 3, column 1'],
  ['case.json', '{\n  "a": [1,5 2]\n}', 'line 2, column 13'],
  ['case.json', '{\n  "first": "N",\n  "second": NaN,\n  "third": 3\n}', 'line 3, column 13'],
  ['case.json', '{\n  "a": [1,', 'line 2, column 11'],
  ['case.json', '{\n  "a": 1,\n  "a": 2\n}', 'line 3, column 3: Map keys must be unique'],
  ['case.json', '// a note\n{"a": 1}', 'line 1, column 1'],
  ['plant.yaml', 'a: 1\n\tb: 2', 'line 2, column 1'],
  ['plant.yaml', 'a: 1\na: 2', 'line 2, column 1'],
  ['plant.yaml', 'a: !!js/function x', 'line 1, column 4'],
  ['plant.yaml', ' \n', 'is empty'],
])('%s with %j is refused: %s', (name, text, place) => {
  expect(() => readDocument(bytes(text), name)).toThrow(new RegExp(`^${name},? ${place}`));
});

test('aliases cannot blow up a small document', () => {
  const levels = [...'bcdefghi'].map((name, level) => `${name}: &${name} [${Array(9).fill(`*${'abcdefgh'[level]}`)}]`);
  expect(() => readDocument(bytes(['a: &a [1]', ...levels].join('\n')), 'plant.yaml')).toThrow(/alias/);
});

test('a damaged character is refused, and not replaced', () => {
  const file = Buffer.concat([Buffer.from('a: Süd größer Ärger\nb: x'), Buffer.of(0xfc)]);
  expect(() => readDocument(file, 'plant.yaml')).toThrow(/line 2, column 5.*UTF-8/);
});
