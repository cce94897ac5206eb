import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { evaluate, type ModelContext } from '../../parts/model-context.js';
import { term, type Expression } from '../../parts/programme.js';
import type { ResolvedShiftableLoad, ShiftablePlant, ShiftableSetpoints } from './physics.js';

export interface ShiftableColumns {
  shifts: { takenMw: Expression[]; owed: number[] }[];
}

function addLoad({ programme, plant, cost, supplyMw }: ModelContext, load: ResolvedShiftableLoad) {
  const { stepHours } = plant;
  const owed = eachPeriod(plant, (t) => programme.addColumn(load.minOwedMwh[t]!, load.maxOwedMwh[t]!));
  const takenMw = eachPeriod(plant, (t) => {
    const below = programme.addColumn(0, load.demandMw[t]! - load.minMw[t]!);
    const above = programme.addColumn(0, load.maxMw[t]! - load.demandMw[t]!);
    cost.add(below, load.compensation * stepHours);
    // Where it gains nothing, a load is left alone.
    programme.countInTies(below, 'charge');
    const account = term(owed[t]!).add(below, -stepHours).add(above, stepHours);
    if (t > 0) account.add(owed[t - 1]!, -1);
    else account.constant = -load.initialOwedMwh;
    programme.addRow(t, 0, account, 0);
    const taken = term(above).add(below, -1);
    taken.constant = load.demandMw[t]!;
    supplyMw[t]!.addExpression(taken, -1);
    return taken;
  });
  return { takenMw, owed };
}

export const shiftableModel: Model<ShiftablePlant, ShiftableColumns, ShiftableSetpoints> = {
  add: (context) => ({ shifts: context.plant.shiftableLoads.map((load) => addLoad(context.at(load.key), load)) }),
  read: ({ shifts }, values) => ({
    shiftableMw: shifts.map(({ takenMw }) => Float64Array.from(takenMw, (mw) => evaluate(mw, values))),
  }),
};
