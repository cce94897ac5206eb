import { parseInput } from '../core/validation.js';
import { readOptionsSchema, type ReadOptionsInput } from './options.js';
import type { Table } from './table.js';
import { decodeText } from './text/decode.js';

export function readTable(bytes: Uint8Array, input: ReadOptionsInput = {}): Table {
  const options = parseInput(readOptionsSchema, input);
  const [header, ...rows] = decodeText(bytes, options.encoding)
    .text.trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const times = rows.map(([time]) => Date.parse(time!.replace(' ', 'T').replace(/(T[\d:]+)$/, '$1Z')));
  const columns = header!.slice(1).map((name, index) => ({
    name,
    unit: null,
    values: Float64Array.from(rows, (row) => Number(row[index + 1] || NaN)),
  }));
  return {
    startMs: times[0]!,
    stepMinutes: (times[1]! - times[0]!) / 60_000,
    length: rows.length,
    columns,
    warnings: [],
    notes: [],
  };
}
