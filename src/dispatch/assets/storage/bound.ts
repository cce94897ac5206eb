import { extreme } from '../../parts/model-context.js';
import { term, type Expression, type PairChain } from '../../parts/programme.js';
import { cheapestPlan, type StoreColumns } from './cheapest-plan.js';
import type { ResolvedStorage } from './physics.js';

/** `restingMwh` gives what a period would end with if the unit rested. */
export function storageChain(
  unit: ResolvedStorage,
  store: StoreColumns,
  restingMwh: (t: number) => Expression,
): PairChain {
  const { charge, discharge, energy, rows } = store;
  return {
    pairs: charge.map((column, t) => [column, discharge[t]!]),
    columns: [...charge, ...discharge, ...energy],
    rows,
    // With one direction a period, each must fit between the energy at rest and the bounds by itself.
    cuts(t, bounds) {
      const resting = restingMwh(t);
      const roomToCharge = term(charge[t]!, -unit.law.gain).addExpression(resting, -1);
      roomToCharge.constant += Math.max(bounds.upper[energy[t]!]!, extreme(bounds, resting, 1));
      const roomToDischarge = term(discharge[t]!, -unit.law.drain).addExpression(resting);
      roomToDischarge.constant -= Math.min(bounds.lower[energy[t]!]!, extreme(bounds, resting, -1));
      return [roomToCharge, roomToDischarge];
    },
    cheapestPlan: (costs, bounds) => cheapestPlan(unit, store, costs, bounds),
  };
}
