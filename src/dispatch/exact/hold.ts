import type { PlantModel } from '../programme/plant.js';
import type { Bounds, Programme } from '../parts/programme.js';
import type { Setpoints } from '../plant/schedule.js';
import { keepLargerSides } from './directions.js';
import { fixStates } from './states.js';

const IDLE_MW = 1e-6;

/** The bounds that hold a schedule's states and the directions of its flows. An idle flow stays free. */
export function holdDecisions(programme: Programme, model: PlantModel, setpoints: Setpoints): Bounds {
  const flowsMw = new Float64Array(programme.columnCount);
  const split = (netMw: number, positive: number, negative: number) =>
    (flowsMw[netMw > 0 ? positive : negative] = Math.abs(netMw));
  model.gridMw.forEach(({ columns: [above, below], constant }, t) =>
    split(setpoints.gridMw[t]! - constant, above!, below!),
  );
  model.stores.forEach(({ charge, discharge }, index) =>
    setpoints.storageMw[index]!.forEach((netMw, t) => split(netMw, discharge[t]!, charge[t]!)),
  );
  const used = programme.pairs.filter(([first, second]) => flowsMw[first]! + flowsMw[second]! > IDLE_MW);
  const states = fixStates(programme, (chain) => setpoints.gasOn[model.commitment.indexOf(chain)]!);
  return keepLargerSides(states, used, flowsMw);
}
