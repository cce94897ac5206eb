import type { Settlement } from '../../parts/behaviour.js';
import { groupByPlace } from '../../parts/places.js';
import { Lever, totalMw, type Day, type Group } from '../../parts/play.js';
import { interruptibleMw, type InterruptiblePlant, type InterruptibleSetpoints } from './physics.js';

function group(
  { actual, played, firstPeriod, planned }: Day<InterruptiblePlant, InterruptibleSetpoints>,
  indices: number[],
  t: number,
): Group {
  const loads = indices.map((index) => actual.interruptibleLoads[index]!);
  const { key } = loads[0]!;
  const day = actual.dayOfPeriod[t]!;
  const levers = loads.map(({ dailyLimitMwh, maxInterruptionMw }, k) => {
    const index = indices[k]!;
    const todayMw = played.interruptedMw[index]!.subarray(actual.dayOfPeriod.indexOf(day), t);
    const allowedMw = todayMw.reduce((left, mw) => left - mw, (dailyLimitMwh?.[day] ?? Infinity) / actual.stepHours);
    const maxMw = Math.min(maxInterruptionMw[t]!, Math.max(0, allowedMw));
    return new Lever(planned.interruptedMw[index]![t - firstPeriod]!, 0, maxMw);
  });
  const servedMw = () => interruptibleMw(actual, key, t) - totalMw(levers);
  for (const index of [...levers.keys()].sort((a, b) => loads[b]!.compensation - loads[a]!.compensation)) {
    levers[index]!.move(-1, -servedMw());
  }
  return {
    key,
    suppliedMw: totalMw(levers),
    offers: (direction) =>
      levers.map((lever, index) => ({
        price: loads[index]!.compensation,
        beforeGrid: 'LEAST_COST',
        turn: direction > 0 ? 3 : 1,
        take: (wantedMw) => lever.move(direction, direction > 0 ? Math.min(wantedMw, servedMw()) : wantedMw),
      })),
    commit: () => levers.forEach(({ mw }, index) => (played.interruptedMw[indices[index]!]![t] = mw)),
  };
}

export const interruptibleSettlement: Settlement<object, InterruptiblePlant, InterruptibleSetpoints> = {
  follow(day) {
    const groups = groupByPlace(day.actual, day.actual.interruptibleLoads);
    return { group: (t) => groups.map((indices) => group(day, indices, t)) };
  },
  dearestPrice: ({ interruptibleLoads }) => Math.max(...interruptibleLoads.map((load) => load.compensation)),
};
