import { zipSync } from 'fflate';
import { readTable, TABLE_LIMITS } from '../../dist/tables/index.js';

const TARGET_CPU_MS = 2000;
const MB = 1_000_000;

const repeated = (piece, length) => piece.repeat(length / piece.length);
const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index)).join('\n');

/** Files past a limit, and files made to slow a parser down. */
const FILES = {
  'too large': () => new Uint8Array(TABLE_LIMITS.fileBytes + 1),
  'zip bomb': () => zipSync({ 'xl/workbook.xml': new Uint8Array(TABLE_LIMITS.unpackedBytes + 1) }, { level: 1 }),
  'too many columns': () => rows(1000, () => `2024-01-01T00:00Z${repeated(',1', 20_000)}`),
  'too many rows': () => repeated('1\n', 10 * MB),
  'too long a span': () => 'time,x\n1950-01-01T00:00Z,1\n1950-01-01T00:01Z,1\n2150-01-01T00:00Z,1',
  'one endless row': () => repeated('1', 20 * MB),
  'open quotes': () => repeated('"a,b\n', 5 * MB),
  'one row of quoted lines': () => repeated('"a\nb",', 5 * MB),
  'long runs of digits': () => rows(10, () => `${repeated('1', MB / 3)},${repeated('1.', MB / 3)}x`),
  'long runs of spaces': () => rows(10, () => `a${repeated(' ', MB / 2)}b,c`),
  'wide rows of words': () => rows(1000, () => repeated('ab,', 5_900)),
};

export function refusals() {
  const results = Object.entries(FILES).map(([file, make]) => {
    const bytes = Buffer.from(make());
    const before = process.cpuUsage();
    let code = 'not refused';
    try {
      readTable(bytes);
    } catch (error) {
      if (error.name !== 'UserError') throw error;
      ({ code } = error);
    }
    const { user, system } = process.cpuUsage(before);
    return { file, code, 'CPU ms': Math.round((user + system) / 1000) };
  });
  console.table(results);
  return results.every((result) => result.code !== 'not refused' && result['CPU ms'] <= TARGET_CPU_MS);
}
