import { clamp, total } from '../../core/numbers.js';
import { randomInteger, seededRandom, type Random } from '../../core/random.js';
import { Dimension, type Programme, type SelfPlanner } from '../parts/programme.js';
import type { BestKnown } from './best-known.js';
import { branchAndCut } from './branch.js';
import { solveConvex } from './convex/convex.js';
import { lagrangian } from './convex/duality.js';
import { copyBounds, costOf, toTheEnd } from './convex/solution.js';
import { negligibleCost } from './convex/units.js';
import { dive } from './directions.js';
import { restrict } from './restrict.js';
import { fixWhole } from './states.js';

/** How many states are set free. That grows while nothing is found, and shrinks where branching does not finish. */
const STATES = { first: 150, least: 40, growth: 1.2, decay: 0.85 };
const BRANCHING = { maxNodes: 250, maxPivots: 10_000 };
/** Regrets are blurred by a factor of up to this, for each unit anew. */
const BLUR = 15;
const MAX_TWINS = 3;
/** Beside the units whose states are free, others may change their output in up to so many periods in all. */
const HELPING_PERIODS = 600;
/** Of the other assets. */
const MAX_OTHER_COLUMNS = 12_000;
const WINDOW_SHARES = [0.25, 0.35, 0.5, 1];
/** Beyond this, planning takes too long, and the relaxation's own states stand in for regrets. */
const MAX_PLANNED_PERIODS = 700;
const MIN_WINDOW_PERIODS = 4;
/** A gain below this share of the gap counts as none. */
const SLIGHT_GAIN = 0.01;

interface Unit {
  planner: SelfPlanner;
  sizeMw: number;
  regrets: Float64Array[] | undefined;
  /** The same for units that the prices cannot tell apart. */
  likeness: number;
}

/** The first and the last period of the rows in which each column appears. */
function periodsOfColumns({ columnCount, rowStart, rowColumns, rowPeriod }: Programme) {
  const [first, last] = [new Int32Array(columnCount).fill(2 ** 30), new Int32Array(columnCount)];
  rowPeriod.forEach((period, row) => {
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      first[rowColumns[k]!] = Math.min(first[rowColumns[k]!]!, period);
      last[rowColumns[k]!] = Math.max(last[rowColumns[k]!]!, period);
    }
  });
  return { first, last };
}

/**
 * Improves the best solution by branching on a few states in a few periods, with the rest held. It frees the states whose
 * change the relaxation's prices speak least against.
 */
export class Neighbourhoods {
  /** Steps since the last gain. */
  failures = 0;
  /** Whether the last step was free to change every state, and found nothing. */
  areExhausted = false;
  private states = STATES.first;
  private readonly random: Random;
  private readonly units: Unit[];
  private readonly others: number[];
  private readonly periodsOf: { first: Int32Array; last: Int32Array };

  constructor(
    private readonly known: BestKnown,
    seed: number,
  ) {
    const { programme, relaxed } = known;
    const { planners } = programme;
    this.random = seededRandom(seed);
    this.periodsOf = periodsOfColumns(programme);
    const prices = relaxed!.rowDuals.slice(0, programme.rowCount);
    for (const { rows } of planners) for (const [from, to] of rows) prices.fill(0, from, to);
    const { costs } = lagrangian(programme, prices);
    const regretsOf = (planner: SelfPlanner, on: number[]) =>
      on.length <= MAX_PLANNED_PERIODS
        ? planner.regrets(costs, programme)
        : [0, 1].map((state) => Float64Array.from(on, (j) => 0.01 + Math.abs(state - relaxed!.values[j]!)));
    const likes = new Map<string, number>();
    this.units = planners.map((planner, index) => {
      const sizeMw = planner.output.reduce((most, column) => Math.max(most, programme.upper[column]!), 1e-9);
      const regrets = planner.states && regretsOf(planner, planner.states.on);
      const traits = [
        sizeMw,
        ...(regrets ?? []).map((each) => total(each.filter(Number.isFinite)).toPrecision(5)),
      ].join();
      if (!likes.has(traits)) likes.set(traits, index);
      return { planner, sizeMw, regrets, likeness: likes.get(traits)! };
    });
    const isPlanned = new Uint8Array(programme.columnCount);
    for (const { columns } of planners) for (const column of columns) isPlanned[column] = 1;
    this.others = [...isPlanned.keys()].filter((column) => !isPlanned[column]);
  }

