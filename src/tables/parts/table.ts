/** A value that a later row replaced. */
export interface Revision {
  index: number;
  value: number;
  knownAtMs: number;
  intervalsOfRow?: number;
}

export interface TableColumn {
  /** The header as written; in a long layout, the rows' keys. */
  name: string;
  /** Where the name is the rows' keys alone: with the header too, as it is beside other columns of values. */
  fullName?: string;
  /** From the file or the `unit` option, in its usual spelling. */
  unit: string | null;
  /** One for each interval of the table, in the file's own unit. NaN is missing. */
  values: Float64Array;
  /** Where some row covers several intervals: for each value, how many its row covers. */
  intervalsOfRow?: Uint32Array;
  /** With `knownAtColumn`: when each value became known, and the values known before it. */
  known?: { atMs: Float64Array; superseded: Revision[] };
}

/** Columns on a regular UTC axis: interval `i` starts `i * stepMinutes` minutes after `startMs`. */
export interface Table {
  startMs: number;
  stepMinutes: number;
  length: number;
  columns: TableColumn[];
  /** Names the first row whose interval is no whole number of steps, and both lengths. */
  rowOfOtherLength?: string;
  warnings: string[];
  /** How the file was understood, one fact a line. */
  notes: string[];
}

export interface ColumnSummary {
  name: string;
  unit: string | null;
  count: number;
  missing: number;
  sum: number;
  min: number | null;
  max: number | null;
}

export function summarizeColumn({ name, unit, values }: TableColumn): ColumnSummary {
  let [count, sum, lost, min, max] = [0, 0, 0, Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (Number.isNaN(value)) continue;
    // Neumaier's summation keeps the cents of a sum over a million rows.
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
    min = Math.min(min, value);
    max = Math.max(max, value);
    count++;
  }
  return {
    name,
    unit,
    count,
    missing: values.length - count,
    sum: sum + lost,
    min: count ? min : null,
    max: count ? max : null,
  };
}

/** A time for JSON output: ISO 8601 in UTC, to the second. */
export function formatUtc(ms: number): string {
  return new Date(ms).toISOString().replace('.000Z', 'Z');
}
