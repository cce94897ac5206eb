import type { CaseFile } from '../case/case-file.js';
import { imbalancePrices } from '../assets/grid/physics.js';
import { evaluate } from '../parts/model-context.js';
import { resolveCase } from '../plant/resolve.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { addPlant, readSetpoints } from '../programme/plant.js';
import { Programme } from '../parts/programme.js';
import { toSchedule } from '../plant/schedule.js';
import { measureSchedule } from '../plant/measure-schedule.js';
import { verifyPlayed } from '../verify/verify-schedule.js';
import { deviationCanPay, withPosition } from '../plant/imbalance.js';
import { addPosition, type PositionModel } from '../programme/position.js';
import { withNothingToBetOn } from '../uncertainty/cases.js';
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
 * never above the realised cost. A position that was given before the plan was made cannot be changed.
 */
export async function solveHindsight(
  { caseFile, departures }: PlayedCase,
  positionIsGiven: boolean,
  shouldStop: () => boolean,
  /** The connection as the decisions see it. They are still costed at the true prices, but the bound is not. */
  seenGrid = caseFile.grid,
): Promise<Hindsight> {
  const opened = (grid: CaseFile['grid']) => ({
    ...caseFile,
    grid: grid && !positionIsGiven ? { ...grid, positionMw: undefined } : grid,
  });
  const open = opened(seenGrid);
  const plant = departures.reduce((soFar, part) => ({ ...soFar, ...part.easePlant?.(soFar) }), resolveCase(open));
  const programme = new Programme();
  const position = deviationCanPay(open) ? addFreePosition(programme, open, caseFile) : undefined;
  const model = addPlant(programme, plant, { addGrid: position?.addGrid });
  programme.minimise(model.cost);
  const shortfalls = departures.flatMap((part) => part.owed?.addCost(programme, model) ?? []);
  for (const cost of shortfalls) programme.minimise(cost);

  const options = { shouldStop, targetGapPercent: TARGET_GAP_PERCENT };
  const solved = await new ProgrammeSolver(programme, options).solve({ maxNodes: MAX_NODES });
  if (solved.status === 'infeasible') throw new Error('Hindsight cannot do what the plant did.');
  const bound = { lowerBound: solved.lowerBound, speculates: position !== undefined };
  if (solved.status !== 'solved') return bound;
  const { values } = solved.solution;
  const schedule = toSchedule(plant, readSetpoints(model, values));
  const positionMw = position?.positionMw.map((mw) => evaluate(mw, values)) ?? null;
  const { violations, totalCost } = verifyPlayed(withPosition(opened(caseFile.grid), positionMw), schedule);
  const best = {
    cost: shortfalls.reduce((sum, cost) => sum + evaluate(cost, values), totalCost),
    curtailedMwh: measureSchedule(open, schedule).curtailment.total.curtailedMwh,
  };
  return violations.length === 0 ? { ...bound, best } : bound;
}

/** The cost for someone who knew all but the imbalance prices. Undefined where knowing those is worth nothing. */
export async function costWithoutBets(played: PlayedCase, positionIsGiven: boolean, shouldStop: () => boolean) {
  const { caseFile } = played;
  const { grid } = caseFile;
  if (grid?.imbalanceBuyPrice === undefined) return undefined;
  if (!deviationCanPay({ ...caseFile, grid: { ...grid, positionMw: undefined } })) return undefined;
  return (await solveHindsight(played, positionIsGiven, shouldStop, withNothingToBetOn(grid, caseFile))).best?.cost;
}
