import { total } from '../../../core/numbers.js';
import type { Physics } from '../../parts/behaviour.js';
import { perPeriodArray, plain } from '../../parts/horizon.js';
import { groupByPlace, type Placing } from '../../parts/places.js';
import type { CaseRenewablePlant } from './fields.js';

export interface ResolvedRenewable {
  key: string;
  kind: 'wind' | 'pv';
  /** 0 in an outage: power lost to that was never available, so it is not curtailment. */
  availableMw: Float64Array;
  /** `minMw`, as far as that is available and its place can carry it. */
  leastMw: Float64Array;
  operatingCost: number;
  curtailmentPenalty: number;
}

export interface RenewablePlant {
  /** Wind farms, then PV plants. */
  renewables: ResolvedRenewable[];
}

export interface RenewableSetpoints {
  renewableMw: Float64Array[];
}

export type RenewableCase = Record<'windFarms' | 'pvPlants', CaseRenewablePlant[]>;

/** Of one more MWh. */
export const marginalCost = (source: ResolvedRenewable) => source.operatingCost - source.curtailmentPenalty;

/** Where a place cannot carry the least outputs behind it, each gives way by the same share. */
function giveWay(placing: Placing, renewables: ResolvedRenewable[]): void {
  const held = renewables.filter(({ leastMw }) => leastMw.some((mw) => mw > 0));
  for (const group of groupByPlace(placing, held)) {
    const sources = group.map((index) => held[index]!);
    const place = placing.places[placing.placeOf.get(sources[0]!.key) ?? -1];
    place?.ceilingMw.forEach((ceilingMw, t) => {
      const roomMw = Math.max(0, ceilingMw - place.idleMw[t]!);
      const wantedMw = total(sources.map(({ leastMw }) => leastMw[t]!));
      if (wantedMw > roomMw) for (const { leastMw } of sources) leastMw[t]! *= roomMw / wantedMw;
    });
  }
}

export const renewablePhysics: Physics<RenewableCase & Placing, RenewablePlant, RenewableSetpoints> = {
  resolve(caseFile, timeline) {
    const { windFarms, pvPlants } = caseFile;
    const renewables = [...windFarms, ...pvPlants].map((plant, index): ResolvedRenewable => {
      const availableMw = timeline.values(plant.availableMw, plant.outages);
      return {
        key: plant.key,
        kind: index < windFarms.length ? 'wind' : 'pv',
        availableMw,
        leastMw: timeline.values(plant.minMw).map((mw, t) => Math.min(mw, availableMw[t]!)),
        operatingCost: plant.operatingCost,
        curtailmentPenalty: plant.curtailmentPenalty,
      };
    });
    giveWay(caseFile, renewables);
    return { renewables };
  },
  toSchedule: ({ renewables }, { renewableMw }) =>
    Object.fromEntries(renewables.map(({ key }, index) => [key, { powerMw: plain(renewableMw[index]!) }])),
  fromSchedule: ({ renewables, periods }, schedule) => ({
    renewableMw: renewables.map(({ key }) => perPeriodArray(schedule[key]?.powerMw ?? 0, periods)),
  }),
};
