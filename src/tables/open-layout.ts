import { userError } from '../core/errors.js';
import { foldName, listNames, quote } from './parts/find-column.js';
import { noTableError } from './layout/body.js';
import { findTable } from './shapes/find-table.js';
import { findLayout, type Layout } from './layout/layout.js';
import { formatBytes, TABLE_LIMITS } from './parts/limits.js';
import { optionName, type ReadOptions } from './parts/options.js';
import { replyGrid } from './replies/index.js';
import type { Report } from './parts/report.js';
import { decodeText, firstOddWord, startsWith } from './text/decode.js';
import { textGrid } from './text/text-grid.js';
import { openBook } from './workbook/book.js';
import { sheetGrid } from './workbook/sheet-grid.js';

const ZIP = [0x50, 0x4b, 3, 4];
const OTHER_FORMATS = [
  [[0xd0, 0xcf, 0x11, 0xe0], 'an old xls workbook, or one with a password. Save it as xlsx or CSV'],
  [[0x1f, 0x8b], 'compressed with gzip. Unpack it first'],
  [[0x25, 0x50, 0x44, 0x46], 'a PDF. Export the table as xlsx or CSV'],
  [[0x50, 0x41, 0x52, 0x31], 'in Parquet format. Export it as CSV'],
] as const;
const MAX_SHEETS_TRIED = 20;

function workbookLayout(bytes: Uint8Array, options: ReadOptions, report: Report): Layout {
  const book = openBook(bytes);
  const { sheet: wanted } = options;
  const sheets = book.sheets.filter((sheet) =>
    wanted === undefined ? !sheet.isHidden : foldName(sheet.name) === foldName(wanted),
  );
  const names = listNames(book.sheets.map((sheet) => sheet.name));
  if (sheets.length === 0)
    throw userError(
      'INVALID_INPUT',
      `Name one of the workbook's sheets with ${optionName('sheet')}: ${names}.`,
      'sheet',
    );
  const tried = new Set<string>();
  for (const sheet of sheets.slice(0, MAX_SHEETS_TRIED)) {
    if (tried.has(sheet.path)) continue;
    tried.add(sheet.path);
    const grid = sheetGrid(book, sheet.path);
    const layout = findTable(grid, options, report);
    if (!layout && sheets.length === 1) throw noTableError(grid);
    // A cover sheet may hold a date, but not rows of dates and numbers.
    if (
      !layout ||
      (sheet !== sheets.at(-1) && (layout.sample.length < 2 || !layout.fields.some(({ kind }) => kind === 'number')))
    )
      continue;
    report.note(`Workbook, sheet ${quote(sheet.name)}.`);
    if (sheet !== sheets.at(-1))
      report.warn(
        `Only the sheet ${quote(sheet.name)} is read, of ${names}. Choose another with ${optionName('sheet')}.`,
      );
    return layout;
  }
  throw userError(
    'INVALID_INPUT',
    `None of the sheets ${names} has a column of dates. Name one with ${optionName('sheet')}.`,
  );
}

function textLayout(bytes: Uint8Array, options: ReadOptions, report: Report): Layout {
  const { text, encoding, assumed } = decodeText(bytes, options.encoding);
  const odd = assumed || text.includes('\uFFFD') ? firstOddWord(text) : undefined;
  if (odd !== undefined) {
    report.doubtEncoding(
      `The file does not say how its text is encoded, and is read as ${encoding}. If names such as ${quote(odd)} look wrong, set ${optionName('encoding')}.`,
    );
  }
  const reply = replyGrid(text, options, report);
  if (reply) {
    const layout = findLayout(reply, 1);
    if (!layout) throw noTableError(reply);
    return layout;
  }
  const grid = textGrid(text, options.separator);
  const layout = findTable(grid, options, report);
  if (!layout) throw noTableError(grid);
  report.note(`Text in ${encoding}, separated by ${JSON.stringify(grid.separator)}.`);
  return layout;
}

/** Opens a file of either format and finds its table. */
export function openLayout(bytes: Uint8Array, options: ReadOptions, report: Report): Layout {
  checkFileSize(bytes.length);
  const other = OTHER_FORMATS.find(([mark]) => startsWith(bytes, mark));
  if (other) throw userError('INVALID_INPUT', `The file is ${other[1]}.`);
  return (startsWith(bytes, ZIP) ? workbookLayout : textLayout)(bytes, options, report);
}

export function checkFileSize(bytes: number): void {
  if (bytes <= TABLE_LIMITS.fileBytes) return;
  throw userError(
    'LIMIT_EXCEEDED',
    `The file has ${formatBytes(bytes)}; the limit is ${formatBytes(TABLE_LIMITS.fileBytes)}. Split it.`,
  );
}
