import { rowsOfEach } from '../../platform/batch-reads.js';
import { summaryOf, type SettlementDetails, type SettlementHead } from '../../runs/index.js';
import { defineAuditedLoader, defineImmutableLoader } from '../common/context.js';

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
