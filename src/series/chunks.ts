// A chunk holds two arrays of little-endian doubles. `values` has one for each period, and NaN there is a retraction.
// `knownTimes` has triples of length, first time and stride, in milliseconds: known times are nearly always constant or
// move with the period. A first time of NaN marks periods about which the write says nothing.

/** Reads look this far back for chunks that reach into their span, so it must never shrink. */
export const MAX_CHUNK_PERIODS = 2048;

/** A longer silence costs more bytes than a new row does. */
const MAX_SILENT_PERIODS = 64;

export interface Chunk {
  /** Its first period, on the axis that it was cut from or read for. */
  firstPeriod: number;
  values: Float64Array;
  knownTimes: Float64Array;
}

function encodeKnownTimes(knownAtMs: Float64Array): Float64Array {
  const triples: number[] = [];
  for (let from = 0; from < knownAtMs.length;) {
    const first = knownAtMs[from]!;
    const stride = (knownAtMs[from + 1] ?? first) - first || 0;
    let length = 1;
    while (from + length < knownAtMs.length && Object.is(knownAtMs[from + length], first + length * stride)) length++;
    triples.push(length, first, stride);
    from += length;
  }
  return Float64Array.from(triples);
}

/** Cuts the periods that have a known time into chunks. */
export function cutChunks(values: Float64Array, knownAtMs: Float64Array): (Chunk & { firstKnownAtMs: number })[] {
  const chunks = [];
  for (let first = 0; first < values.length; first++) {
    if (Number.isNaN(knownAtMs[first])) continue;
    let last = first;
    let firstKnownAtMs = Infinity;
    const end = Math.min(values.length, first + MAX_CHUNK_PERIODS);
    for (let period = first; period < end && period - last <= MAX_SILENT_PERIODS; period++) {
      if (Number.isNaN(knownAtMs[period])) continue;
      firstKnownAtMs = Math.min(firstKnownAtMs, knownAtMs[period]!);
      last = period;
    }
    chunks.push({
      firstPeriod: first,
      values: values.subarray(first, last + 1),
      knownTimes: encodeKnownTimes(knownAtMs.subarray(first, last + 1)),
      firstKnownAtMs,
    });
    first = last;
  }
  return chunks;
}

/** Visits what a chunk says about the periods from 0 up to `periods`. */
export function forEachRevision(
  { firstPeriod, values, knownTimes }: Chunk,
  periods: number,
  visit: (period: number, value: number, knownAtMs: number) => void,
): void {
  let from = firstPeriod;
  for (let at = 0; at < knownTimes.length; at += 3) {
    const to = from + knownTimes[at]!;
    const first = knownTimes[at + 1]!;
    const stride = knownTimes[at + 2]!;
    if (!Number.isNaN(first)) {
      for (let period = Math.max(0, from); period < Math.min(periods, to); period++) {
        visit(period, values[period - firstPeriod]!, first + (period - from) * stride);
      }
    }
    from = to;
  }
}

export interface Revisions {
  /** NaN where the period has no value, or a retracted one. */
  values: Float64Array;
  /** When the value or its retraction became known; NaN where nothing was. */
  knownAtMs: Float64Array;
}

/** For each period, the revision known last by its `asOfMs`. Chunks come in recorded order, which settles ties. */
export function revisionsInForce(chunks: readonly Chunk[], periods: number, asOfMs: number | Float64Array): Revisions {
  const values = new Float64Array(periods).fill(NaN);
  const knownAtMs = new Float64Array(periods).fill(NaN);
  const keepLatest = (period: number, value: number, known: number) => {
    if (known > (typeof asOfMs === 'number' ? asOfMs : asOfMs[period]!) || known < knownAtMs[period]!) return;
    values[period] = value;
    knownAtMs[period] = known;
  };
  for (const chunk of chunks) forEachRevision(chunk, periods, keepLatest);
  return { values, knownAtMs };
}
