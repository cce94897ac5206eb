import type { z } from 'zod';
import type { Context } from '../access/index.js';
import { userError } from '../core/errors.js';
import { parseInput } from '../core/validation.js';
import { runEngine } from '../platform/engines/pool.js';
import {
  checkSheetSize,
  FILE_FORMATS,
  listNames,
  rowCount,
  type FileFormat,
  type Sheet,
  type SheetCell,
  type SheetColumn,
  type writeFile,
} from '../tables/index.js';

export interface Download {
  fileName: string;
  mediaType: string;
  content: Buffer;
}

export interface Workbook {
  /** The file's name, without its extension. */
  title: string;
  timeZone: string;
  sheets: Sheet[];
}

/** Serves both a GraphQL field and an HTTP route. `sheet` picks one sheet; a CSV file otherwise holds the first. */
export type Downloader = (context: Context, input: unknown, format: FileFormat, sheet?: string) => Promise<Download>;

const MAX_TITLE_LENGTH = 100;

function chooseSheets(sheets: Sheet[], format: FileFormat, name?: string): Sheet[] {
  if (name === undefined) return format === 'csv' ? sheets.slice(0, 1) : sheets;
  const chosen = sheets.filter((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
  if (chosen.length > 0) return chosen;
  throw userError(
    'INVALID_INPUT',
    `sheet: this download has ${listNames(sheets.map((sheet) => sheet.name))}.`,
    'sheet',
  );
}

export function defineDownload<Schema extends z.ZodType>(
  schema: Schema,
  gather: (context: Context, input: z.output<Schema>, format: FileFormat) => Promise<Workbook>,
): Downloader {
  return async (context, input, format, sheet) => {
    const { title, timeZone, sheets: all } = await gather(context, parseInput(schema, input), format);
    const sheets = chooseSheets(all, format, sheet);
    for (const one of sheets) checkSheetSize(format, rowCount(one), one.columns.length);
    const bytes = await runEngine<typeof writeFile>('tables/index.js', 'writeFile', { format, sheets, timeZone });
    const name = [...title.replace(/[^\p{L}\p{N}_]+/gu, '-')].slice(0, MAX_TITLE_LENGTH).join('');
    const fileName = `${name}${sheet === undefined ? '' : `-${sheets[0]!.name.toLowerCase()}`}.${format}`;
    return {
      fileName,
      mediaType: FILE_FORMATS[format].mediaType,
      content: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
    };
  };
}

export type Getters<Row> = Record<string, (row: Row) => SheetCell | undefined>;

/** A column for each heading, filled from each row by its function. */
export function columnsOf<Row>(rows: readonly Row[], getters: Getters<Row>): SheetColumn[] {
  return Object.entries(getters).map(([heading, get]) => ({ heading, cells: rows.map((row) => get(row) ?? null) }));
}
