import { periodStartMs, type Axis } from './axis.js';

export interface Gap {
  start: Date;
  end: Date;
  periodCount: number;
}

export interface Coverage {
  /** Start of the first period with a value, and end of the last. */
  start: Date | null;
  end: Date | null;
  valueCount: number;
  missingCount: number;
  gapCount: number;
  /** The first `MAX_GAPS_LISTED`. */
  gaps: Gap[];
}

export const MAX_GAPS_LISTED = 1000;

/** Which periods have values. Missing ones at an open end are not a gap: the series starts or stops there. */
export function coverageOf(
  source: Omit<Axis, 'periods'> & { values: Float64Array },
  open: { start: boolean; end: boolean },
): Coverage {
  const { values } = source;
  const timeOf = (period: number) => new Date(periodStartMs(source, period));
  const first = values.findIndex((value) => !Number.isNaN(value));
  const end = values.findLastIndex((value) => !Number.isNaN(value)) + 1;
  const from = open.start ? (first < 0 ? values.length : first) : 0;
  const to = open.end ? end : values.length;
  const gaps: Gap[] = [];
  let gapCount = 0;
  let missingCount = 0;
  for (let period = from; period < to; period++) {
    const gapStart = period;
    while (period < to && Number.isNaN(values[period])) period++;
    if (period === gapStart) continue;
    missingCount += period - gapStart;
    if (gapCount++ < MAX_GAPS_LISTED)
      gaps.push({ start: timeOf(gapStart), end: timeOf(period), periodCount: period - gapStart });
  }
  return {
    start: first < 0 ? null : timeOf(first),
    end: first < 0 ? null : timeOf(end),
    valueCount: Math.max(0, to - from) - missingCount,
    missingCount,
    gapCount,
    gaps,
  };
}
