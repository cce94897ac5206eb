// Where in time a series has values. One stray value may lie a century from the rest, so nothing here reads what lies between.
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import type { Database, Series } from '../../platform/database.js';
import { axisCovering, clipSpans, hullOf, joinSpans, periodStartMs, type Axis, type Span } from './axis.js';
import { ALL_TIME, selectFromChunks, type Cutoff } from './fetch-chunks.js';
import { readEach } from './read.js';

/** A longer silence ends a stretch. */
const LONGEST_GAP_MS = 31 * DAY_MS;
/** Even at a step of one minute, a read can hold this much. */
const PIECE_MINUTES = 1_000_000;

interface Query {
  series: Series;
  cutoff: Cutoff;
}

/** An axis in parts that are each small enough to be read. */
export function inPieces(axis: Axis): Axis[] {
  const most = Math.floor(PIECE_MINUTES / axis.stepMinutes);
  return Array.from({ length: Math.ceil(axis.periods / most) }, (_, piece) => ({
    startMs: periodStartMs(axis, piece * most),
    stepMinutes: axis.stepMinutes,
    periods: Math.min(most, axis.periods - piece * most),
  }));
}

/** The spans of each series' chunks, month by month. A chunk that starts with NaN, whose top bits are set, is a retraction. */
async function readMonths(db: Database, queries: readonly Query[]) {
  const found = await selectFromChunks<string | null>(
    db,
    queries.map((query) => ({ ...query, span: ALL_TIME })),
    (chunks) => `
      SELECT json_agg(months)::text FROM (
        SELECT extract(epoch FROM min(c."start"))::bigint / 60 AS "from", extract(epoch FROM max(c."end"))::bigint / 60 AS "to",
          bool_or(get_byte(substring(c."values" FOR 8), 7) & 127 = 127) AS "hasRetraction"
        FROM ${chunks} GROUP BY date_trunc('month', c."start")
      ) months`,
  );
  return found.map((months) =>
    (JSON.parse(months ?? '[]') as { from: number; to: number; hasRetraction: boolean }[]).map(
      ({ from, to, hasRetraction }) => ({ fromMs: from * MINUTE_MS, toMs: to * MINUTE_MS, hasRetraction }),
    ),
  );
}

/**
 * For each series, the spans that hold its values at the cut-off, in order, on its first step's grid and perhaps with
 * missing ends. Of several, one whose values have all been retracted is left out.
 */
export async function readStretches(db: Database, queries: readonly Query[]): Promise<Span[][]> {
  const doubts: (Query & { stretch: Span; axis: Axis })[] = [];
  const all = (await readMonths(db, queries)).map((months, position) => {
    const query = queries[position]!;
    const stretches = joinSpans(months, LONGEST_GAP_MS).map((span) => {
      const axis = axisCovering(query.series, span);
      return { axis, fromMs: axis.startMs, toMs: periodStartMs(axis, axis.periods) };
    });
    for (const stretch of stretches.length > 1 ? stretches : []) {
      const isWithin = ({ fromMs }: Span) => fromMs >= stretch.fromMs && fromMs < stretch.toMs;
      if (!months.some((month) => month.hasRetraction && isWithin(month))) continue;
      doubts.push(...inPieces(stretch.axis).map((axis) => ({ ...query, stretch, axis })));
    }
    return stretches;
  });
  const hasValues = await readEach(db, doubts, ({ values }) => !values.every(Number.isNaN));
  const empty = new Set(doubts.map(({ stretch }) => stretch));
  doubts.forEach(({ stretch }, position) => hasValues[position] && empty.delete(stretch));
  return all.map((stretches) =>
    stretches.filter((stretch) => !empty.has(stretch)).map(({ fromMs, toMs }) => ({ fromMs, toMs })),
  );
}

/** For each series, a span that holds all it had at the cut-off, perhaps with missing ends; null if it had nothing. */
export async function readExtents(db: Database, queries: readonly Query[]): Promise<(Span | null)[]> {
  return (await readStretches(db, queries)).map(hullOf);
}

/** A span that holds all that was written to these series within `span`, after one audit event and through another. */
export async function readWrittenSpan(
  db: Database,
  all: readonly Series[],
  span: Span,
  { after, through }: { after: number; through: number },
): Promise<Span | null> {
  const found = await selectFromChunks<string | null>(
    db,
    all.map((series) => ({ series, span, cutoff: { sequence: through } })),
    (chunks) => `
      SELECT json_build_array(min(c."start"), max(c."end"))::text
      FROM ${chunks} AND c."sequence" > ${Math.trunc(after)} HAVING count(1) > 0`,
  );
  const spans = found.flatMap((ends) => {
    if (ends === null) return [];
    const [from, to] = JSON.parse(ends) as [string, string];
    return { fromMs: Date.parse(from), toMs: Date.parse(to) };
  });
  return hullOf(clipSpans(spans, span));
}
