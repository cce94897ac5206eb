import { clamp } from '../../../core/numbers.js';
import { slopesOf } from '../../fields/curves.js';
import { signedQuantity } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { inOneShape, type Timeline } from '../../parts/horizon.js';
import type { LossSegment, Place, Placing } from '../../parts/places.js';
import { mw } from '../../parts/words.js';
import type { Schedule } from '../../result/schedule.js';
import { NEEDS_REVERSE_CAPACITY, type CaseHvdcLink, type CaseSite } from './fields.js';

/** The assets behind a place together. */
export type Behind = Pick<Place, 'members' | 'isSteered' | 'demandMw' | 'leastMw' | 'mostMw' | 'idleMw'>;

export interface PlaceCase {
  hvdcLinks: CaseHvdcLink[];
}

/** A place decides nothing: these follow from what its assets do. */
export interface PlaceFlows {
  placeMw: Float64Array[];
}

type Stated = Omit<Place, keyof Behind | 'floorMw' | 'ceilingMw'>;

const LOSSLESS: LossSegment[] = [{ fromMw: -Infinity, toMw: Infinity, share: 1, offsetMw: 0 }];

/** Mirrors a curve over the size of the flow. Its last slope goes on for ever. */
function lossSegments({ lossCurve = [], lossFraction }: CaseHvdcLink): LossSegment[] {
  const curve = lossCurve.length > 0 ? lossCurve : [{ mw: 0, lossMw: 0 }];
  const slopes = curve.length > 1 ? slopesOf(curve, 'lossMw') : [lossFraction];
  const pieces = slopes.map((slope, k) => ({ ...curve[k]!, slope, offsetMw: slope * curve[k]!.mw - curve[k]!.lossMw }));
  const starts = [
    ...pieces
      .map(({ slope, offsetMw }, k) => ({ fromMw: -(pieces[k + 1]?.mw ?? Infinity), share: 1 + slope, offsetMw }))
      .reverse(),
    ...pieces.map(({ mw, slope, offsetMw }) => ({ fromMw: mw, share: 1 - slope, offsetMw })),
  ].filter(({ share }, k, all) => k === 0 || Math.abs(share - all[k - 1]!.share) > 1e-14);
  return starts.map((start, k) => ({ ...start, toMw: starts[k + 1]?.fromMw ?? Infinity }));
}

/** Widens `stepMw` as far as even the fastest way from `fromMw` down (`side` 1) or up (−1) misses the limit. */
function easeRamp(stepMw: Float64Array, fromMw: number | undefined, limitMw: Float64Array, side: 1 | -1): void {
  for (let t = 0; fromMw !== undefined && t < stepMw.length; t++) {
    stepMw[t] = Math.max(stepMw[t]!, side * (fromMw - limitMw[t]!));
    fromMw -= side * stepMw[t]!;
  }
}

function withAssets(place: Stated, behind: Behind): Place {
  const { lowestMw, highestMw, riseMw, fallMw, initialMw } = place;
  const withinLimits = (mw: number, t: number) => clamp(mw, lowestMw[t]!, highestMw[t]!);
  const [floorMw, ceilingMw] = [behind.leastMw.map(withinLimits), behind.mostMw.map(withinLimits)];
  easeRamp(fallMw, initialMw, ceilingMw, 1);
  easeRamp(riseMw, initialMw, floorMw, -1);
  for (let t = 0; t < floorMw.length; t++) {
    ceilingMw[t] = Math.min(ceilingMw[t]!, (ceilingMw[t - 1] ?? initialMw ?? Infinity) + riseMw[t]!);
    floorMw[t] = Math.max(floorMw[t]!, (floorMw[t - 1] ?? initialMw ?? -Infinity) - fallMw[t]!);
  }
  for (let t = floorMw.length - 1; t > 0; t--) {
    ceilingMw[t - 1] = Math.min(ceilingMw[t - 1]!, ceilingMw[t]! + fallMw[t]!);
    floorMw[t - 1] = Math.max(floorMw[t - 1]!, floorMw[t]! - riseMw[t]!);
  }
  return inOneShape({ ...place, ...behind, floorMw, ceilingMw });
}

