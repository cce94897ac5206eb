import { TABLE_LIMITS } from '../limits.js';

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

/** Walks the row that begins at `start` (RFC 4180, forgiving stray quotes and spaces) and returns where it ends. */
export function scanRow(text: string, start: number, separator: string, cells?: string[]): number {
  for (let index = start; ; index++) {
    index = skipSpaces(text, index, separator);
    const open = text.startsWith('="', index) ? index + 1 : index;
    const close = text[open] === '"' ? closingQuote(text, open, separator) : -1;
    const from = index;
    if (close !== -1) index = close;
    while (!endsCell(text[index], separator)) index++;
    cells?.push((close === -1 ? text.slice(from, index) : text.slice(open + 1, close).replaceAll('""', '"')).trim());
    if (text[index] !== separator) return index;
  }
}

/** A spreadsheet that opened the file with the wrong separator saves each row as one quoted cell. */
function unwrap(row: string, separator: string): string {
  if (!row.startsWith('"')) return row;
  const close = row.lastIndexOf('"');
  const [inner, padding] = [row.slice(1, close), row.slice(close + 1)];
  const isOneCell = /^[;,\t ]*$/.test(padding) && !padding.includes(separator);
  return isOneCell && inner.includes(separator) && !inner.replaceAll('""', '').includes('"')
    ? inner.replaceAll('""', '"')
    : row;
}

export function splitRow(row: string, separator: string): string[] {
  const text = separator === ' ' ? row.trim().replace(/\s+/g, ' ') : unwrap(row, separator);
  if (!text.includes('"')) return text.split(separator, TABLE_LIMITS.columns + 1).map((cell) => cell.trim());
  const cells: string[] = [];
  scanRow(text, 0, separator, cells);
  return cells;
}
