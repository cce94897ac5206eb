import type { Settlement } from '../../parts/behaviour.js';
import { Lever, ROUNDING_MW, totalMw, type Day, type Direction, type Group } from '../../parts/play.js';
import type { LinkPlant } from '../link/physics.js';
import { flowLever } from '../link/settlement.js';
import type { RenewablePlant, RenewableSetpoints } from './physics.js';

function group(day: Day<RenewablePlant & LinkPlant, RenewableSetpoints>, t: number): Group {
  const { actual, played, firstPeriod, forecast, planned } = day;
  // A plant that the plan curtails keeps its setpoint as a cap; any other gives what there is.
  const levers = actual.renewables.map(({ availableMw }, index) => {
    const plannedMw = planned.renewableMw[index]![t - firstPeriod]!;
    const curtailedMw = forecast.renewables[index]!.availableMw[t - firstPeriod]! - plannedMw;
    return new Lever(curtailedMw > ROUNDING_MW ? plannedMw : availableMw[t]! - curtailedMw, 0, availableMw[t]!);
  });
  const prices = actual.renewables.map(
    (plant) => (plant.operatingCost - plant.curtailmentPenalty) / plant.deliveredShare,
  );
  const flows = actual.links.map((link) => {
    const wantedMw = totalMw(link.plants.map((plant) => levers[plant]!));
    const flow = flowLever(link, played, t, wantedMw);
    const direction: Direction = flow.mw > wantedMw ? 1 : -1;
    let leftMw = Math.abs(flow.mw - wantedMw);
    for (const plant of link.plants.toSorted((a, b) => direction * (prices[a]! - prices[b]!))) {
      leftMw -= levers[plant]!.move(direction, leftMw);
    }
    return flow;
  });
  return {
    suppliedMw: levers.reduce((sum, { mw }, index) => sum + mw * actual.renewables[index]!.deliveredShare, 0),
    offers: (direction) =>
      actual.renewables.map(({ link, deliveredShare }, index) => ({
        price: prices[index]!,
        beforeGrid: 'always',
        turn: direction > 0 ? 1 : 3,
        take: (wantedMw) => {
          const flow = flows[link];
          const sentMw = Math.min(wantedMw / deliveredShare, flow?.roomMw(direction) ?? Infinity);
          const movedMw = levers[index]!.move(direction, sentMw);
          flow?.move(direction, movedMw);
          return movedMw * deliveredShare;
        },
      })),
    commit: () => levers.forEach(({ mw }, index) => (played.renewableMw[index]![t] = mw)),
  };
}

export const renewableSettlement: Settlement<object, RenewablePlant & LinkPlant, RenewableSetpoints> = {
  follow: (day) => ({ group: (t) => group(day, t) }),
  dearestPrice: ({ renewables }) => Math.max(...renewables.map((plant) => plant.operatingCost / plant.deliveredShare)),
};
