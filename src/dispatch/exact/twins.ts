import type { Programme, SelfPlanner, StateChain } from '../parts/programme.js';
import type { BestKnown } from './best-known.js';
import { branchAndCut } from './branch.js';
import { spreadTangents } from './convex/tangents.js';
import { restrict } from './restrict.js';
import { completeStates } from './rounding.js';
import { fixStates } from './states.js';

/** Counting pays where it at least halves the units, and leaves no more states than this. */
const MAX_STATES = 600;
const MAX_NODES = 300;
const TANGENTS = 8;

/** Committed units with the same costs, bounds and minimum times. */
function twinsOf({ planners, cost, lower, upper }: Programme): SelfPlanner[][] {
  const groups = new Map<string, SelfPlanner[]>();
  for (const planner of planners) {
    const { states, columns } = planner;
    if (!states) continue;
    const traits = [cost, lower, upper].map((of) => columns.reduce((sum, j, k) => sum + of[j]! * Math.sqrt(k + 2), 0));
    const key = [states.initiallyOn, states.minUpPeriods, states.minDownPeriods, ...traits].join();
    groups.set(key, [...(groups.get(key) ?? []), planner]);
  }
  return [...groups.values()];
}

/** Shares out starts and stops: the longest on stop first, and of those that may start, the warmest. */
function shareOut(chains: StateChain[], countOf: (column: number) => number): [StateChain, number[]][] {
  const { start, stop, initiallyOn, minDownPeriods } = chains[0]!;
  const units = chains.map((chain) => ({
    chain,
    isOn: initiallyOn,
    since: -start.length - minDownPeriods,
    on: [] as number[],
  }));
  start.forEach((column, t) => {
    units.sort((a, b) => a.since - b.since);
    const stopping = units.filter(({ isOn }) => isOn).slice(0, countOf(stop[t]!));
    const rested = units.filter(({ isOn, since }) => !isOn && t - since >= minDownPeriods).reverse();
    for (const unit of [...stopping, ...rested.slice(0, countOf(column))]) [unit.isOn, unit.since] = [!unit.isOn, t];
    for (const { on, isOn } of units) on.push(Number(isOn));
  });
  return units.map(({ chain, on }) => [chain, on]);
}

/**
 * Branches on how many of each set of twins run, which spares trying them in every order. Sums hide ramps and cold starts in
 * part, so this only proposes states, and proves nothing.
 */
export async function countTwins(known: BestKnown): Promise<void> {
  const { programme: whole, options } = known;
  const groups = known.mix ? twinsOf(whole) : [];
  const periods = whole.states[0]?.on.length ?? 0;
  if (groups.length === 0 || 2 * groups.length > whole.states.length || groups.length * periods > MAX_STATES) return;
  const isFree = new Uint8Array(whole.columnCount).fill(1);
  for (const { columns } of groups.flatMap((group) => group.slice(1))) for (const j of columns) isFree[j] = 0;
  const { programme, columns, rows } = restrict(whole, whole, isFree, new Float64Array(whole.columnCount));
  const [columnOf, rowOf] = [columns, rows].map((sources) => new Map(sources.map((source, k) => [source, k])));

  // A committed unit's tangents hold for a sum of such units as they stand.
  const committed = programme.squares.filter(({ on }) => on !== undefined);
  for (const cut of committed.flatMap((square) => spreadTangents(square, programme, TANGENTS)))
    programme.addRow(0, 0, cut, Infinity);
  programme.squares.splice(0, Infinity, ...programme.squares.filter(({ on }) => on === undefined));
  for (const { 0: first, length } of groups) {
    for (const j of first!.columns)
      for (const side of [programme.lower, programme.upper]) side[columnOf!.get(j)!]! *= length;
    for (const [from, to] of first!.rows) {
      for (let row = from; row < to; row++)
        for (const side of [programme.rowLower, programme.rowUpper]) side[rowOf!.get(row)!]! *= length;
    }
    programme.integers.push(...first!.states!.start.map((j) => columnOf!.get(j)!));
  }

  known.beginIteration('counting identical units');
  const outcome = await branchAndCut(programme, {
    ...{ pairs: [], points: [], incumbent: undefined, relativeGap: 2e-5, maxNodes: MAX_NODES },
    shouldStop: options.shouldWindUp ?? options.shouldStop,
  });
  const values = outcome.status === 'infeasible' ? undefined : outcome.values;
  if (!values) return;
  const countOf = (column: number) => Math.round(values[columnOf!.get(column)!]!);
  const patterns = new Map(
    groups.flatMap((group) =>
      shareOut(
        group.map(({ states }) => states!),
        countOf,
      ),
    ),
  );
  const isAllowed = ([{ on }, states]: [StateChain, number[]]) =>
    on.every((j, t) => states[t]! >= whole.lower[j]! && states[t]! <= whole.upper[j]!);
  if ([...patterns].every(isAllowed))
    await completeStates(
      known,
      fixStates(whole, (chain) => patterns.get(chain)!),
    );
}
