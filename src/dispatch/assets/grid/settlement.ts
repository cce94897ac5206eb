import { Lever, type Group, type Offer } from '../../parts/offers.js';
import type { Period } from '../../settlement/period.js';

/** Offers at the imbalance prices that the plan expected, since the true ones are published afterwards. */
export function gridGroup({ actual, plan, planT, played, t }: Period): Group {
  const { importLimitMw, exportLimitMw, positionMw } = actual.grid;
  const flow = new Lever(plan.setpoints.gridMw[planT]!, -exportLimitMw[t]!, importLimitMw[t]!);
  const [buy, sell] = [plan.forecast.grid.buyPrice[planT]!, plan.forecast.grid.sellPrice[planT]!];
  return {
    suppliedMw: () => flow.mw,
    offers: (direction) => {
      const toPositionMw = Math.max(0, direction * (flow.within(positionMw[t]!) - flow.mw));
      const offer = (mw: number, price: number): Offer[] =>
        mw > 0 ? [{ kind: 'grid', price, take: (wantedMw) => flow.move(direction, Math.min(wantedMw, mw)) }] : [];
      return [
        ...offer(toPositionMw, direction > 0 ? sell : buy),
        ...offer(flow.roomMw(direction) - toPositionMw, direction > 0 ? buy : sell),
      ];
    },
    commit: () => (played.gridMw[t] = flow.mw),
  };
}
