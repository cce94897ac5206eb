import { eachPeriod, plain, type Horizon } from '../../parts/horizon.js';
import { CLOSE_MW } from '../../parts/words.js';
import type { LinkFlows } from '../../result/result.js';
import { previousMw, sentMw, type LinkPlant, type ResolvedLink, type Sent } from './physics.js';

/** Whether the link could not have carried more: it is at its capacity, or held by a ramp from or to a neighbour. */
export function periodsAtLimit(horizon: Horizon, link: ResolvedLink, sent: Sent): boolean[] {
  return eachPeriod(horizon, (t) => {
    const afterRiseMw = (previousMw(link, sent, t) ?? Infinity) + link.rampUpMw;
    const beforeFallMw = t + 1 < horizon.periods ? sentMw(link, sent, t + 1) + link.rampDownMw[t + 1]! : Infinity;
    return sentMw(link, sent, t) >= Math.min(link.capacityMw[t]!, afterRiseMw, beforeFallMw) - CLOSE_MW;
  });
}

export function measureLinks(plant: Horizon & LinkPlant, sent: Sent): { links: LinkFlows[] } {
  const links = plant.links.map((link) => {
    const flowMw = eachPeriod(plant, (t) => sentMw(link, sent, t));
    return {
      key: link.key,
      capacityMw: plain(link.capacityMw),
      sentMw: flowMw,
      deliveredMw: flowMw.map((mw) => mw * (1 - link.lossFraction)),
      lossesMwh: flowMw.reduce((sum, mw) => sum + mw) * link.lossFraction * plant.stepHours,
    };
  });
  return { links };
}
