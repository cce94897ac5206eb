import type { Settlement } from '../../parts/behaviour.js';
import { Lever, ROUNDING_MW, type Day, type Group } from '../../parts/play.js';
import { marginalCost, type RenewableCase, type RenewablePlant, type RenewableSetpoints } from './physics.js';

function groups(day: Day<RenewablePlant, RenewableSetpoints>, t: number): Group[] {
  const { actual, played, firstPeriod, forecast, planned } = day;
  return actual.renewables.map((source, index) => {
    const plannedMw = planned.renewableMw[index]![t - firstPeriod]!;
    const curtailedMw = forecast.renewables[index]!.availableMw[t - firstPeriod]! - plannedMw;
    const availableMw = source.availableMw[t]!;
    // A plant that the plan curtails keeps its setpoint as a cap; any other gives what there is.
    const wantedMw = curtailedMw > ROUNDING_MW ? plannedMw : availableMw - curtailedMw;
    const lever = new Lever(wantedMw, source.leastMw[t]!, availableMw);
    return {
      key: source.key,
      suppliedMw: lever.mw,
      offers: (direction) => [
        {
          price: marginalCost(source),
          beforeGrid: 'always',
          turn: direction > 0 ? 1 : 3,
          take: (mw) => lever.move(direction, mw),
        },
      ],
      commit: () => (played.renewableMw[index]![t] = lever.mw),
    };
  });
}

export const renewableSettlement: Settlement<RenewableCase, RenewablePlant, RenewableSetpoints> = {
  follow: (day) => ({ group: (t) => groups(day, t) }),
  dearestPrice: ({ renewables }) => Math.max(...renewables.map((plant) => plant.operatingCost)),
  // The last resorts that a played day gains behind a place must not change how far a least output gives way.
  departure({ windFarms, pvPlants }, { renewables }) {
    const asResolved = (plants: typeof windFarms, first: number) =>
      plants.map((plant, k) => (plant.minMw ? { ...plant, minMw: [...renewables[first + k]!.leastMw] } : plant));
    return { eased: { windFarms: asResolved(windFarms, 0), pvPlants: asResolved(pvPlants, windFarms.length) } };
  },
};
