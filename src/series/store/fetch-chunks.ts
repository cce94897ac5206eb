import type { Database, Series } from '../../platform/database.js';
import { checkAxisSize, spanOf, type Axis, type Span } from './axis.js';
import { BLOCK_HOLDS_SERIES, LANES_OF_SERIES, VALUES_OF_SERIES } from './blocks.js';
import { MAX_CHUNK_PERIODS, type Chunk } from './chunks.js';
import { EARLIEST_MS, LATEST_MS } from './limits.js';

/** What a read may see. A part that is left out sets no limit. */
export interface Cutoff {
  /** Only values known by this time. */
  asOf?: Date;
  /** Only values recorded by the audit event with this sequence. */
  sequence?: number;
}

export interface ChunkQuery {
  series: Series;
  axis: Axis;
  cutoff: Cutoff;
}

export interface RecordedChunk extends Chunk {
  sequence: number;
  /** Its place among those of one batch. */
  position: number;
}

const LAST_SEQUENCE = 2 ** 31 - 1;
const HEADER_BYTES = 40;

export const ALL_TIME: Span = { fromMs: EARLIEST_MS, toMs: LATEST_MS };

export function boundsOf({ asOf, sequence }: Cutoff): { asOfMs: number; sequence: number } {
  return { asOfMs: asOf?.getTime() ?? LATEST_MS, sequence: sequence ?? LAST_SEQUENCE };
}

/**
 * The chunks `c` that the query `q` may see: those that release 1.0.0 stored, and those in blocks. OFFSET 0 makes each
 * step a look-up in an index, whatever the planner believes about the size of the tables.
 */
const CHUNKS = `(
    SELECT c."start", c."end", q."step", c."sequence", 0 AS "position", c."firstKnownAt",
      c."firstKnownAt" AS "recordedAt", c."values", c."knownTimes"
    FROM "SeriesChunk" c
    WHERE c."seriesId" = q."id" AND c."start" > q."start" - make_interval(mins => ${MAX_CHUNK_PERIODS} * q."step")
      AND c."start" < q."end" AND c."end" > q."start"
    UNION ALL
    SELECT k."start", k."end", k."stepMinutes", b."sequence", k."position", least(k."firstKnownAt", b."recordedAt"),
      b."recordedAt", ${VALUES_OF_SERIES}, k."knownTimes"
    FROM ${LANES_OF_SERIES},
    LATERAL (
      SELECT k."start", k."end", k."stepMinutes", k."position", k."firstKnownAt", k."batch", k."slots", k."values",
        k."knownTimes"
      FROM "SeriesBlock" k
      WHERE ${BLOCK_HOLDS_SERIES} AND k."start" < q."end" AND k."end" > q."start"
        AND k."end" < q."end" + make_interval(mins => l."longest" * q."step") OFFSET 0
    ) k,
    LATERAL (SELECT "sequence", "recordedAt" FROM "SeriesBatch" WHERE "number" = k."batch" OFFSET 0) b
  ) c WHERE c."firstKnownAt" <= q."asOf" AND c."sequence" <= q."sequence"`;

/** Times travel as numbers, since writing thousands of them as text is slow. */
const timeOf = (column: string) => `to_timestamp("${column}" / 1000)::timestamptz(3)`;

