import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import type { ModelContext } from '../../parts/model-context.js';
import { Expression } from '../../parts/programme.js';
import type { LinkPlant, ResolvedLink } from './physics.js';

/** Eq. 13 and the link's ramps. Returns the capacity row of each period in which more capacity could be used. */
function addLink({ programme, plant }: ModelContext, link: ResolvedLink, renewableMw: number[][]): number[] {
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
  }).filter((_, t) => !link.out[t]);
}

export const linkModel: Model<LinkPlant, { linkRows: number[][] }, object, { renewableMw: number[][] }> = {
  add: (context, { renewableMw }) => ({
    linkRows: context.plant.links.map((link) => addLink(context, link, renewableMw)),
  }),
  read: () => ({}),
};
