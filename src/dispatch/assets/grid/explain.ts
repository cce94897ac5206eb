import type { Explanation, Lack } from '../../parts/behaviour.js';
import { mw } from '../../parts/words.js';
import { GRID_KEY } from './fields.js';
import type { GridPlant, ResolvedGrid } from './physics.js';

function limit(grid: ResolvedGrid, lack: Lack, t: number): string | undefined {
  if (!grid.connected) return 'is absent: the plant is an island';
  if (lack === 'surplus') return `is at its export limit of ${mw(grid.exportLimitMw[t]!)}`;
  return lack === 'supply' ? `is at its import limit of ${mw(grid.importLimitMw[t]!)}` : undefined;
}

export const gridExplanation: Explanation<object, GridPlant, object> = {
  limits: ({ grid }, _, lack, t) => [{ key: GRID_KEY, description: limit(grid, lack, t) }],
};
