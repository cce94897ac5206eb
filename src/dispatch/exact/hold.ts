import { partsOf, type Setpoints } from '../assets/registry.js';
import type { Bounds, Programme } from '../parts/programme.js';
import type { PlantModel } from '../programme/plant.js';
import { fixStates } from './states.js';
import { unitsOf } from './convex/units.js';

/** In the unit of power: a flow below this has no direction. */
const IDLE = 1e-6;

function choiceValues(programme: Programme, model: PlantModel, setpoints: Setpoints): Float64Array {
  const values = new Float64Array(programme.columnCount);
  for (const kind of partsOf('search')) kind.writeChoices?.(model, setpoints, values);
  return values;
}

/** The side of each pair that a schedule does not use. An idle pair has none. */
export function closedSides(programme: Programme, model: PlantModel, setpoints: Setpoints): number[] {
  const values = choiceValues(programme, model, setpoints);
  const used = programme.pairs.filter(([a, b]) => values[a]! + values[b]! > IDLE * unitsOf(programme).powerMw);
  return used.map(([a, b]) => (values[a]! < values[b]! ? a : b));
}

/** The bounds that hold a schedule's states, and keep some columns at 0: by default, the sides that it does not use. */
export function holdChoices(
  programme: Programme,
  model: PlantModel,
  setpoints: Setpoints,
  closed = closedSides(programme, model, setpoints),
): Bounds {
  const values = choiceValues(programme, model, setpoints);
  const bounds = fixStates(programme, (chain) => chain.on.map((column) => values[column]!));
  for (const column of closed) bounds.upper[column] = 0;
  return bounds;
}
