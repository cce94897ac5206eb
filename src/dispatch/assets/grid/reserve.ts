import { constant, roomTo, type Headroom, type Holders } from '../../parts/headroom.js';
import type { Expression } from '../../parts/programme.js';
import { GRID_KEY } from './fields.js';
import type { GridPlant, GridSetpoints } from './physics.js';

/** Upward reserve, when called, lowers the import. */
function connection({ grid }: GridPlant, importMw: (t: number) => Expression): Holders {
  const roomMw = (side: number, t: number) =>
    side > 0 ? roomTo(-grid.exportLimitMw[t]!, importMw(t), -1) : roomTo(grid.importLimitMw[t]!, importMw(t), 1);
  return { passages: [{ key: GRID_KEY, roomMw }] };
}

export const gridHeadroom: Headroom<GridPlant, { gridMw: Expression[] }, GridSetpoints> = {
  inModel: ({ plant }, { gridMw }) => connection(plant, (t) => gridMw[t]!),
  inSchedule: (plant, { gridMw }) => connection(plant, (t) => constant(gridMw[t]!)),
  inPlay({ actual: { grid } }, soldOf) {
    const sold = soldOf();
    if (!sold) return [];
    return [[GRID_KEY, (t) => [sold[t]!.upMw - grid.exportLimitMw[t]!, grid.importLimitMw[t]! - sold[t]!.downMw]]];
  },
};
