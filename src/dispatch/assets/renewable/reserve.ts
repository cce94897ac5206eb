import { constant, roomTo, type Headroom, type Provider } from '../../parts/headroom.js';
import { term, type Expression } from '../../parts/programme.js';
import type { RenewablePlant, RenewableSetpoints, ResolvedRenewable } from './physics.js';

function providerOf({ key, availableMw, leastMw }: ResolvedRenewable, powerMw: (t: number) => Expression): Provider {
  return {
    key,
    room: (side, t) =>
      side > 0 ? undefined : { mw: roomTo(leastMw[t]!, powerMw(t), -1), atMostMw: availableMw[t]! - leastMw[t]! },
  };
}

export const renewableHeadroom: Headroom<RenewablePlant, { renewableMw: number[][] }, RenewableSetpoints> = {
  inModel: ({ plant }, { renewableMw }) => ({
    providers: plant.renewables.map((source, k) => providerOf(source, (t) => term(renewableMw[k]![t]!))),
  }),
  inSchedule: ({ renewables }, { renewableMw }) => ({
    providers: renewables.map((source, k) => providerOf(source, (t) => constant(renewableMw[k]![t]!))),
  }),
  inPlay: ({ actual }, soldOf) =>
    actual.renewables.flatMap(({ key, leastMw }) => {
      const sold = soldOf([key]);
      return sold ? [[key, (t) => [leastMw[t]! + sold[t]!.downMw, Infinity]]] : [];
    }),
};
