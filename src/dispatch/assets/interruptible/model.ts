import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { readColumns } from '../../parts/model-context.js';
import { demandBeside, groupByPlace } from '../../parts/places.js';
import { Expression } from '../../parts/programme.js';
import { interruptibleMw, type InterruptiblePlant, type InterruptibleSetpoints } from './physics.js';

/** Eq. 15 and the daily caps. */
export const interruptibleModel: Model<InterruptiblePlant, { interruptedMw: number[][] }, InterruptibleSetpoints> = {
  add({ programme, plant, cost, at }) {
    const interruptedMw = plant.interruptibleLoads.map((load) => {
      const { supplyMw } = at(load.key);
      let dayMwh = new Expression();
      return eachPeriod(plant, (t) => {
        const column = programme.addColumn(0, load.maxInterruptionMw[t]!);
        supplyMw[t]!.add(column);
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
    for (const group of groupByPlace(plant, plant.interruptibleLoads)) {
      const { key } = plant.interruptibleLoads[group[0]!]!;
      demandBeside(plant, key).forEach((demandMw, t) => {
        const sum = group.reduce((soFar, index) => soFar.add(interruptedMw[index]![t]!), new Expression());
        const row = programme.addRow(t, -Infinity, sum, interruptibleMw(plant, key, t));
        if (!plant.placeOf.has(key)) programme.couplingRows.push(row);
        if (demandMw >= 0) at(key).demandRows[t]!.push(row);
      });
    }
    return { interruptedMw };
  },
  read: ({ interruptedMw }, values) => ({
    interruptedMw: interruptedMw.map((columns) => readColumns(columns, values)),
  }),
};
