import { userError } from '../../core/errors.js';

export type SheetCell = string | number | null;

/** A heading, with its unit in square brackets, over cells or over times. NaN and null are empty cells. */
export type SheetColumn =
  { heading: string; cells: ArrayLike<SheetCell> } | { heading: string; timesMs: ArrayLike<number> };

export interface Sheet {
  name: string;
  columns: SheetColumn[];
}

export const FILE_FORMATS = {
  csv: { mediaType: 'text/csv; charset=utf-8', maxCells: 10_000_000 },
  xlsx: { mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet', maxCells: 1_000_000 },
} as const;

export type FileFormat = keyof typeof FILE_FORMATS;

const SPREADSHEET_COLUMNS = 16_384;

/** The reader takes a name's last square brackets for its unit, and empty ones for none. */
export function heading(name: string, unit: string): string {
  return `${name} [${unit}]`;
}

export function rowCount({ columns: [first] }: Sheet): number {
  return first ? ('cells' in first ? first.cells : first.timesMs).length : 0;
}

export function checkSheetSize(format: FileFormat, rows: number, columns: number): void {
  const { maxCells } = FILE_FORMATS[format];
  if (rows * columns <= maxCells && (format === 'csv' || columns <= SPREADSHEET_COLUMNS)) return;
  const cure = format === 'csv' ? 'Ask for less.' : 'Ask for CSV, or for less.';
  throw userError(
    'LIMIT_EXCEEDED',
    `This is ${rows} rows of ${columns} columns, and the limit for ${format} is ${maxCells} cells. ${cure}`,
  );
}
