// A chunk holds two arrays of little-endian doubles. `values` has one for each period, and NaN there is a retraction.
// `knownTimes` has triples of length, first time and stride, in milliseconds: known times are nearly always constant or
// move with the period. A first time of NaN marks periods about which the write says nothing.
import { MINUTE_MS } from '../../core/time.js';
import { periodStartMs, type Axis, type Span } from './axis.js';
import { LATEST_MS } from './limits.js';

/** The known time of a value that declares none: that of its batch, which is sealed after the chunk is stored. */
export const WHEN_RECORDED = LATEST_MS;

/** Reads look this far for chunks that reach into their span, so it must never shrink. */
export const MAX_CHUNK_PERIODS = 2048;

/** A longer silence costs more bytes than a new row does. */
const MAX_SILENT_PERIODS = 64;

export interface Chunk {
  startMs: number;
  stepMinutes: number;
  values: Float64Array;
  knownTimes: Float64Array;
  recordedAtMs: number;
}

export interface NewChunk extends Chunk {
  firstKnownAtMs: number;
  valueCount: number;
}

export function spanOfChunk(chunk: Chunk): Span {
  return { fromMs: chunk.startMs, toMs: periodStartMs(chunk, chunk.values.length) };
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
  return new Float64Array(triples);
}

/** A view gives a small array a buffer of its own, which is slow to make and to free. */
function partOf(array: Float64Array, first: number, end: number): Float64Array {
  return end - first === array.length ? array : array.subarray(first, end);
}

/** Cuts the periods that have a known time into chunks. */
export function cutChunks(axis: Omit<Axis, 'periods'>, values: Float64Array, knownAtMs: Float64Array): NewChunk[] {
  const chunks = [];
  for (let first = 0; first < values.length; first++) {
    if (Number.isNaN(knownAtMs[first])) continue;
    let last = first;
    let firstKnownAtMs = Infinity;
    let valueCount = 0;
    const end = Math.min(values.length, first + MAX_CHUNK_PERIODS);
    for (let period = first; period < end && period - last <= MAX_SILENT_PERIODS; period++) {
      if (Number.isNaN(knownAtMs[period])) continue;
      firstKnownAtMs = Math.min(firstKnownAtMs, knownAtMs[period]!);
      valueCount++;
      last = period;
    }
    chunks.push({
      startMs: periodStartMs(axis, first),
      stepMinutes: axis.stepMinutes,
      values: partOf(values, first, last + 1),
      knownTimes: encodeKnownTimes(partOf(knownAtMs, first, last + 1)),
      recordedAtMs: WHEN_RECORDED,
      firstKnownAtMs,
      valueCount,
    });
    first = last;
  }
  return chunks;
}

/** Visits what a chunk says about each period of an axis, whose step divides the chunk's. */
export function forEachRevision(
  { startMs, stepMinutes, values, knownTimes, recordedAtMs }: Chunk,
  axis: Axis,
  visit: (period: number, value: number, knownAtMs: number) => void,
): void {
  const firstPeriod = (startMs - axis.startMs) / (axis.stepMinutes * MINUTE_MS);
  const parts = stepMinutes / axis.stepMinutes;
  let from = 0;
  for (let at = 0; at < knownTimes.length; at += 3) {
    const to = from + knownTimes[at]!;
    const first = knownTimes[at + 1]!;
    const stride = knownTimes[at + 2]!;
    const end = Number.isNaN(first) ? 0 : Math.min(axis.periods, firstPeriod + to * parts);
    for (let period = Math.max(0, firstPeriod + from * parts); period < end; period++) {
      const index = Math.floor((period - firstPeriod) / parts);
      const knownAtMs = first + (index - from) * stride;
      visit(period, values[index]!, knownAtMs === WHEN_RECORDED ? recordedAtMs : knownAtMs);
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

export interface InForce extends Revisions {
  /** The step at which each was written. */
  writtenSteps: Uint16Array;
}

/**
 * For each period, the revision known last by its `asOfMs`. Chunks come in recorded order, which settles ties.
 * With `amountMinutes` the values are amounts, and each is scaled to a period of that length.
 */
export function revisionsInForce(
  chunks: readonly Chunk[],
  axis: Axis,
  asOfMs: number | Float64Array,
  amountMinutes?: number,
): InForce {
  const values = new Float64Array(axis.periods).fill(NaN);
  const knownAtMs = new Float64Array(axis.periods).fill(NaN);
  const writtenSteps = new Uint16Array(axis.periods);
  let step = 0;
  let scale = 1;
  const keepLatest = (period: number, value: number, known: number) => {
    if (known > (typeof asOfMs === 'number' ? asOfMs : asOfMs[period]!) || known < knownAtMs[period]!) return;
    values[period] = value * scale;
    knownAtMs[period] = known;
    writtenSteps[period] = step;
  };
  for (const chunk of chunks) {
    step = chunk.stepMinutes;
    scale = (amountMinutes ?? step) / step;
    forEachRevision(chunk, axis, keepLatest);
  }
  return { values, knownAtMs, writtenSteps };
}
