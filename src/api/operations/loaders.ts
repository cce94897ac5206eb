import { byPosition, rowOfEach, rowsOfEach } from '../../platform/batch-reads.js';
import type { SettlementDetails, SettlementHead } from '../../runs/settlement/record.js';
import { summaryOf } from '../../runs/settlement/record.js';
import type { RoutineFiring } from '../../platform/database.js';
import { defineAuditedLoader, defineImmutableLoader, defineLiveLoader } from '../common/context.js';

/** The root of a `Settlement`: its row, with the figures of its summary beside the columns. */
export function toSettlementRoot(head: SettlementHead) {
  return { ...summaryOf(head), ...head };
}
export type SettlementRoot = ReturnType<typeof toSettlementRoot>;

/** Newest first. */
export const loadSettlements = defineAuditedLoader(
  rowsOfEach(
    async (db, ids) => {
      const query = { where: { runId: { in: ids } }, orderBy: { number: 'desc' }, omit: { details: true } } as const;
      return (await db.settlement.findMany(query)).map(toSettlementRoot);
    },
    (settlement) => settlement.runId,
  ),
);

export const loadSettlementDetails = defineImmutableLoader(async (db, ids: string[]) => {
  const rows = await db.settlement.findMany({ where: { id: { in: ids } }, select: { id: true, details: true } });
  const texts = new Map(rows.map(({ id, details }) => [id, details]));
  return ids.map((id) => JSON.parse(texts.get(id)!) as SettlementDetails);
});

export const loadRoutine = defineLiveLoader(
  rowOfEach(
    (db, ids) => db.routine.findMany({ where: { scenarioId: { in: ids } } }),
    (routine) => routine.scenarioId,
  ),
);

/** The newest `take` firings of a routine, before a given one. */
export const loadFirings = defineLiveLoader(
  async (db, queries: { scenarioId: string; take: number; before?: string }[]) => {
    const rows = await db.$queryRaw<(RoutineFiring & { position: number })[]>`
    SELECT query.position, firing.*
    FROM jsonb_to_recordset(${JSON.stringify(queries.map((query, position) => ({ ...query, position })))}::jsonb)
      AS query(position int, "scenarioId" uuid, take int, before uuid),
    LATERAL (
      SELECT * FROM "RoutineFiring"
      WHERE "scenarioId" = query."scenarioId"
        AND (query.before IS NULL OR day < (SELECT day FROM "RoutineFiring" WHERE id = query.before AND "scenarioId" = query."scenarioId"))
      ORDER BY day DESC LIMIT query.take
    ) AS firing
    ORDER BY firing.day DESC`;
    return byPosition(queries, rows);
  },
);
