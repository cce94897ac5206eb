import { TABLE_LIMITS } from '../../src/tables/index.js';
import { lines, range, refusal, withTimes } from './support.js';
import { workbook } from './workbook.js';

const ROWS = [
  ['time', 'x'],
  ['2024-03-13T00:00Z', 1],
  ['2024-03-13T01:00Z', 2],
];

/** Overwrites the unpacked size that the archive's directory declares for its last part, the sheet. */
function declaring(bytes, size) {
  const file = Buffer.from(bytes);
  file.writeUInt32LE(size, file.lastIndexOf('PK\x01\x02') + 24);
  return file;
}

const wide = (columns, ...times) => lines(['time', ...times].map((time) => [time, ...range(columns)].join(',')));

test.each([
  ['size', () => new Uint8Array(TABLE_LIMITS.fileBytes + 1), /129 MiB; the limit is 128 MiB/],
  ['columns', () => wide(TABLE_LIMITS.columns, '2024-03-13T00:00Z'), /more than 2000 columns/],
  ['rows', () => '\n'.repeat(TABLE_LIMITS.rows) + 'x', /more than 2000000 rows/],
  ['row length', () => 'x'.repeat(TABLE_LIMITS.rowCharacters + 1), /Row 1 is longer/],
  [
    'span',
    () => withTimes('time', '2024-03-13T00:00Z', '2024-03-13T00:01Z', '2042-03-13T00:02Z'),
    /mistyped year.*Row 4/,
  ],
  [
    'values',
    () => wide(100, '2024-03-13T00:00Z', '2024-03-13T00:01Z', '2025-03-13T00:02Z'),
    /100 columns of 525603 intervals/,
  ],
  [
    'columns of a sheet',
    () => workbook({ Data: [...ROWS, [{ xml: '<c r="XFD4"><v>1</v></c>' }]] }),
    /Row 4 has more than 2000 columns/,
  ],
  [
    'unpacked size',
    () =>
      declaring(
        workbook({ Data: [...ROWS, ...range(150_000).map((row) => [row * 7919])] }),
        TABLE_LIMITS.unpackedBytes,
      ),
    /unpacks to more than 256 MiB/,
  ],
])('refuses a file past the limit on %s', (_, file, message) => {
  const outcome = refusal(file());
  expect(outcome).toMatch(/^LIMIT_EXCEEDED/);
  expect(outcome).toMatch(message);
});

test('a part that understates its size is not unpacked beyond it', () => {
  expect(refusal(declaring(workbook({ Data: [...ROWS, [' '.repeat(1_000_000)]] }), 100))).toMatch(/damaged/);
});
