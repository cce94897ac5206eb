import type { Series } from '../../platform/database.js';
import type { Axis } from './axis.js';
import { revisionsInForce, WHEN_RECORDED, type Chunk, type Revisions } from './chunks.js';
import { finestAxis, holdsAmounts, repeatEach } from './steps.js';

/** What a write does to the periods that it names. The first four add up to their number. */
export interface WriteCounts {
  added: number;
  revised: number;
  retracted: number;
  unchanged: number;
  /** Of all those, how many a read of the latest values does not show, since another value became known later. */
  superseded: number;
}

export function sumCounts(all: readonly WriteCounts[]): WriteCounts {
  const sum = (name: keyof WriteCounts) => all.reduce((total, counts) => total + counts[name], 0);
  return {
    added: sum('added'),
    revised: sum('revised'),
    retracted: sum('retracted'),
    unchanged: sum('unchanged'),
    superseded: sum('superseded'),
  };
}

/** What a write says about consecutive periods of a series. */
export interface Statement {
  axis: Axis;
  /** In an append NaN says nothing about a period. */
  values: ArrayLike<number>;
  isRetraction?: boolean;
  /** When they became known, never after now: one time for all, or one each. Left out or NaN means now. */
  knownAtMs?: number | ArrayLike<number>;
}

export interface Difference extends Revisions {
  counts: WriteCounts;
  /** Whether one value takes the place of several finer ones that differ. */
  flattens: boolean;
}

/** Stands for a period whose parts differ, and so equals no value. */
const MIXED = Infinity;
/** An amount that was divided among parts may add up to a rounding error more or less. */
const AMOUNT_TOLERANCE = 1e-15;

const isSame = (a: number, b: number, tolerance = 0) =>
  a === b || (Number.isNaN(a) && Number.isNaN(b)) || Math.abs(a / b - 1) < tolerance;

export function declaredAt({ knownAtMs = NaN }: Statement, period: number): number {
  return typeof knownAtMs === 'number' ? knownAtMs : knownAtMs[period]!;
}

/** One revision for each run of `parts`, with the known time that `pick` prefers. */
function joinParts(fine: Revisions, parts: number, pick: (a: number, b: number) => number): Revisions {
  if (parts === 1) return fine;
  const isFirst = (_: number, part: number) => part % parts === 0;
  const [values, knownAtMs] = [fine.values.filter(isFirst), fine.knownAtMs.filter(isFirst)];
  fine.values.forEach((value, part) => {
    const period = Math.floor(part / parts);
    if (!isSame(value, values[period]!)) values[period] = MIXED;
    const [kept, known] = [knownAtMs[period]!, fine.knownAtMs[part]!];
    if (!Number.isNaN(known)) knownAtMs[period] = Number.isNaN(kept) ? known : pick(kept, known);
  });
  return { values, knownAtMs };
}

/**
 * The part of a statement that is news. A value that repeats the one in force is dropped, unless it is declared for a
 * later time: vintages may arrive in any order, and one that falls between the two must not outlast it.
 */
export function findDifference(series: Series, statement: Statement, stored: readonly Chunk[]): Difference {
  const { axis, isRetraction } = statement;
  const values = new Float64Array(statement.values);
  const knownAtMs = new Float64Array(values.length);
  for (let period = 0; period < values.length; period++) {
    const declaredMs = declaredAt(statement, period);
    // Adding zero turns -0 into 0, which the runs of known times could not tell apart.
    knownAtMs[period] = Number.isNaN(declaredMs) ? WHEN_RECORDED : Math.ceil(declaredMs) + 0;
  }
  const counts = { added: 0, revised: 0, retracted: 0, unchanged: 0, superseded: 0 };
  const difference = { values, knownAtMs, counts, flattens: false };
  if (stored.length === 0 && !isRetraction) {
    for (let period = 0; period < values.length; period++) {
      if (Number.isNaN(values[period])) knownAtMs[period] = NaN;
      else counts.added++;
    }
    return difference;
  }
  const fine = finestAxis(series, axis, stored);
  const parts = axis.stepMinutes / fine.stepMinutes;
  const amountMinutes = holdsAmounts(series) ? axis.stepMinutes : undefined;
  const isRescaled = amountMinutes && stored.some(({ stepMinutes }) => stepMinutes !== amountMinutes);
  const tolerance = isRescaled ? AMOUNT_TOLERANCE : 0;
  const before = joinParts(
    revisionsInForce(stored, fine, repeatEach(knownAtMs, parts), amountMinutes),
    parts,
    Math.min,
  );
  const latest = joinParts(revisionsInForce(stored, fine, Infinity, amountMinutes), parts, Math.max);
  for (let period = 0; period < values.length; period++) {
    const value = values[period]!;
    const old = before.values[period]!;
    let isNews = false;
    if (isRetraction || !Number.isNaN(value)) {
      const isOutranked = latest.knownAtMs[period]! > knownAtMs[period]!;
      if (isOutranked && !isSame(latest.values[period]!, value, tolerance)) counts.superseded++;
      if (isSame(old, value, tolerance)) {
        counts.unchanged++;
        isNews = !Number.isNaN(declaredAt(statement, period)) && before.knownAtMs[period]! < knownAtMs[period]!;
      } else {
        counts[isRetraction ? 'retracted' : Number.isNaN(old) ? 'added' : 'revised']++;
        difference.flattens ||= old === MIXED && !isRetraction;
        isNews = true;
      }
    }
    if (!isNews) values[period] = knownAtMs[period] = NaN;
  }
  return difference;
}
