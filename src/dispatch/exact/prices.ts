import { clamp, total } from '../../core/numbers.js';
import { FURTHER_MW, type PlaceColumns } from '../assets/place/model.js';
import { eachPeriod } from '../parts/horizon.js';
import { hasRamps } from '../parts/places.js';
import type { Programme } from '../parts/programme.js';
import type { PlantModel } from '../programme/plant.js';
import type { LinkValue, PlacePrices } from '../result/result.js';
import { solveConvex } from './convex/convex.js';
import { copyBounds, type ShouldStop } from './convex/solution.js';
import { unitsOf } from './convex/units.js';
import { dive, type Candidate } from './directions.js';
import { OneSidedDuals } from './one-sided-duals.js';
import { arePinned } from './pinned.js';
import { PlaceMargins } from './place-margins.js';
import type { Finished } from './solve-programme.js';

export interface Prices {
  marginalPrices: number[];
  places: PlacePrices[];
  /** In the order of the case's links. */
  links: LinkValue[];
}

// Congested places × columns, up to which each place is worth a solve of its own.
const MAX_RESOLVE_SIZE = 10_000;

/** Hides the last digits of a price or, `perMw` false, of a cost. They are the solver's tolerance. */
function rounding(programme: Programme, perMw = true): (value: number) => number {
  const { cost, powerMw } = unitsOf(programme);
  const scale = 10 ** clamp(6 - Math.round(Math.log10(perMw ? cost / powerMw : cost)), 0, 22);
  return (value) => Math.round(value * scale) / scale + 0;
}

async function savingOfOneMoreMw(
  programme: Programme,
  { flow, bends, exportRows }: PlaceColumns,
  out: Uint8Array,
  best: Candidate,
  shouldStop: ShouldStop,
) {
  const [widened, bounds] = [programme.copy(), copyBounds(best.bounds)];
  const widen = (column: number, upper: number) => {
    if (bounds.upper[column] === widened.upper[column]) bounds.upper[column] = upper;
    widened.upper[column] = upper;
  };
  flow.forEach((column, t) => {
    if (out[t]) return;
    widen(column, programme.upper[column]! + FURTHER_MW);
    for (const row of exportRows[t] ?? []) widened.rowUpper[row]! += FURTHER_MW;
  });
  for (const { t, atMw, over } of bends) widen(over, widened.upper[flow[t]!]! - atMw);
  const found = await dive(widened, (next) => solveConvex(widened, next, shouldStop), bounds);
  return found ? rounding(programme, false)(Math.max(0, best.solution.cost - found.solution.cost)) : null;
}

/** Reads prices from a solution whose discrete decisions are held. */
export async function readPrices(
  programme: Programme,
  model: PlantModel,
  best: Finished,
  shouldStop: ShouldStop,
): Promise<Prices> {
  const { plant, demandRows, placeRows } = model;
  const { rowDuals } = best.solution;
  const rounded = rounding(programme);
  // Behind a place, a store or a ramp can leave a range of duals although the plant's own are pinned.
  const tiedRows = placeRows
    .filter((_, index) => plant.places[index]!.isSteered || hasRamps(plant.places[index]!))
    .flat();
  const placesInDoubt =
    best.isSmall &&
    tiedRows.length > 0 &&
    (plant.places.some(hasRamps) || !arePinned(programme, best, tiedRows.flat()));
  const oneSided = best.dualsInDoubt || placesInDoubt ? new OneSidedDuals(programme, best, shouldStop) : undefined;
  const demandDuals = (best.dualsInDoubt ? await oneSided!.dualsOfMore(demandRows) : undefined) ?? rowDuals;
  const marginalPrices = demandRows.map((rows) =>
    rounded(total(rows.map((row) => demandDuals[row]!)) / plant.stepHours),
  );
  if (plant.places.length === 0) return { marginalPrices, places: [], links: [] };

  const marginsAt = (duals: Float64Array) => new PlaceMargins(programme, model, best, duals);
  const margins = marginsAt(rowDuals);
  const tiedDuals = placesInDoubt ? await oneSided!.dualsOfMore([...demandRows, ...tiedRows]) : undefined;
  const ofDemand = (tiedDuals ?? demandDuals) === rowDuals ? margins : marginsAt(tiedDuals ?? demandDuals);
  const valuesOf = (source: PlaceMargins, index: number, side: 1 | -1) =>
    eachPeriod(plant, (t) => rounded(source.limitValue(index, t, side)));
  const places = plant.places.map((_, index) => ({
    marginalPrices: eachPeriod(plant, (t) => {
      const price = ofDemand.price(index, t);
      return price === null ? null : rounded(price / plant.stepHours);
    }),
    importValuePerMw: valuesOf(margins, index, -1),
    exportValuePerMw: valuesOf(margins, index, 1),
  }));

  const congested = places.filter((place) => total(place.importValuePerMw) + total(place.exportValuePerMw) > 0);
  const affordable = congested.length * programme.columnCount <= MAX_RESOLVE_SIZE;
  const links: LinkValue[] = [];
  for (const [index, { kind, out }] of plant.places.entries()) {
    const [place, columns] = [places[index]!, model.places[index]!];
    for (const [name, side, rows] of [
      ['importValuePerMw', -1, columns.importRows],
      ['exportValuePerMw', 1, columns.exportRows],
    ] as const) {
      if (!affordable || total(place[name]) === 0) continue;
      const inService = columns.flow.filter((_, t) => !out[t]);
      const duals = await oneSided?.dualsOfWider(inService, rows.filter((_, t) => !out[t]).flat(), side);
      if (duals) place[name] = valuesOf(marginsAt(duals), index, side);
    }
    if (kind !== 'link') continue;
    const valuePerMw = rounded(total(place.exportValuePerMw));
    const saving = valuePerMw > 0 && affordable && (await savingOfOneMoreMw(programme, columns, out, best, shouldStop));
    links.push({ valuePerMw, savingOfOneMoreMw: valuePerMw === 0 ? 0 : saving === false ? null : saving });
  }
  return { marginalPrices, places, links };
}
