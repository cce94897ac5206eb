import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { readColumns } from '../../parts/model-context.js';
import { Expression } from '../../parts/programme.js';
import { interruptibleMw, type InterruptiblePlant, type InterruptibleSetpoints } from './physics.js';

/** Eq. 15 and the daily caps. */
export const interruptibleModel: Model<InterruptiblePlant, { interruptedMw: number[][] }, InterruptibleSetpoints> = {
  add({ programme, plant, cost, supplyMw, demandRows }) {
    const totalMw = eachPeriod(plant, () => new Expression());
    const interruptedMw = plant.interruptibleLoads.map((load) => {
      let dayMwh = new Expression();
      return eachPeriod(plant, (t) => {
        const column = programme.addColumn(0, load.maxInterruptionMw[t]!);
        supplyMw[t]!.add(column);
        totalMw[t]!.add(column);
        cost.add(column, load.compensation * plant.stepHours);
        dayMwh.add(column, plant.stepHours);
        const day = plant.dayOfPeriod[t]!;
        if (load.dailyLimitMwh && plant.dayOfPeriod[t + 1] !== day) {
          programme.addRow(t, -Infinity, dayMwh, load.dailyLimitMwh[day]!);
          dayMwh = new Expression();
        }
        return column;
      });
    });
    totalMw.forEach((sum, t) => {
      if (interruptedMw.length === 0) return;
      const row = programme.addCouplingRow(t, -Infinity, sum, interruptibleMw(plant, t));
      if (plant.demandMw[t]! >= 0) demandRows[t]!.push(row);
    });
    return { interruptedMw };
  },
  read: ({ interruptedMw }, values) => ({
    interruptedMw: interruptedMw.map((columns) => readColumns(columns, values)),
  }),
};
