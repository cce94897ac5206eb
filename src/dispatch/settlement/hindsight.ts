import type { CaseFile } from '../case/case-file.js';
import { imbalancePrices, resolveCase } from '../plant/resolve.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { addPlant, evaluate, readSetpoints } from '../programme/plant.js';
import { Programme, term } from '../parts/programme.js';
import { toSchedule } from '../plant/schedule.js';
import { measureSchedule } from '../plant/measure-schedule.js';
import { verifySchedule } from '../verify/verify-schedule.js';
import { deviationCanPay, withPosition } from '../plant/imbalance.js';
import { addPosition, type PositionModel } from '../programme/position.js';
import type { PlayedCase } from './played-case.js';

const TARGET_GAP_PERCENT = 1e-4;
/** A result may be waiting for this, so a hard day gets a wider gap rather than a long search. */
const MAX_NODES = 200;

export interface Hindsight {
  /** Proven: nothing that could have been done costs less. */
  lowerBound: number;
  /** Of the best verified schedule; undefined if the solver found none. */
  best?: { cost: number; curtailedMwh: number };
  /** Its position may differ from its flow. */
  speculates: boolean;
}

export interface HindsightRequest {
  played: PlayedCase;
  /** The position was settled before this plan was made, so hindsight cannot change it. */
  positionIsGiven: boolean;
  /** For each storage unit, per MWh that it ends short. */
  shortfallPrices: number[];
  shouldStop: () => boolean;
}

/** Any position within the grid's limits may be taken, and so may the plan's, where the limits turned out tighter. */
function addFreePosition(programme: Programme, open: CaseFile, played: CaseFile): PositionModel {
  const dayAhead = resolveCase(open);
  resolveCase(played).grid.positionMw.forEach((mw, t) => {
    dayAhead.grid.importLimitMw[t] = Math.max(dayAhead.grid.importLimitMw[t]!, mw);
    dayAhead.grid.exportLimitMw[t] = Math.max(dayAhead.grid.exportLimitMw[t]!, -mw);
  });
  const position = addPosition(programme, dayAhead, imbalancePrices(open.grid!, open.periods));
  programme.minimise(position.cost);
  return position;
}

/**
 * The least cost of the day for someone who knew it all. What was really done is one of the choices in this problem, at
 * its realised cost: the same position can be taken, and the same limits missed at the same prices. So its bound is
 * never above the realised cost.
 */
export async function solveHindsight(request: HindsightRequest): Promise<Hindsight> {
  const { caseFile, storageShortfallMwh } = request.played;
  const { grid } = caseFile;
  const open = grid && !request.positionIsGiven ? { ...caseFile, grid: { ...grid, positionMw: undefined } } : caseFile;
  const plant = resolveCase(open);
  const programme = new Programme();
  const position = deviationCanPay(open) ? addFreePosition(programme, open, caseFile) : undefined;
  const model = addPlant(programme, plant, { addGrid: position?.addGrid });
  programme.minimise(model.cost);

  const shortfalls = storageShortfallMwh.flatMap((missedMwh, index) => {
    if (missedMwh === 0) return [];
    const { finalSoc, capacityMwh } = caseFile.storageUnits[index]!;
    const column = programme.addColumn(0, missedMwh);
    const finalMwh = term(column).add(model.stores[index]!.energy.at(-1)!);
    programme.addRow(plant.periods - 1, finalSoc! * capacityMwh + missedMwh, finalMwh, Infinity);
    const cost = term(column, request.shortfallPrices[index]);
    programme.minimise(cost);
    return [cost];
  });

  const options = { shouldStop: request.shouldStop, targetGapPercent: TARGET_GAP_PERCENT };
  const solved = await new ProgrammeSolver(programme, options).solve({ maxNodes: MAX_NODES });
  if (solved.status === 'infeasible') throw new Error('Hindsight cannot do what the plant did.');
  const bound = { lowerBound: solved.lowerBound, speculates: position !== undefined };
  if (solved.status !== 'solved') return bound;
  const { values } = solved.solution;
  const schedule = toSchedule(plant, readSetpoints(model, values));
  const positionMw = position?.positionMw.map((mw) => evaluate(mw, values)) ?? null;
  const { violations, totalCost } = verifySchedule(withPosition(open, positionMw), schedule);
  const best = {
    cost: shortfalls.reduce((sum, cost) => sum + evaluate(cost, values), totalCost),
    curtailedMwh: measureSchedule(open, schedule).curtailment.total.curtailedMwh,
  };
  return violations.length === 0 ? { ...bound, best } : bound;
}
