import { TABLE_LIMITS } from '../parts/limits.js';

const LINE_BREAK = /[\r\n]/g;

export function lineEnd(text: string, from: number): number {
  LINE_BREAK.lastIndex = from;
  return LINE_BREAK.test(text) ? LINE_BREAK.lastIndex - 1 : text.length;
}

function skipSpaces(text: string, from: number, separator: string): number {
  let index = from;
  while (separator !== ' ' && (text[index] === ' ' || text[index] === '\u00a0')) index++;
  return index;
}

function endsCell(character: string | undefined, separator: string): boolean {
  return character === undefined || character === separator || character === '\n' || character === '\r';
}

/** Where the quoted cell that opens at `open` closes, or -1 if that quote is only a stray character. */
function closingQuote(text: string, open: number, separator: string): number {
  let close = text.indexOf('"', open + 1);
  while (close !== -1 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if (close === -1 || close - open > TABLE_LIMITS.rowCharacters) return -1;
  return endsCell(text[skipSpaces(text, close + 1, separator)], separator) ? close : -1;
}

/** Where the cell that begins at `start` opens its quotes, if it does. Spreadsheets write ="…" to keep text as text. */
function openingQuote(text: string, start: number, separator: string): number {
  const index = skipSpaces(text, start, separator);
  if (text[index] === '"') return index;
  return text[index] === '=' && text[index + 1] === '"' ? index + 1 : -1;
}

/** Where the row that begins at `start` ends, past line breaks in quoted cells (RFC 4180, forgiving stray quotes). */
export function rowEnd(text: string, start: number, separator: string): number {
  for (let index = start; ; index++) {
    const open = openingQuote(text, index, separator);
    if (open !== -1) index = Math.max(index, closingQuote(text, open, separator));
    while (!endsCell(text[index], separator)) index++;
    if (text[index] !== separator) return index;
  }
}

export function hasOpenQuote(line: string): boolean {
  let isOpen = false;
  for (let index = line.indexOf('"'); index !== -1; index = line.indexOf('"', index + 1)) isOpen = !isOpen;
  return isOpen;
}

/** A spreadsheet that opened the file with the wrong separator saves each row as one quoted cell. */
function unwrap(row: string, separator: string): string {
  if (row[0] !== '"' || row[row.indexOf('"', 1) + 1] === separator) return row;
  const close = row.lastIndexOf('"');
  const [inner, padding] = [row.slice(1, close), row.slice(close + 1)];
  const isOneCell = /^[;,\t ]*$/.test(padding) && !padding.includes(separator);
  return isOneCell && inner.includes(separator) && !inner.replaceAll('""', '').includes('"')
    ? inner.replaceAll('""', '"')
    : row;
}

/** The first `count` cells of a row. */
export function splitRow(row: string, separator: string, count = TABLE_LIMITS.columns + 1): string[] {
  const text = separator === ' ' ? row.trim().replace(/\s+/g, ' ') : unwrap(row, separator);
  const hasQuotes = text.includes('"');
  const cells: string[] = [];
  for (let start = 0; start <= text.length && cells.length < count;) {
    const open = hasQuotes ? openingQuote(text, start, separator) : -1;
    const close = open === -1 ? -1 : closingQuote(text, open, separator);
    const next = text.indexOf(separator, Math.max(start, close));
    const end = next === -1 ? text.length : next;
    const cell = close === -1 ? text.slice(start, end) : text.slice(open + 1, close);
    cells.push((close !== -1 && cell.includes('"') ? cell.replaceAll('""', '"') : cell).trim());
    start = end + 1;
  }
  return cells;
}