  /** Undefined where there is nothing to improve, or no window is small enough. */
  static of(known: BestKnown, seed: number): Neighbourhoods | undefined {
    const { best, relaxed, programme } = known;
    const committed = programme.planners.filter(({ states }) => states).length;
    if (!best || !relaxed || committed === 0 || committed !== programme.states.length) return undefined;
    const made = new Neighbourhoods(known, seed);
    return made.longestWindow >= MIN_WINDOW_PERIODS ? made : undefined;
  }

  /** Whether the next step would be about as much work as branching on everything. */
  get areAll(): boolean {
    return this.states >= 0.9 * this.known.programme.states.length * this.periods;
  }

  private get periods(): number {
    return this.units[0]!.planner.output.length;
  }

  private get longestWindow(): number {
    return Math.floor((this.periods * MAX_OTHER_COLUMNS) / (this.others.length || 1));
  }

  /** Tries one neighbourhood, and returns how many columns it had. */
  async step(): Promise<number> {
    const { known } = this;
    const { programme, options } = known;
    const { bounds: held, solution: before } = known.best!;
    known.beginIteration('improving states');
    const bounds = copyBounds(programme);
    for (const column of programme.pairs.flat()) bounds.upper[column] = held.upper[column]!;
    const { programme: part, columns } = restrict(programme, bounds, this.choose(before.values), before.values);
    const inPart = (values: Float64Array) => Float64Array.from(columns, (column) => values[column]!);
    const gap = before.cost - known.lowerBound;
    const outcome = await branchAndCut(part, {
      pairs: [],
      points: [inPart(before.values), inPart(known.relaxed!.values)],
      incumbent: inPart(before.values),
      relativeGap: (SLIGHT_GAIN * gap) / (Math.abs(before.cost) || 1),
      maxNodes: BRANCHING.maxNodes,
      maxPivots: BRANCHING.maxPivots,
      shouldStop: options.shouldWindUp ?? options.shouldStop,
    });
    const chosen = outcome.status === 'infeasible' ? undefined : outcome.values;
    if (chosen && part.integers.some((j) => Math.abs(chosen[j]! - before.values[columns[j]!]!) > 0.5)) {
      const values = before.values.slice();
      columns.forEach((column, j) => (values[column] = chosen[j]!));
      const whole = fixWhole(programme, values);
      for (const column of programme.pairs.flat()) whole.upper[column] = held.upper[column]!;
      const fixed = { lower: columns.map((j) => whole.lower[j]!), upper: columns.map((j) => whole.upper[j]!) };
      // Branching is exact neither in its limits nor in its squares.
      const found = await dive(part, (next) => solveConvex(part, next, toTheEnd(options.shouldStop)), fixed);
      if (found && found.solution.cost < before.cost - negligibleCost(programme)) {
        columns.forEach((column, j) => {
          values[column] = found.solution.values[j]!;
          whole.upper[column] = found.bounds.upper[j]!;
        });
        known.offer({ bounds: whole, solution: { ...before, values, cost: costOf(programme, values) }, isDraft: true });
      }
    }
    const hasGained = before.cost - known.best!.solution.cost > SLIGHT_GAIN * gap;
    this.failures = hasGained ? 0 : this.failures + 1;
    this.areExhausted = !hasGained && this.states >= programme.states.length * this.periods;
    const factor = outcome.status === 'cutShort' ? STATES.decay : hasGained ? 1 : STATES.growth;
    this.states = Math.max(STATES.least, factor * this.states);
    return part.columnCount;
  }

