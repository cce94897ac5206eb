import { MINUTE_MS } from '../core/time.js';
import type { Database, Series } from '../platform/database.js';
import { checkAxisSize, spanOf, type Axis } from './axis.js';
import { MAX_CHUNK_PERIODS, type Chunk } from './chunks.js';
import { LATEST_MS } from './limits.js';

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
}

const LAST_SEQUENCE = 2 ** 31 - 1;
const HEADER_BYTES = 24;

export function boundsOf({ asOf, sequence }: Cutoff): { asOfMs: number; sequence: number } {
  return { asOfMs: asOf?.getTime() ?? LATEST_MS, sequence: sequence ?? LAST_SEQUENCE };
}

function unpack(base64: string | null, axis: Axis): RecordedChunk[] {
  const text = base64 ?? '';
  // A buffer of its own starts on a multiple of eight, as views of doubles must.
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text, 'base64'));
  const size = bytes.write(text, 'base64');
  const doubles = new Float64Array(bytes.buffer, 0, size / 8);
  const chunks: RecordedChunk[] = [];
  for (let at = 0; at < size;) {
    const valuesAt = at + HEADER_BYTES;
    const knownAt = valuesAt + bytes.readInt32BE(at + 16);
    const end = knownAt + bytes.readInt32BE(at + 20);
    chunks.push({
      firstPeriod: Math.round((bytes.readDoubleBE(at) * 1000 - axis.startMs) / (axis.stepMinutes * MINUTE_MS)),
      sequence: bytes.readDoubleBE(at + 8),
      values: doubles.subarray(valuesAt / 8, knownAt / 8),
      knownTimes: doubles.subarray(knownAt / 8, end / 8),
    });
    at = end;
  }
  return chunks.sort((a, b) => a.sequence - b.sequence);
}

/**
 * The chunks that touch each query's axis, which lies on its series' grid, in recorded order, by one statement. PostgreSQL packs those of a query
 * into one string: a row apiece costs the client far more when a series was written in small parts.
 */
export async function fetchChunks(db: Database, queries: readonly ChunkQuery[]): Promise<RecordedChunk[][]> {
  const wanted = queries.map(({ series, axis, cutoff }, position) => {
    checkAxisSize(series, axis);
    const { fromMs, toMs } = spanOf(axis);
    const { asOfMs, sequence } = boundsOf(cutoff);
    return {
      position,
      id: series.id,
      reach: new Date(fromMs - MAX_CHUNK_PERIODS * series.stepMinutes * MINUTE_MS),
      start: new Date(fromMs),
      end: new Date(toMs),
      asOf: new Date(asOfMs),
      // The first write sets the grid. If it came after the series was read, its values would land on a wrong one.
      sequence: series.offsetMinutes === null ? 0 : sequence,
    };
  });
  const rows = await db.$queryRaw<{ packed: string | null }[]>`
    SELECT (
      SELECT encode(string_agg(
        float8send(date_part('epoch', c."start")) || float8send(c."sequence")
          || int4send(length(c."values")) || int4send(length(c."knownTimes")) || c."values" || c."knownTimes",
        ''::bytea), 'base64')
      FROM "SeriesChunk" c
      WHERE c."seriesId" = q."id" AND c."start" > q."reach" AND c."start" < q."end" AND c."end" > q."start"
        AND c."firstKnownAt" <= q."asOf" AND c."sequence" <= q."sequence"
    ) AS packed
    FROM json_to_recordset(${JSON.stringify(wanted)}::json) AS q(
      "position" int, "id" uuid, "reach" timestamptz, "start" timestamptz, "end" timestamptz,
      "asOf" timestamptz, "sequence" int)
    ORDER BY q."position"`;
  return rows.map(({ packed }, position) => unpack(packed, queries[position]!.axis));
}
