import type { Model } from '../../parts/behaviour.js';
import { HEADROOMS, type HoldingColumns, type HoldingPlant } from './headroom.js';
import type { ReservePlant, ReserveSetpoints } from './physics.js';
import { addShares, readShares, type ReserveColumns } from './shares.js';

type Given = HoldingColumns & Partial<ReserveColumns>;

export const reserveModel: Model<HoldingPlant & ReservePlant, ReserveColumns, ReserveSetpoints, Given> = {
  add(context, given) {
    const { programme, plant, cost } = context;
    if (plant.reserveProducts.length === 0) return { offers: [], shares: [] };
    const holders = HEADROOMS.map((kind) => kind.inModel(context, given));
    const columns = addShares(programme, plant, holders, given.offers);
    plant.reserveProducts.forEach(({ price }, k) => {
      // A block's column comes in each of its periods, and a cost may name it only once.
      const income = new Map<number, number>();
      columns.offers[k]!.forEach(({ columns: [column], coefficients: [lotMw = 0], constant }, t) => {
        cost.constant -= constant * price[t]! * plant.stepHours;
        if (column !== undefined) income.set(column, (income.get(column) ?? 0) + lotMw * price[t]! * plant.stepHours);
      });
      for (const [column, earned] of income) cost.add(column, -earned);
    });
    return columns;
  },
  read: readShares,
};
