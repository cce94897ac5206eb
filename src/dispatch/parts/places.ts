/** A stretch of flows f over which the plant receives offsetMw + share·f. */
export interface LossSegment {
  fromMw: number;
  toMw: number;
  share: number;
  offsetMw: number;
}

/** An asset behind a place, with the quantities of its schedule that add to (1) or take from (−1) the flow. */
export interface Member {
  key: string;
  flows: [quantity: string, sign: number][];
}

/** A site or an HVDC link. Its flow is what its assets make less what they take, measured at their end. */
export interface Place {
  key: string;
  kind: 'site' | 'link';
  members: Member[];
  /** Whether more than loads, wind and PV stand behind it. */
  isSteered: boolean;
  /** Of the loads behind it. */
  demandMw: Float64Array;
  out: Uint8Array;
  /** The limits of its flow; 0 in an outage. */
  lowestMw: Float64Array;
  highestMw: Float64Array;
  /** By rising flow, from −∞ to ∞. */
  segments: LossSegment[];
  /** The largest steps into each period; widened only where `initialMw` would otherwise leave no flow possible. */
  riseMw: Float64Array;
  fallMw: Float64Array;
  initialMw: number | undefined;
  /** Its flow with every asset at full power one way and the other, whatever their state. */
  leastMw: Float64Array;
  mostMw: Float64Array;
  /** The limits, narrowed by those and by the ramps. */
  floorMw: Float64Array;
  ceilingMw: Float64Array;
  /** Its flow while every asset does as little as it may. */
  idleMw: Float64Array;
}

export interface Placing {
  /** Links, then sites. */
  places: Place[];
  /** By the key of each asset that stands behind one: its index in `places`. */
  placeOf: Map<string, number>;
  /** Of the loads that stand behind none. */
  unplacedDemandMw: Float64Array;
}

export const hasRamps = ({ riseMw, fallMw }: Place) => Math.min(riseMw[0]!, fallMw[0]!) < Infinity;

/** Of the loads that stand where the asset does. */
export function demandBeside({ places, placeOf, unplacedDemandMw }: Placing, key: string): Float64Array {
  return places[placeOf.get(key) ?? -1]?.demandMw ?? unplacedDemandMw;
}

/** The indices of the assets, in one list for each place that has any, and one for those behind none. */
export function groupByPlace({ placeOf }: Placing, assets: readonly { key: string }[]): number[][] {
  const groups = new Map<number | undefined, number[]>();
  assets.forEach(({ key }, index) => {
    const place = placeOf.get(key);
    if (!groups.get(place)?.push(index)) groups.set(place, [index]);
  });
  return [...groups.values()];
}

/** The one just above (`side` 1) or just below (−1) a flow. */
export function segmentAt({ segments }: Place, flowMw: number, side: 1 | -1): LossSegment {
  let index = 0;
  while (side > 0 ? segments[index]!.toMw <= flowMw : segments[index]!.toMw < flowMw) index++;
  return segments[index]!;
}

/** What the plant receives: the flow less its loss. A link that is out has no idle loss. */
export function receivedMw(place: Place, t: number, flowMw: number): number {
  const { share, offsetMw } = segmentAt(place, flowMw, 1);
  return place.out[t] ? flowMw : offsetMw + share * flowMw;
}

/** The reverse of `receivedMw`. */
export function flowToReceive({ segments, out }: Place, t: number, mw: number): number {
  let index = 0;
  while (segments[index]!.offsetMw + segments[index]!.share * segments[index]!.toMw < mw) index++;
  const { share, offsetMw } = segments[index]!;
  return out[t] ? mw : (mw - offsetMw) / share;
}

/** The least share of a further MW that arrives through any place. */
export function leastShare({ places }: Placing): number {
  return places.reduce((least, { segments }) => Math.min(least, segments.at(-1)!.share), 1);
}
