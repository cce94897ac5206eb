import type { Database, Series } from '../../platform/database.js';
import type { Span } from './axis.js';
import { seriesNumbersOf } from './blocks.js';
import { differ, lookUpMany, type SeriesEdit } from './catalog.js';

/** Whether, after an audit event, another writer changed any of these series or wrote to any of these spans. */
export async function isOvertaken(
  db: Database,
  portfolioId: string,
  sequence: number,
  edits: readonly SeriesEdit[],
  compared: readonly { series: Series; span: Span }[],
): Promise<boolean> {
  const where = { portfolioId, sequence: { gt: sequence }, subjectType: { in: ['Series', 'SeriesWrite'] } };
  const later = await db.auditEvent.findMany({ where, select: { sequence: true } });
  if (later.length === 0) return false;

  const current = await lookUpMany(
    db,
    portfolioId,
    edits.map(({ draft }) => draft.key),
  );
  if (edits.some(({ stored, draft }) => differ(stored, current.get(draft.key) ?? null))) return true;

  const blocks = await db.$queryRaw<{ lane: number; slots: string; start: Date; end: Date }[]>`
    SELECT k."lane", encode(k."slots", 'hex') AS "slots", min(k."start") AS "start", max(k."end") AS "end"
    FROM "SeriesBatch" b, LATERAL (SELECT * FROM "SeriesBlock" WHERE "batch" = b."number" OFFSET 0) k
    WHERE b."sequence" = ANY(${later.map((event) => event.sequence)}::int[]) GROUP BY k."lane", k."slots"`;
  const spansOf = new Map<number, Span[]>(compared.map(({ series }) => [series.number, []]));
  for (const { series, span } of compared) spansOf.get(series.number)!.push(span);
  return blocks.some(({ start, end, ...block }) =>
    seriesNumbersOf(block).some((number) =>
      spansOf.get(number)?.some(({ fromMs, toMs }) => fromMs < end.getTime() && toMs > start.getTime()),
    ),
  );
}
