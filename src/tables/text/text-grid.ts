import { userError } from '../../core/errors.js';
import { tooMany, type Grid } from '../grid.js';
import { TABLE_LIMITS } from '../limits.js';
import { detectSeparator } from './separator.js';
import { lineEnd, scanRow, splitRow } from './split.js';

const NAMED_SEPARATORS = new Map([
  ['tab', '\t'],
  ['space', ' '],
]);
const BLANK = /^[\s,;|"]*$/;

/** Keeps only where each row lies and splits it on demand: a million split rows would not fit the memory limit. */
export function textGrid(text: string, declaredSeparator?: string): Grid {
  const separator = declaredSeparator
    ? (NAMED_SEPARATORS.get(declaredSeparator) ?? declaredSeparator)
    : detectSeparator(text);
  const starts: number[] = [];
  const ends: number[] = [];
  const rowNumbers: number[] = [];
  for (let start = 0, rowNumber = 1; start < text.length; rowNumber++) {
    let end = lineEnd(text, start);
    if (end - start > TABLE_LIMITS.rowCharacters) {
      throw userError(
        'LIMIT_EXCEEDED',
        `Row ${rowNumber} is longer than ${TABLE_LIMITS.rowCharacters} characters, the limit.`,
      );
    }
    if (rowNumber > TABLE_LIMITS.rows) throw tooMany('rows');
    const line = text.slice(start, end);
    if (line.includes('"')) end = scanRow(text, start, separator);
    if (end > start + line.length || !BLANK.test(line)) {
      starts.push(start);
      ends.push(end);
      rowNumbers.push(rowNumber);
    }
    start = end + (text.startsWith('\r\n', end) ? 2 : 1);
  }
  return {
    length: starts.length,
    separator,
    rowNumber: (index) => rowNumbers[index]!,
    row(index) {
      const cells = splitRow(text.slice(starts[index], ends[index]), separator);
      if (cells.length > TABLE_LIMITS.columns) throw tooMany('columns', `Row ${rowNumbers[index]}`);
      return cells;
    },
  };
}