export function resolveLink(link: CaseHvdcLink, behind: Behind, timeline: Timeline): Place {
  const step = (mwPerHour = Infinity) => timeline.values(mwPerHour * timeline.stepHours);
  const stated: Stated = {
    key: link.key,
    kind: 'link',
    out: timeline.out(link.outages),
    lowestMw: timeline.values(link.reverseCapacityMw, link.outages).map((mw) => 0 - mw),
    highestMw: timeline.values(link.capacityMw, link.outages),
    segments: lossSegments(link),
    riseMw: step(link.rampUpMwPerHour),
    fallMw: step(link.rampDownMwPerHour),
    initialMw: link.initialMw,
  };
  return withAssets(stated, behind);
}

export function resolveSite(site: CaseSite, behind: Behind, timeline: Timeline): Place {
  const noRamp = timeline.values(Infinity);
  const stated: Stated = {
    key: site.key,
    kind: 'site',
    out: new Uint8Array(timeline.periods),
    lowestMw: timeline.values(site.importLimitMw).map((mw) => 0 - mw),
    highestMw: timeline.values(site.exportLimitMw),
    segments: LOSSLESS,
    riseMw: noRamp,
    fallMw: noRamp,
    initialMw: undefined,
  };
  return withAssets(stated, behind);
}

/** What a settlement leaves unserved behind a place, or cannot get rid of there, does not flow through it. */
function flowOf({ members, demandMw, lowestMw, highestMw }: Place, schedule: Schedule): Float64Array {
  const flowMw = demandMw.map((mw) => 0 - mw);
  for (const { key, flows } of members) {
    for (const [name, sign] of flows) {
      (schedule[key] as Record<string, number[]> | undefined)?.[name]?.forEach((mw, t) => (flowMw[t]! += sign * mw));
    }
  }
  return flowMw.map((mw, t) => clamp(mw, lowestMw[t]!, highestMw[t]!));
}

/** The flows that a period's ramps allow, from the one before and towards the one after. */
export function rampWindow({ riseMw, fallMw, initialMw }: Place, flowMw: Float64Array, t: number): [number, number] {
  const [beforeMw, afterMw] = [flowMw[t - 1] ?? initialMw, flowMw[t + 1]];
  return [
    Math.max((beforeMw ?? -Infinity) - fallMw[t]!, afterMw === undefined ? -Infinity : afterMw - riseMw[t + 1]!),
    Math.min((beforeMw ?? Infinity) + riseMw[t]!, afterMw === undefined ? Infinity : afterMw + fallMw[t + 1]!),
  ];
}

/** Places are resolved ahead of all kinds, which may then ask where their assets stand. */
export const placePhysics: Physics<Placing, Placing, PlaceFlows> = {
  resolve: ({ places, placeOf, unplacedDemandMw }) => ({ places, placeOf, unplacedDemandMw }),
  toSchedule: () => ({}),
  fromSchedule: ({ places }, schedule) => ({ placeMw: places.map((place) => flowOf(place, schedule)) }),
};

export const linkCarry: Carry<CaseHvdcLink, { powerMw?: number }> = {
  fields: { powerMw: signedQuantity.optional() },
  initial: ({ initialMw }) => ({ powerMw: initialMw }),
  reached({ key }, schedule, period, { places }) {
    const place = places.find((each) => each.key === key)!;
    return { powerMw: flowOf(place, schedule)[period - 1] };
  },
  resumed: (link, { powerMw = link.initialMw }) => ({ ...link, initialMw: powerMw }),
  fitted({ key, reverseCapacityMw }, { powerMw = 0 }) {
    if (powerMw >= 0 || reverseCapacityMw !== undefined) return undefined;
    const warning = `The plan before left "${key}" carrying ${mw(-powerMw)} in reverse, which it no longer can. It is taken to start from no flow.`;
    return [{ powerMw: 0 }, warning];
  },
  fault: ({ reverseCapacityMw }, { powerMw = 0 }) =>
    powerMw < 0 && reverseCapacityMw === undefined ? ['powerMw', NEEDS_REVERSE_CAPACITY] : undefined,
};
