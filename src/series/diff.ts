import { revisionsInForce, type Chunk, type Revisions } from './chunks.js';

/** What a write does to the periods that it names. The first four add up to their number. */
export interface WriteCounts {
  added: number;
  revised: number;
  retracted: number;
  unchanged: number;
  /** Of all those, how many a read of the latest values does not show, since another value became known later. */
  superseded: number;
}

export interface Statement {
  /** In an append NaN says nothing about a period. */
  values: ArrayLike<number>;
  isRetraction: boolean;
  /** One time for all, or one each. NaN is undeclared. */
  knownAtMs: number | ArrayLike<number>;
}

const isSame = (a: number, b: number) => a === b || (Number.isNaN(a) && Number.isNaN(b));

export function declaredAt({ knownAtMs }: Pick<Statement, 'knownAtMs'>, period: number): number {
  return typeof knownAtMs === 'number' ? knownAtMs : knownAtMs[period]!;
}

/**
 * The part of a statement that is news. A value that repeats the one in force is dropped, unless it is declared for a
 * later time: vintages may arrive in any order, and one that falls between the two must not outlast it.
 */
export function findChanges(
  statement: Statement,
  stored: readonly Chunk[],
  nowMs: number,
): Revisions & { counts: WriteCounts } {
  const values = new Float64Array(statement.values);
  const knownAtMs = new Float64Array(values.length);
  for (let period = 0; period < values.length; period++) {
    const declaredMs = declaredAt(statement, period);
    // Adding zero turns -0 into 0, which the runs of known times could not tell apart.
    knownAtMs[period] = Number.isNaN(declaredMs) ? nowMs : Math.ceil(declaredMs) + 0;
  }
  const counts = { added: 0, revised: 0, retracted: 0, unchanged: 0, superseded: 0 };
  if (stored.length === 0 && !statement.isRetraction) {
    for (let period = 0; period < values.length; period++) {
      if (Number.isNaN(values[period])) knownAtMs[period] = NaN;
      else counts.added++;
    }
    return { values, knownAtMs, counts };
  }
  const before = revisionsInForce(stored, values.length, knownAtMs);
  const latest = revisionsInForce(stored, values.length, Infinity);
  for (let period = 0; period < values.length; period++) {
    const value = values[period]!;
    const old = before.values[period]!;
    let isNews = false;
    if (statement.isRetraction || !Number.isNaN(value)) {
      if (latest.knownAtMs[period]! > knownAtMs[period]! && !isSame(latest.values[period]!, value)) counts.superseded++;
      if (isSame(old, value)) {
        counts.unchanged++;
        isNews = !Number.isNaN(declaredAt(statement, period)) && before.knownAtMs[period]! < knownAtMs[period]!;
      } else {
        counts[statement.isRetraction ? 'retracted' : Number.isNaN(old) ? 'added' : 'revised']++;
        isNews = true;
      }
    }
    if (!isNews) values[period] = knownAtMs[period] = NaN;
  }
  return { values, knownAtMs, counts };
}
