import type { Model } from '../../parts/behaviour.js';
import { eachPeriod } from '../../parts/horizon.js';
import { readColumns, type ModelContext } from '../../parts/model-context.js';
import { hasRamps, segmentAt, type Place } from '../../parts/places.js';
import { term } from '../../parts/programme.js';
import type { PlaceFlows } from './physics.js';

/** Bends up to this far beyond a capacity are kept, so that the programme can be asked what one more MW saves. */
export const FURTHER_MW = 1;

/** Where the loss changes its slope: the flow is `atMw` + over − under, and only one of the two may be positive. */
export interface Bend {
  t: number;
  atMw: number;
  over: number;
  under: number;
  row: number;
}

export interface PlaceColumns {
  /** The column of its flow in each period, whose bounds are its limits. */
  flow: number[];
  bends: Bend[];
  /** By period, any further rows whose bound is its highest or its lowest flow. */
  exportRows: number[][];
  importRows: number[][];
}

/** The loss is convex, so only where power is worth less than nothing do the pairs have to be enforced. */
function addLoss({ programme, supplyMw }: ModelContext, place: Place, t: number, flow: number): Bend[] {
  const [lowestMw, highestMw] = [place.lowestMw[t]!, place.highestMw[t]!];
  const first = segmentAt(place, lowestMw, 1);
  supplyMw[t]!.add(flow, first.share).constant += first.offsetMw;
  const bends: Bend[] = [];
  place.segments.forEach(({ fromMw: atMw, share }, k) => {
    if (atMw <= lowestMw || atMw >= highestMw + FURTHER_MW) return;
    const over = programme.addColumn(0, Math.max(0, highestMw - atMw));
    const under = programme.addColumn(0, atMw - lowestMw);
    programme.pairs.push([over, under]);
    supplyMw[t]!.add(over, share - place.segments[k - 1]!.share);
    bends.push({ t, atMw, over, under, row: programme.addRow(t, atMw, term(flow).add(over, -1).add(under), atMw) });
  });
  return bends;
}

/** Eq. 13, and a link's losses and ramps. The flow leaves the place's own balance and enters the plant's. */
function addPlace(context: ModelContext, place: Place, index: number): PlaceColumns {
  const { programme, plant, supplyMw } = context;
  const { riseMw, fallMw, initialMw } = place;
  const flow = eachPeriod(plant, (t) => programme.addColumn(place.lowestMw[t]!, place.highestMw[t]!));
  const bends = flow.flatMap((column, t) => {
    if (hasRamps(place) && (t > 0 || initialMw !== undefined)) {
      const change = term(column);
      if (t > 0) change.add(flow[t - 1]!, -1);
      else change.constant = -initialMw!;
      programme.addRow(t, -fallMw[t]!, change, riseMw[t]!);
    }
    context.places[index]!.supplyMw[t]!.add(column, -1);
    // The plant's balance asks for all demand, and this part of it is met behind the place.
    supplyMw[t]!.constant += place.demandMw[t]!;
    return place.out[t] ? [] : addLoss(context, place, t, column);
  });
  return { flow, bends, exportRows: [], importRows: [] };
}

/** Closes each place's balance, once every kind has added to it. Returns the rows that move with its demand. */
export function closePlaces(context: ModelContext, columns: PlaceColumns[]): number[][][] {
  const { programme, plant } = context;
  return plant.places.map(({ demandMw, highestMw }, index) => {
    const { supplyMw, reserveMw, demandRows } = context.places[index]!;
    const { flow, exportRows } = columns[index]!;
    return eachPeriod(plant, (t) => {
      if (reserveMw[t]!.columns.length > 0) {
        context.reserveMw[t]!.addExpression(reserveMw[t]!);
        const called = term(flow[t]!).addExpression(reserveMw[t]!);
        (exportRows[t] ??= []).push(programme.addRow(t, -Infinity, called, highestMw[t]!));
      }
      return [programme.addRow(t, demandMw[t]!, supplyMw[t]!, demandMw[t]!), ...demandRows[t]!];
    });
  });
}

export const placeModel: Model<object, { places: PlaceColumns[] }, PlaceFlows> = {
  add: (context) => ({ places: context.plant.places.map((place, index) => addPlace(context, place, index)) }),
  read: ({ places }, values) => ({ placeMw: places.map(({ flow }) => readColumns(flow, values)) }),
};
