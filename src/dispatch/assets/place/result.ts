import { total } from '../../../core/numbers.js';
import { plain, type Horizon } from '../../parts/horizon.js';
import { receivedMw, type Place } from '../../parts/places.js';
import { CLOSE_MW } from '../../parts/words.js';
import type { LinkFlows, PlaceFlow } from '../../result/result.js';
import { rampWindow, type PlaceFlows } from './physics.js';

/** Whether the flow could not have been higher (`side` 1) or lower (−1): it is at its limit, or held by a ramp. */
export function isAtLimit(place: Place, flowMw: Float64Array, t: number, side: 1 | -1): boolean {
  const [lowMw, highMw] = rampWindow(place, flowMw, t);
  const limitMw = side > 0 ? Math.min(highMw, place.highestMw[t]!) : Math.max(lowMw, place.lowestMw[t]!);
  return side * (limitMw - flowMw[t]!) <= CLOSE_MW;
}

export function measurePlaces(plant: Horizon, { placeMw }: PlaceFlows): { places: PlaceFlow[]; links: LinkFlows[] } {
  const places = plant.places.map((place, index): PlaceFlow => {
    const flowMw = plain(placeMw[index]!);
    return {
      key: place.key,
      kind: place.kind,
      assets: place.members.map(({ key }) => key),
      importLimitMw: plain(place.lowestMw.map((mw) => -mw)),
      exportLimitMw: plain(place.highestMw),
      flowMw,
      lossMw: flowMw.map((mw, t) => mw - receivedMw(place, t, mw)),
    };
  });
  const links = places
    .filter(({ kind }) => kind === 'link')
    .map(({ key, exportLimitMw, flowMw, lossMw }) => ({
      key,
      capacityMw: exportLimitMw,
      sentMw: flowMw,
      deliveredMw: flowMw.map((mw, t) => mw - lossMw[t]!),
      lossesMwh: total(lossMw) * plant.stepHours,
    }));
  return { places, links };
}
