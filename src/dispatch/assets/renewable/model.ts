import type { ResolvedLink, ResolvedRenewable } from '../../plant/resolved.js';
import { eachPeriod, type ModelContext } from '../../parts/model-context.js';
import { Expression } from '../../parts/programme.js';

/** Eq. 6. */
export function addRenewable({ programme, plant, cost, supplyMw }: ModelContext, source: ResolvedRenewable): number[] {
  return eachPeriod(plant, (t) => {
    const column = programme.addColumn(0, source.availableMw[t]!);
    supplyMw[t]!.add(column, source.deliveredShare);
    cost.add(column, (source.operatingCost - source.curtailmentPenalty) * plant.stepHours);
    cost.constant += source.curtailmentPenalty * source.availableMw[t]! * plant.stepHours;
    programme.countInTies(column, 'curtailment', -1);
    return column;
  });
}

/** Eq. 13 and the link's ramps. Returns the capacity row of each period. */
export function addLink({ programme, plant }: ModelContext, link: ResolvedLink, renewableMw: number[][]): number[] {
  const sent = (t: number) => link.plants.reduce((sum, index) => sum.add(renewableMw[index]![t]!), new Expression());
  return eachPeriod(plant, (t) => {
    const ramped = Math.min(link.rampUpMw, link.rampDownMw[t]!) < Infinity;
    if (ramped && (t > 0 || link.initialMw !== undefined)) {
      const change = sent(t);
      if (t > 0) change.addExpression(sent(t - 1), -1);
      else change.constant = -link.initialMw!;
      programme.addRow(t, -link.rampDownMw[t]!, change, link.rampUpMw);
    }
    return programme.addRow(t, -Infinity, sent(t), link.capacityMw[t]!);
  });
}
