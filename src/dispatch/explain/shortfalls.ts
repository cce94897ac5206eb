import { describeLimit } from '../assets/place/explain.js';
import { partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import type { Clash, Lack } from '../parts/behaviour.js';
import { describePeriod, periodStartIso } from '../parts/calendar.js';
import { eachPeriod } from '../parts/horizon.js';
import { Programme } from '../parts/programme.js';
import { amount, mw } from '../parts/words.js';
import { addLacks, type LackColumns } from '../programme/lacks.js';
import { addPlant, readSetpoints } from '../programme/plant.js';
import { endWithinReach } from '../reach/within-reach.js';
import type { Shortfall } from '../result/result.js';
import { unheldAwards } from './awards.js';

const LACKS = ['supply', 'surplus', 'reserve'] as const;
const NOTICEABLE_MW = 1e-8;
const MAX_LIMITS = { listed: 50, inMessage: 8 };
const MAX_NODES = 200;

/** Where a rule gives way to the state that the plant starts in. */
export function caseWarnings(caseFile: CaseFile, plant: ResolvedCase): string[] {
  return partsOf('explanation').flatMap((part) => part.warnings?.(caseFile, plant) ?? []);
}

function toShortfall(caseFile: CaseFile, { key, period, amountMw, amountMwh, description }: Clash): Shortfall {
  const when = describePeriod(caseFile, period);
  const missing = amountMwh
    ? `${amount(amountMwh)} MWh short at the end of ${when}`
    : `${mw(amountMw)} short in ${when}`;
  const start = periodStartIso(caseFile, period);
  return {
    kind: 'asset',
    period,
    start,
    amountMw,
    limits: [{ key, description }],
    message: `${missing}: "${key}" ${description}.`,
  };
}

/** The plant with its balance and reserve allowed to miss, at the least miss. */
function modelLeastShortfall(plant: ResolvedCase) {
  const programme = new Programme();
  /** Of the plant, and then of each place. */
  let slack: LackColumns[] = [];
  const model = addPlant(programme, plant, {
    extend: (context) => {
      const { columns, behindPlaces, total } = addLacks(context);
      programme.minimise(total);
      slack = [columns, ...behindPlaces];
    },
  });
  // They serve only the costs.
  programme.squares.length = 0;
  return { programme, model, slack };
}

function headline(plant: ResolvedCase, at: number, kind: Lack, t: number, amountMw: number, when: string): string {
  if (kind === 'reserve') return `${mw(amountMw)} of reserve short in ${when}: ${mw(plant.reserveMw[t]!)} is required`;
  const place = plant.places[at];
  const miss = `${mw(amountMw)} ${kind === 'supply' ? 'short' : 'too much'}`;
  return place
    ? `${miss} behind "${place.key}" in ${when}: demand there is ${mw(place.demandMw[t]!)}`
    : `${miss} in ${when}: demand is ${mw(plant.demandMw[t]!)}`;
}

/** What stands in the way at the place of this index, or at −1 in the plant. A full place speaks for its assets. */
function limitsAt(plant: ResolvedCase, setpoints: Setpoints, at: number, kind: Lack, t: number): Shortfall['limits'] {
  const all = partsOf('explanation')
    .flatMap((part) => part.limits(plant, setpoints, kind, t))
    .flatMap(({ key, description }) => (description === undefined ? [] : { key, description }));
  const limitOf = (index: number, side: 1 | -1) =>
    describeLimit(plant.places[index]!, setpoints.placeMw[index]!, t, side);
  const side = kind === 'surplus' ? -1 : 1;
  if (at >= 0) {
    const own = { key: plant.places[at]!.key, description: limitOf(at, side > 0 ? -1 : 1) ?? 'cannot carry more' };
    return [own, ...all.filter(({ key }) => plant.placeOf.get(key) === at)];
  }
  const named = new Set(all.map(({ key }) => key));
  const isFull = plant.places.map(({ key }, index) => named.has(key) && limitOf(index, side) !== undefined);
  return all.filter(({ key }) => !isFull[plant.placeOf.get(key) ?? -1]);
}

async function shortfallsOfPlant(
  caseFile: CaseFile,
  plant: ResolvedCase,
  shouldStop: ShouldStop,
): Promise<Shortfall[]> {
  const { clashes } = await endWithinReach(caseFile, true, shouldStop);
  if (clashes.length === 0) clashes.push(...partsOf('explanation').flatMap((part) => part.clashes?.(plant) ?? []));
  if (clashes.length > 0) return clashes.map((clash) => toShortfall(caseFile, clash));

  const { programme, model, slack } = modelLeastShortfall(plant);
  const closest = await new ProgrammeSolver(programme, { shouldStop }).solve({ maxNodes: MAX_NODES });
  if (closest.status !== 'solved') return [];
  const { values } = closest.solution;
  const setpoints = readSetpoints(model, values);
  const describe = (at: number, kind: Lack, period: number, missMw: number): Shortfall => {
    const amountMw = Number(missMw.toPrecision(9));
    const limits = limitsAt(plant, setpoints, at, kind, period);
    const causes = limits.slice(0, MAX_LIMITS.inMessage).map(({ key, description }) => `"${key}" ${description}`);
    if (limits.length > causes.length) causes.push(`${limits.length - causes.length} more assets are at their limits`);
    const message = `${[headline(plant, at, kind, period, amountMw, describePeriod(caseFile, period)), ...causes].join('; ')}.`;
    const start = periodStartIso(caseFile, period);
    const where = at >= 0 && { place: plant.places[at]!.key };
    return { kind, period, start, amountMw, ...where, limits: limits.slice(0, MAX_LIMITS.listed), message };
  };
  return eachPeriod(plant, (period) =>
    slack.flatMap((columns, index) =>
      LACKS.flatMap((kind) => {
        const missMw = values[columns[period]![kind] ?? -1] ?? 0;
        return missMw > NOTICEABLE_MW ? describe(index - 1, kind, period, missMw) : [];
      }),
    ),
  ).flat();
}

/** Where, by how much and why a case cannot be met. Empty when the time ran out first. */
export async function findShortfalls(
  caseFile: CaseFile,
  plant: ResolvedCase,
  shouldStop: ShouldStop,
): Promise<Shortfall[]> {
  const unheld = await unheldAwards(caseFile, plant, shouldStop);
  if (unheld.length > 0) return unheld;
  return shortfallsOfPlant({ ...caseFile, reserveProducts: [] }, { ...plant, reserveProducts: [] }, shouldStop);
}

/** For a case that a solver has called infeasible. Finding by how much is a second, independent proof. */
export async function explainInfeasible(caseFile: CaseFile, plant: ResolvedCase, shouldStop: ShouldStop) {
  const shortfalls = await findShortfalls(caseFile, plant, shouldStop);
  if (shortfalls.length > 0) return { provenInfeasible: true, converged: true, shortfalls };
  return shouldStop()
    ? { provenInfeasible: true, converged: true, remark: 'There was no time left to find out where it falls short.' }
    : {
        provenInfeasible: false,
        converged: false,
        remark: 'The case is on the very edge of its limits; ease one a little.',
      };
}
