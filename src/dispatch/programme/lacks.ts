import type { Lack } from '../parts/behaviour.js';
import { extreme, type ModelContext } from '../parts/model-context.js';
import { Expression } from '../parts/programme.js';

/** Lets a plant's balance and reserve miss. Returns a column for each lack and period, and their sum by seriousness. */
export function addLacks({ programme, plant, supplyMw, reserveMw }: ModelContext) {
  const needMw = (side: 1 | -1) => supplyMw.map((supply, t) => plant.demandMw[t]! - extreme(programme, supply, side));
  const [leastNeedMw, mostNeedMw] = [needMw(1), needMw(-1)];
  const [lowestMw, highestMw] = [Math.min(...leastNeedMw), Math.max(...leastNeedMw)];
  const total = new Expression();
  const columns = leastNeedMw.map((leastMw, t): Record<Lack, number> => {
    const supply = programme.addColumn(0, Math.max(0, mostNeedMw[t]!));
    const surplus = programme.addColumn(0, Math.max(0, -leastMw));
    const reserve = programme.addColumn(0, plant.reserveMw[t]!);
    supplyMw[t]!.add(supply).add(surplus, -1);
    reserveMw[t]!.add(reserve);
    // Storage can move a shortage in time; the tilt keeps it where it arises. Reserve gives way before supply does.
    const tilt = (leastMw - lowestMw) / (highestMw - lowestMw || 1);
    total
      .add(supply, 1000 - tilt)
      .add(surplus, 1000 + tilt)
      .add(reserve);
    return { supply, surplus, reserve };
  });
  return { columns, total };
}
