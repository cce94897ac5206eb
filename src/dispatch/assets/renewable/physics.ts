import type { Physics } from '../../parts/behaviour.js';
import { perPeriodArray, plain } from '../../parts/horizon.js';
import type { LinkCase } from '../link/physics.js';
import type { CaseRenewablePlant } from './fields.js';

export interface ResolvedRenewable {
  key: string;
  kind: 'wind' | 'pv';
  /** 0 in an outage: power lost to that was never available, so it is not curtailment. */
  availableMw: Float64Array;
  operatingCost: number;
  curtailmentPenalty: number;
  /** Index into `links`, or −1. */
  link: number;
  /** The share of its output that arrives: 1 less the link's losses. */
  deliveredShare: number;
}

export interface RenewablePlant {
  /** Wind farms, then PV plants. */
  renewables: ResolvedRenewable[];
}

export interface RenewableSetpoints {
  renewableMw: Float64Array[];
}

type RenewableCase = Record<'windFarms' | 'pvPlants', CaseRenewablePlant[]> & LinkCase;

export const renewablePhysics: Physics<RenewableCase, RenewablePlant, RenewableSetpoints> = {
  resolve({ windFarms, pvPlants, hvdcLinks }, timeline) {
    const linkIndex = new Map(hvdcLinks.map((link, index) => [link.key, index]));
    const renewables = [...windFarms, ...pvPlants].map((plant, index): ResolvedRenewable => {
      const link = plant.hvdcLink === undefined ? -1 : linkIndex.get(plant.hvdcLink)!;
      return {
        key: plant.key,
        kind: index < windFarms.length ? 'wind' : 'pv',
        availableMw: timeline.values(plant.availableMw, plant.outages),
        operatingCost: plant.operatingCost,
        curtailmentPenalty: plant.curtailmentPenalty,
        link,
        deliveredShare: 1 - (hvdcLinks[link]?.lossFraction ?? 0),
      };
    });
    return { renewables };
  },
  toSchedule: ({ renewables }, { renewableMw }) =>
    Object.fromEntries(renewables.map(({ key }, index) => [key, { powerMw: plain(renewableMw[index]!) }])),
  fromSchedule: ({ renewables, periods }, schedule) => ({
    renewableMw: renewables.map(({ key }) => perPeriodArray(schedule[key]?.powerMw ?? 0, periods)),
  }),
};
