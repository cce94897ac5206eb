import type { Explanation, Lack } from '../../parts/behaviour.js';
import type { TimeAxis } from '../../parts/calendar.js';
import { Timeline } from '../../parts/horizon.js';
import { mw } from '../../parts/words.js';
import { GRID_KEY, type CaseGrid } from './fields.js';
import type { GridPlant, ResolvedGrid } from './physics.js';

function limit(grid: ResolvedGrid, lack: Lack, t: number): string | undefined {
  if (!grid.connected) return 'is absent: the plant is an island';
  if (lack === 'surplus') return `is at its export limit of ${mw(grid.exportLimitMw[t]!)}`;
  return lack === 'supply' ? `is at its import limit of ${mw(grid.importLimitMw[t]!)}` : undefined;
}

export const gridExplanation: Explanation<TimeAxis & { grid?: CaseGrid }, GridPlant, object> = {
  limits: ({ grid }, _, lack, t) => [{ key: GRID_KEY, description: limit(grid, lack, t) }],
  warnings({ grid, ...axis }, { periods }) {
    if (!grid?.peakPrice || grid.nextMonthPeakMw !== undefined) return [];
    if (new Timeline({ ...axis, periods }).nextMonth() >= periods) return [];
    return [
      'The horizon enters a new month, but the peak is charged once. To charge each month, give grid.nextMonthPeakMw.',
    ];
  },
};
