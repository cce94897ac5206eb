import { userError } from '../../core/errors.js';
import { tooMany, type Grid } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { detectSeparator } from './separator.js';
import { hasOpenQuote, lineEnd, rowEnd, splitRow } from './split.js';

const NAMED_SEPARATORS = new Map([
  ['tab', '\t'],
  ['space', ' '],
]);
const FIGURES = /\d[-./:]\d|\d{6}/;
const BLANK = /^[\s,;|"]*$/;

function isDigitAt(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return code >= 48 && code <= 57;
}

function doubled(numbers: Uint32Array) {
  const larger = new Uint32Array(2 * numbers.length);
  larger.set(numbers);
  return larger;
}

/** Keeps only where each row lies and splits it on demand: a million split rows would not fit the memory limit. */
export function textGrid(text: string, declaredSeparator?: string): Grid {
  const separator = declaredSeparator
    ? (NAMED_SEPARATORS.get(declaredSeparator) ?? declaredSeparator)
    : detectSeparator(text);
  // For each row: its start, its end and its number.
  let places = new Uint32Array(3 * 1024);
  let length = 0;
  const hasQuotes = text.includes('"');
  for (let start = 0, rowNumber = 1; start < text.length; rowNumber++) {
    if (rowNumber > TABLE_LIMITS.rows) throw tooMany('rows');
    let end = lineEnd(text, start);
    if (hasQuotes && hasOpenQuote(text.slice(start, end))) end = rowEnd(text, start, separator);
    if (end - start > TABLE_LIMITS.rowCharacters) {
      throw userError(
        'LIMIT_EXCEEDED',
        `Row ${rowNumber} is longer than ${TABLE_LIMITS.rowCharacters} characters, the limit.`,
      );
    }
    if (isDigitAt(text, start) || !BLANK.test(text.slice(start, end))) {
      if (3 * length === places.length) places = doubled(places);
      places[3 * length] = start;
      places[3 * length + 1] = end;
      places[3 * length++ + 2] = rowNumber;
    }
    start = end + (text[end] === '\r' && text[end + 1] === '\n' ? 2 : 1);
  }
  const rowText = (index: number) => text.slice(places[3 * index], places[3 * index + 1]);
  return {
    length,
    hasFigures(index) {
      const start = places[3 * index]!;
      const opensWithYear = text[start + 4] === '-' && isDigitAt(text, start + 3) && isDigitAt(text, start + 5);
      return (opensWithYear && start + 5 < places[3 * index + 1]!) || FIGURES.test(rowText(index));
    },
    separator,
    rowNumber: (index) => places[3 * index + 2]!,
    row(index, count) {
      const cells = splitRow(rowText(index), separator, count);
      if (cells.length > TABLE_LIMITS.columns) throw tooMany('columns', `Row ${places[3 * index + 2]}`);
      return cells;
    },
  };
}
