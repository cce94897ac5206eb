import { Lever, totalMw, type Group } from '../../parts/offers.js';
import type { Period } from '../../settlement/period.js';

export function interruptionGroup({ actual, plan, planT, played, t }: Period): Group {
  const day = actual.dayOfPeriod[t]!;
  const levers = actual.interruptibleLoads.map((load, index) => {
    const allowedMw = Math.max(0, played.interruptibleMwh[index]?.[day] ?? Infinity) / actual.stepHours;
    return new Lever(plan.setpoints.interruptedMw[index]![planT]!, 0, Math.min(load.maxInterruptionMw[t]!, allowedMw));
  });
  const servedMw = () => actual.demandMw[t]! - totalMw(levers);
  const compensation = (index: number) => actual.interruptibleLoads[index]!.compensation;
  for (const index of [...levers.keys()].sort((a, b) => compensation(b) - compensation(a))) {
    levers[index]!.move(-1, -servedMw());
  }
  return {
    suppliedMw: () => totalMw(levers),
    offers: (direction) =>
      levers.map((lever, index) => ({
        kind: 'interruption',
        price: compensation(index),
        take: (wantedMw) => lever.move(direction, direction > 0 ? Math.min(wantedMw, servedMw()) : wantedMw),
      })),
    commit: () =>
      levers.forEach(({ mw }, index) => {
        played.interruptedMw[index]![t] = mw;
        const allowedMwh = played.interruptibleMwh[index];
        if (allowedMwh) allowedMwh[day]! -= mw * actual.stepHours;
      }),
  };
}
