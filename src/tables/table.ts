export interface TableColumn {
  /** The header as written; in a long layout, with the row's keys. */
  name: string;
  /** From the header or the `unit` option, in its usual spelling. */
  unit: string | null;
  /** One for each interval of the table, in the file's own unit. NaN is missing. */
  values: Float64Array;
  /** When each value became known, if `knownAtColumn` was given. */
  knownAtMs?: Float64Array;
}

/** Columns on a regular UTC axis: interval `i` starts at `startMs + i * stepMinutes` minutes. */
export interface Table {
  startMs: number;
  stepMinutes: number;
  length: number;
  columns: TableColumn[];
  warnings: string[];
  /** How the file was understood, one fact a line. */
  notes: string[];
}
