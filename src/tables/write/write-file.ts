import { stringify } from 'csv-stringify/sync';
import { formatOffset, ZoneClock } from '../parts/zone.js';
import { rowCount, type FileFormat, type Sheet, type SheetCell } from './sheet.js';

export interface FileRequest {
  format: FileFormat;
  /** A CSV file holds the first alone. */
  sheets: Sheet[];
  timeZone: string;
}

const ROWS_PER_CHUNK = 10_000;
const TIME_WIDTH = 25;
const MAX_WIDTH = 50;

/** Times are text, since a spreadsheet's own dates cannot tell the two passes through a doubled hour apart. */
function timeFormatter(timeZone: string): (ms: number) => string {
  const clock = new ZoneClock(timeZone);
  const suffixes = new Map<number, string>();
  return (ms) => {
    // Zones of long ago were off by seconds, which an ISO offset cannot hold.
    const offsetMs = Math.trunc(clock.offsetMs(ms) / 60_000) * 60_000;
    if (!suffixes.has(offsetMs)) suffixes.set(offsetMs, formatOffset(offsetMs));
    return new Date(ms + offsetMs).toISOString().replace(/(\.000)?Z$/, suffixes.get(offsetMs)!);
  };
}

function rowsOf({ columns }: Sheet, from: number, to: number, formatTime: (ms: number) => string): SheetCell[][] {
  return Array.from({ length: to - from }, (_, offset) =>
    columns.map((column) => {
      const cell = 'cells' in column ? column.cells[from + offset] : formatTime(column.timesMs[from + offset]!);
      return cell === undefined || Number.isNaN(cell) ? null : cell;
    }),
  );
}

function writeCsv(sheet: Sheet, timeZone: string): Buffer {
  const formatTime = timeFormatter(timeZone);
  const chunk = (rows: SheetCell[][], bom = false) =>
    Buffer.from(
      stringify(rows, { bom, escape_formulas: true, record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ }),
    );
  // Without the byte-order mark, Excel reads UTF-8 as its local code page.
  const chunks = [chunk([sheet.columns.map(({ heading }) => heading)], true)];
  for (let from = 0, rows = rowCount(sheet); from < rows; from += ROWS_PER_CHUNK) {
    chunks.push(chunk(rowsOf(sheet, from, Math.min(rows, from + ROWS_PER_CHUNK), formatTime)));
  }
  return Buffer.concat(chunks);
}

async function writeXlsx(sheets: Sheet[], timeZone: string): Promise<Buffer> {
  const { default: writeExcelFile } = await import('write-excel-file/node');
  const formatTime = timeFormatter(timeZone);
  // The text format keeps "=x" from turning into a formula even when its cell is edited.
  const typed = (cell: SheetCell) => (typeof cell === 'string' ? { value: cell, type: String, format: '@' } : cell);
  const parts = sheets.map((sheet) => ({
    sheet: sheet.name,
    stickyRowsCount: 1,
    columns: sheet.columns.map((column) => ({
      width: 'timesMs' in column ? TIME_WIDTH : Math.min(MAX_WIDTH, Math.max(12, column.heading.length + 2)),
    })),
    data: [
      sheet.columns.map(({ heading }) => ({ value: heading, type: String, format: '@', fontWeight: 'bold' as const })),
      ...rowsOf(sheet, 0, rowCount(sheet), formatTime).map((cells) => cells.map(typed)),
    ],
  }));
  return writeExcelFile(parts).toBuffer();
}

/** Numbers keep every digit, times carry their UTC offset, and text never becomes a formula. */
export async function writeFile({ format, sheets, timeZone }: FileRequest): Promise<Uint8Array> {
  return format === 'csv' ? writeCsv(sheets[0]!, timeZone) : writeXlsx(sheets, timeZone);
}