  /** Marks the columns that may change. */
  private choose(values: Float64Array): Uint8Array {
    const { random, periods, units } = this;
    const { programme } = this.known;
    const { first, last } = this.periodsOf;
    const isAll = this.states >= programme.states.length * periods;
    const share = isAll ? 1 : WINDOW_SHARES[randomInteger(random, 0, WINDOW_SHARES.length - 1)]!;
    const length = Math.min(
      periods,
      this.longestWindow,
      Math.max(2 * MIN_WINDOW_PERIODS, Math.round(share * Math.min(periods, this.states))),
    );
    const overhang = length >> 1;
    const from = clamp(randomInteger(random, -overhang, periods - length + overhang), 0, periods - length);
    const window = Array.from({ length }, (_, k) => from + k);
    const isInWindow = (column: number) => first[column]! >= from && first[column]! < from + length;

    const isFree = new Uint8Array(programme.columnCount);
    // By their regrets alone, small units would crowd out the large ones.
    const sizeWeight = random();
    // Of twins that also run alike, a few stand for all: more would only give branching the same choices again.
    const twins = new Map<string, number>();
    const mostTwins = isAll ? Infinity : randomInteger(random, 1, MAX_TWINS);
    const candidates = units.flatMap(({ planner, sizeMw, regrets, likeness }) => {
      const role = `${likeness} ${planner.states?.on.map((column) => values[column]).join('')}`;
      if (twins.set(role, (twins.get(role) ?? 0) + 1).get(role)! > mostTwins) return [];
      const scale = BLUR ** random() / sizeMw ** sizeWeight;
      return (regrets ? window : []).map((t) => {
        const column = planner.states!.on[t]!;
        return { column, regret: scale * regrets![1 - Math.round(values[column]!)]![t]! };
      });
    });
    const possible = candidates.filter(({ regret }) => regret < Infinity).sort((a, b) => a.regret - b.regret);
    for (const { column } of possible.slice(0, Math.round(this.states))) isFree[column] = 1;

    const isSwitched = ({ states }: SelfPlanner) => states?.on.some((column) => isFree[column]) ?? false;
    const movement = ({ output }: SelfPlanner) =>
      window.reduce((sum, t) => sum + Math.abs(values[output[t]!]! - values[output[t - 1] ?? output[t]!]!), 0);
    const helping = units
      .filter(({ planner }) => !isSwitched(planner) && window.some((t) => values[planner.output[t]!]! > 0))
      .map(({ planner }) => ({ planner, rank: (movement(planner) + 1e-9) * random() }))
      .sort((a, b) => b.rank - a.rank)
      .slice(0, Math.ceil(HELPING_PERIODS / length));
    for (const { planner } of [...units.filter(({ planner }) => isSwitched(planner)), ...helping]) {
      const { states, columns } = planner;
      const ofStates = new Set(states ? [...states.on, ...states.start, ...states.stop] : []);
      const mayRun = (t: number) => !states || isFree[states.on[t]!] || values[states.on[t]!]! > 0.5;
      const switches = isSwitched(planner);
      for (const column of columns) {
        if (programme.dimension[column] === Dimension.share) isFree[column] = Number(switches);
        else if (!ofStates.has(column) && isInWindow(column) && mayRun(first[column]!)) isFree[column] = 1;
      }
      states?.on.forEach((column, t) => {
        if (isFree[column] || isFree[states.on[t - 1] ?? column])
          isFree[states.start[t]!] = isFree[states.stop[t]!] = 1;
      });
    }
    for (const column of this.others) {
      const isLong = last[column]! - first[column]! > 1;
      isFree[column] = Number(isInWindow(column) || (isLong && first[column]! < from && last[column]! >= from));
    }
    for (const [a, b] of programme.pairs) isFree[a] = isFree[b] = isFree[a]! & isFree[b]!;
    return isFree;
  }
}
