import { defineRowLoader } from '../common/context.js';

export const loadRun = defineRowLoader(
  ({ db }, ids) => db.run.findMany({ where: { id: { in: ids } } }),
  (run) => run.id,
);
