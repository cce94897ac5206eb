import { z } from 'zod';

export const SERIES_LIMITS = {
  /** Periods, at the series' own step, that one append or read may span. */
  periods: 5_000_000,
  /** Entries in one `seriesAppendMany`. */
  writesPerBatch: 10_000,
  /** Stored periods that all fields of one GraphQL request may read together. */
  periodsPerRequest: 50_000_000,
  /** Size of a value; anything larger is a fill value or a fault. */
  magnitude: 1e15,
} as const;

export const EARLIEST_MS = Date.UTC(1900, 0);
export const LATEST_MS = Date.UTC(2200, 0);

const OUT_OF_RANGE = 'must lie between the years 1900 and 2200';

export const instantSchema = z.date().min(EARLIEST_MS, OUT_OF_RANGE).max(LATEST_MS, OUT_OF_RANGE);

export const stepMinutesSchema = z.int().min(1).max(1440, 'must be at most 1440, a day');