/** Answers each query with one value, by one statement. `select` is SQL of ours, given the source of the chunks. */
export async function selectFromChunks<Answer>(
  db: Database,
  queries: readonly { series: Series; span: Span; cutoff: Cutoff }[],
  select: (chunks: string) => string,
): Promise<Answer[]> {
  if (queries.length === 0) return [];
  const wanted = queries.map(({ series, span, cutoff }, position) => {
    const { asOfMs, sequence } = boundsOf(cutoff);
    return {
      position,
      id: series.id,
      number: series.number,
      step: series.stepMinutes,
      fromMs: span.fromMs,
      toMs: span.toMs,
      asOfMs,
      // The first write sets the grid. If it came after the series was read, its values would land on a wrong one.
      sequence: series.offsetMinutes === null ? 0 : sequence,
    };
  });
  const rows = await db.$queryRawUnsafe<{ answer: Answer }[]>(
    `SELECT (${select(CHUNKS)}) AS answer
     FROM (
       SELECT "position", "id", "number", "step", "sequence", ${timeOf('fromMs')} AS "start", ${timeOf('toMs')} AS "end",
         ${timeOf('asOfMs')} AS "asOf"
       FROM json_to_recordset($1::json) AS q("position" int, "id" uuid, "number" int, "step" int, "sequence" int,
         "fromMs" float8, "toMs" float8, "asOfMs" float8) OFFSET 0
     ) q
     ORDER BY q."position"`,
    JSON.stringify(wanted),
  );
  return rows.map(({ answer }) => answer);
}

const POSTGRESQL_EPOCH_MS = Date.UTC(2000, 0);

/** PostgreSQL counts microseconds, in 64 bits. */
function readTimeMs(view: DataView, at: number): number {
  return POSTGRESQL_EPOCH_MS + Math.round((view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4)) / 1000);
}

function unpack(base64: string | null): RecordedChunk[] {
  if (base64 === null) return [];
  // A buffer of its own starts on a multiple of eight, as views of doubles must.
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(base64, 'base64'));
  const size = bytes.write(base64, 'base64');
  const doubles = new Float64Array(bytes.buffer, 0, size / 8);
  const view = new DataView(bytes.buffer);
  const chunks: RecordedChunk[] = [];
  for (let at = 0; at < size;) {
    const valuesAt = at + HEADER_BYTES;
    const knownAt = valuesAt + view.getInt32(at + 32);
    const end = knownAt + view.getInt32(at + 36);
    chunks.push({
      startMs: readTimeMs(view, at),
      recordedAtMs: readTimeMs(view, at + 8),
      stepMinutes: view.getFloat64(at + 16),
      sequence: view.getInt32(at + 24),
      position: view.getInt32(at + 28),
      values: doubles.subarray(valuesAt / 8, knownAt / 8),
      knownTimes: doubles.subarray(knownAt / 8, end / 8),
    });
    at = end;
  }
  return chunks.sort((a, b) => a.sequence - b.sequence || a.position - b.position);
}

/**
 * The chunks that touch each query's axis, in recorded order. PostgreSQL packs those of a query into one string: a row
 * apiece costs the client far more when a series was written in small parts.
 */
export async function fetchChunks(db: Database, queries: readonly ChunkQuery[]): Promise<RecordedChunk[][]> {
  for (const { series, axis } of queries) checkAxisSize(series, axis);
  const packed = await selectFromChunks<string | null>(
    db,
    queries.map(({ series, axis, cutoff }) => ({ series, cutoff, span: spanOf(axis) })),
    (chunks) => `
      SELECT encode(string_agg(
        timestamptz_send(c."start") || timestamptz_send(c."recordedAt")
          || float8send(c."step") || int4send(c."sequence") || int4send(c."position")
          || int4send(length(c."values")) || int4send(length(c."knownTimes")) || c."values" || c."knownTimes",
        ''::bytea), 'base64')
      FROM ${chunks}`,
  );
  return packed.map(unpack);
}

/** Bounds the memory of many long reads, at the price of a further statement. */
const PERIODS_PER_STATEMENT = 1_000_000;

/** Each query with its chunks, in their order. */
export async function* withChunks<Query extends ChunkQuery>(
  db: Database,
  queries: readonly Query[],
): AsyncGenerator<[Query, RecordedChunk[]]> {
  for (let first = 0, end = 0; first < queries.length; first = end) {
    for (let periods = 0; periods < PERIODS_PER_STATEMENT && end < queries.length;)
      periods += queries[end++]!.axis.periods;
    const found = await fetchChunks(db, queries.slice(first, end));
    for (const [position, chunks] of found.entries()) yield [queries[first + position]!, chunks];
  }
}
