import type { Settlement } from '../../parts/behaviour.js';
import { Lever, totalMw, type Day, type Group } from '../../parts/play.js';
import { interruptibleMw, type InterruptiblePlant, type InterruptibleSetpoints } from './physics.js';

function group(
  { actual, played, firstPeriod, planned }: Day<InterruptiblePlant, InterruptibleSetpoints>,
  t: number,
): Group {
  const loads = actual.interruptibleLoads;
  const day = actual.dayOfPeriod[t]!;
  const levers = loads.map(({ dailyLimitMwh, maxInterruptionMw }, index) => {
    const todayMw = played.interruptedMw[index]!.subarray(actual.dayOfPeriod.indexOf(day), t);
    const allowedMw = todayMw.reduce((left, mw) => left - mw, (dailyLimitMwh?.[day] ?? Infinity) / actual.stepHours);
    const maxMw = Math.min(maxInterruptionMw[t]!, Math.max(0, allowedMw));
    return new Lever(planned.interruptedMw[index]![t - firstPeriod]!, 0, maxMw);
  });
  const servedMw = () => interruptibleMw(actual, t) - totalMw(levers);
  for (const index of [...levers.keys()].sort((a, b) => loads[b]!.compensation - loads[a]!.compensation)) {
    levers[index]!.move(-1, -servedMw());
  }
  return {
    suppliedMw: totalMw(levers),
    offers: (direction) =>
      levers.map((lever, index) => ({
        price: loads[index]!.compensation,
        beforeGrid: 'LEAST_COST',
        turn: direction > 0 ? 3 : 1,
        take: (wantedMw) => lever.move(direction, direction > 0 ? Math.min(wantedMw, servedMw()) : wantedMw),
      })),
    commit: () => levers.forEach(({ mw }, index) => (played.interruptedMw[index]![t] = mw)),
  };
}

export const interruptibleSettlement: Settlement<object, InterruptiblePlant, InterruptibleSetpoints> = {
  follow: (day) => ({ group: (t) => group(day, t) }),
  dearestPrice: ({ interruptibleLoads }) => Math.max(...interruptibleLoads.map((load) => load.compensation)),
};
