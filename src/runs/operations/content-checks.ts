import type { ContentCheck } from '../../audit/content-check.js';
import { FIRED, firingHash } from './routines/firing-hash.js';
import { SETTLED, settlementHash } from './settlement/record.js';

export const contentChecks: ContentCheck[] = [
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
  {
    action: FIRED,
    table: 'RoutineFiring',
    recompute: async (db, ids) =>
      (await db.routineFiring.findMany({ where: { id: { in: ids } } })).map((firing) => ({
        id: firing.id,
        contentHash: firingHash(firing),
        label: `firing of a routine for ${firing.day}`,
      })),
  },
];
