import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { readColumns, type ModelContext } from '../../parts/model-context.js';
import type { RenewablePlant, RenewableSetpoints, ResolvedRenewable } from './physics.js';

/** Eq. 6. */
function addRenewable({ programme, plant, cost, supplyMw }: ModelContext, source: ResolvedRenewable): number[] {
  return eachPeriod(plant, (t) => {
    const column = programme.addColumn(source.leastMw[t]!, source.availableMw[t]!);
    supplyMw[t]!.add(column);
    cost.add(column, (source.operatingCost - source.curtailmentPenalty) * plant.stepHours);
    cost.constant += source.curtailmentPenalty * source.availableMw[t]! * plant.stepHours;
    programme.countInTies(column, 'curtailment', -1);
    return column;
  });
}

export const renewableModel: Model<RenewablePlant, { renewableMw: number[][] }, RenewableSetpoints> = {
  add: (context) => ({
    renewableMw: context.plant.renewables.map((source) => addRenewable(context.at(source.key), source)),
  }),
  read: ({ renewableMw }, values) => ({ renewableMw: renewableMw.map((columns) => readColumns(columns, values)) }),
};
