import type { ContentCheck } from '../audit/index.js';
import { FIRED, firingHash } from './firing-hash.js';

export const routineChecks: ContentCheck[] = [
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
