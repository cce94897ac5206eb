import type { Explanation, Lack } from '../../parts/behaviour.js';
import type { Place } from '../../parts/places.js';
import { CLOSE_MW, IN_OUTAGE, mw } from '../../parts/words.js';
import type { PlaceCase, PlaceFlows } from './physics.js';
import { isAtLimit } from './result.js';

/** Why the flow cannot be higher (`side` 1) or lower (−1); undefined if it can. */
export function describeLimit(place: Place, flowMw: Float64Array, t: number, side: 1 | -1): string | undefined {
  if (place.out[t]) return IN_OUTAGE;
  if (!isAtLimit(place, flowMw, t, side)) return undefined;
  const limitMw = side > 0 ? place.highestMw[t]! : 0 - place.lowestMw[t]!;
  if (side * flowMw[t]! < limitMw - CLOSE_MW) return `is held at ${mw(flowMw[t]!)} by its ramp limits`;
  if (place.kind === 'site') return `is at its ${side > 0 ? 'export' : 'import'} limit of ${mw(limitMw)}`;
  return side > 0 ? `is full at ${mw(limitMw)}` : `is at its reverseCapacityMw of ${mw(limitMw)}`;
}

function limit(place: Place, flowMw: Float64Array, lack: Lack, t: number, reserveMw: number): string | undefined {
  if (place.members.length === 0) return undefined;
  if (lack !== 'reserve') {
    const side = lack === 'supply' ? 1 : -1;
    const draws = lack === 'supply' && flowMw[t]! < -CLOSE_MW ? `draws ${mw(-flowMw[t]!)}` : undefined;
    return side * ((side > 0 ? place.mostMw : place.leastMw)[t]! - flowMw[t]!) < CLOSE_MW
      ? draws
      : (describeLimit(place, flowMw, t, side) ?? draws);
  }
  const roomMw = place.highestMw[t]! - flowMw[t]!;
  if (!place.isSteered || place.mostMw[t]! <= place.highestMw[t]! || roomMw >= reserveMw) return undefined;
  return place.out[t] ? IN_OUTAGE : `has room for only ${mw(roomMw > CLOSE_MW ? roomMw : 0)} of reserve`;
}

export const placeExplanation: Explanation<PlaceCase, object, PlaceFlows> = {
  limits: ({ places, reserveMw }, { placeMw }, lack, t) =>
    places.map((place, index) => ({
      key: place.key,
      description: limit(place, placeMw[index]!, lack, t, reserveMw[t]!),
    })),
  warnings: ({ hvdcLinks }, { places, stepHours }) =>
    hvdcLinks.flatMap(({ key, rampUpMwPerHour = Infinity, rampDownMwPerHour = Infinity }, index) => {
      const isEased = (stepMw: Float64Array, stated: number) => stepMw.some((mw) => mw > stated * stepHours + 1e-9);
      const { riseMw, fallMw } = places[index]!;
      return [
        ...(isEased(fallMw, rampDownMwPerHour) ? ['fall'] : []),
        ...(isEased(riseMw, rampUpMwPerHour) ? ['rise'] : []),
      ].map(
        (way) =>
          `"${key}" must ${way} from initialMw faster than its ramp limit, as its capacity or its plants' power does.`,
      );
    }),
};
