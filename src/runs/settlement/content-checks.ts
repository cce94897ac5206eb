import type { ContentCheck } from '../../audit/index.js';
import { SETTLED, settlementHash } from './record.js';

export const settlementChecks: ContentCheck[] = [
  {
    action: SETTLED,
    table: 'Settlement',
    recompute: async (db, ids) =>
      (await db.settlement.findMany({ where: { id: { in: ids } } })).map((settlement) => ({
        id: settlement.id,
        contentHash: settlementHash(settlement),
        label: `settlement ${settlement.number} of run ${settlement.runId}`,
      })),
  },
];
