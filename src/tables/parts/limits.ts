const MIB = 1024 * 1024;

/** What the reader accepts. Past any of these it refuses before doing the work. */
export const TABLE_LIMITS = {
  /** Bytes in a file of series. */
  fileBytes: 128 * MIB,
  /** Bytes in a manifest or case file. */
  documentBytes: 32 * MIB,
  /** Bytes in an unpacked workbook. */
  unpackedBytes: 256 * MIB,
  /** Columns in a file. */
  columns: 2_000,
  /** Rows in a file. */
  rows: 2_000_000,
  /** Characters in a row. */
  rowCharacters: 1_000_000,
  /** Intervals from a file's first time to its last. */
  intervals: 5_000_000,
  /** Rows times columns in a file. */
  cells: 60_000_000,
  /** Intervals times series in a file, the missing values included. */
  values: 25_000_000,
  /** Cells in a sheet. */
  workbookCells: 8_000_000,
  /** Years that a file spans. */
  spanYears: 150,
} as const;

export function formatBytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)} MiB`;
}
