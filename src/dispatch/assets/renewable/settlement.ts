import type { ResolvedLink } from '../../plant/resolved.js';
import { Lever, totalMw, type Direction, type Group } from '../../parts/offers.js';
import { NEGLIGIBLE_MW, type Period } from '../../settlement/period.js';

/** A plant that the plan curtails keeps its setpoint as a cap; any other gives what there is. */
function outputLever({ actual, plan, planT, t }: Period, index: number): Lever {
  const availableMw = actual.renewables[index]!.availableMw[t]!;
  const plannedMw = plan.setpoints.renewableMw[index]![planT]!;
  const curtailedMw = plan.forecast.renewables[index]!.availableMw[planT]! - plannedMw;
  return new Lever(curtailedMw > NEGLIGIBLE_MW ? plannedMw : availableMw - curtailedMw, 0, availableMw);
}

/** Nothing can hold a link's flow up when the wind drops, so its lowest flow gives way to what is there. */
function flowLever({ actual, played, t }: Period, link: ResolvedLink, wantedMw: number): Lever {
  const sum = (mwOf: (plant: number) => number) => link.plants.reduce((total, plant) => total + mwOf(plant), 0);
  const previousMw = t === 0 ? link.initialMw : sum((plant) => played.renewableMw[plant]![t - 1]!);
  const availableMw = sum((plant) => actual.renewables[plant]!.availableMw[t]!);
  const maxMw = Math.min(link.capacityMw[t]!, availableMw, (previousMw ?? Infinity) + link.rampUpMw);
  return new Lever(wantedMw, Math.min(maxMw, Math.max(0, (previousMw ?? 0) - link.rampDownMw[t]!)), maxMw);
}

export function renewableGroup(period: Period): Group {
  const { actual, played, t } = period;
  const levers = actual.renewables.map((_, index) => outputLever(period, index));
  const priceOf = (index: number) => {
    const { operatingCost, curtailmentPenalty, deliveredShare } = actual.renewables[index]!;
    return (operatingCost - curtailmentPenalty) / deliveredShare;
  };
  const flows = actual.links.map((link) => {
    const wantedMw = totalMw(link.plants.map((plant) => levers[plant]!));
    const flow = flowLever(period, link, wantedMw);
    const direction: Direction = flow.mw > wantedMw ? 1 : -1;
    let leftMw = Math.abs(flow.mw - wantedMw);
    for (const plant of link.plants.toSorted((a, b) => direction * (priceOf(a) - priceOf(b)))) {
      leftMw -= levers[plant]!.move(direction, leftMw);
    }
    return flow;
  });
  return {
    suppliedMw: () => levers.reduce((sum, { mw }, index) => sum + mw * actual.renewables[index]!.deliveredShare, 0),
    offers: (direction) =>
      actual.renewables.map(({ link, deliveredShare }, index) => ({
        kind: 'renewable',
        price: priceOf(index),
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
