const MIB = 1024 * 1024;

/** What the reader accepts. Past any of these it refuses before doing the work. */
export const TABLE_LIMITS = {
  fileBytes: 128 * MIB,
  documentBytes: 32 * MIB,
  unpackedBytes: 256 * MIB,
  columns: 2_000,
  rows: 2_000_000,
  rowCharacters: 1_000_000,
  /** Intervals from the first time to the last. */
  intervals: 5_000_000,
  /** Rows times columns, as the file has them. */
  cells: 60_000_000,
  /** Intervals times series, the missing values included. */
  values: 25_000_000,
  workbookCells: 8_000_000,
  spanYears: 150,
} as const;

export function formatBytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)} MiB`;
}
