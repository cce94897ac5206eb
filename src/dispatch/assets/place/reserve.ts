import { constant, roomTo, type Headroom, type Passage } from '../../parts/headroom.js';
import type { Place } from '../../parts/places.js';
import { term, type Expression } from '../../parts/programme.js';
import type { PlaceColumns } from './model.js';
import type { PlaceFlows } from './physics.js';

const keysBehind = ({ members }: Place) => members.map(({ key }) => key);

/** `spareMw` is what its assets hold for the loads' upward reserve. Losses on either are ignored. */
function passageOf(place: Place, flowMw: (t: number) => Expression, spareMw = (_t: number) => constant(0)): Passage {
  return {
    key: place.key,
    behind: new Set(keysBehind(place)),
    roomMw: (side, t) =>
      side > 0
        ? roomTo(place.highestMw[t]!, flowMw(t), 1).addExpression(spareMw(t), -1)
        : roomTo(place.lowestMw[t]!, flowMw(t), -1),
  };
}

export const placeHeadroom: Headroom<object, { places: PlaceColumns[] }, PlaceFlows> = {
  inModel: (context, { places }) => ({
    passages: places.map(({ flow, exportRows, importRows }, k) => ({
      ...passageOf(
        context.plant.places[k]!,
        (t) => term(flow[t]!),
        (t) => context.places[k]!.reserveMw[t]!,
      ),
      onRow: (side, t, row) => void ((side > 0 ? exportRows : importRows)[t] ??= []).push(row),
    })),
  }),
  inSchedule: ({ places }, { placeMw }) => ({
    passages: places.map((place, k) => passageOf(place, (t) => constant(placeMw[k]![t]!))),
  }),
  inPlay: ({ actual }, soldOf) =>
    actual.places.flatMap((place) => {
      const { key, lowestMw, highestMw } = place;
      const sold = soldOf(keysBehind(place));
      return sold ? [[key, (t) => [lowestMw[t]! + sold[t]!.downMw, highestMw[t]! - sold[t]!.upMw]]] : [];
    }),
};
