import { eachPeriod, type ModelContext } from '../../parts/model-context.js';
import { Expression } from '../../parts/programme.js';

/** Eq. 15 and the daily caps. Returns the columns of each load, and the row that holds each period's sum to its demand. */
export function addInterruptions({ programme, plant, cost, supplyMw }: ModelContext) {
  const totalMw = eachPeriod(plant, () => new Expression());
  const columns = plant.interruptibleLoads.map((load) => {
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
  const totalRows =
    columns.length > 0 ? totalMw.map((sum, t) => programme.addCouplingRow(t, -Infinity, sum, plant.demandMw[t]!)) : [];
  return { columns, totalRows };
}
