import { clamp } from '../../core/numbers.js';
import type { Horizon } from './horizon.js';

/** A plan meeting reality. Of `actual`, only the period in play may be read, and outages, which are planned. */
export interface Day<Plant, Setpoints> {
  actual: Horizon & Plant;
  /** What the plant has done so far. */
  played: Setpoints;
  /** The period of the day at which the plan begins, and with it `forecast` and `planned`. */
  firstPeriod: number;
  /** The numbers that the plan was made for. */
  forecast: Horizon & Plant;
  planned: Setpoints;
}

/** Less than this is rounding. It is half the tolerance of the verifier. */
export const ROUNDING_MW = 5e-7;

/** 1 asks for more supply, −1 for less. */
export type Direction = 1 | -1;

export const BALANCING_RULES = ['GRID_FIRST', 'LEAST_COST'] as const;
export type BalancingRule = (typeof BALANCING_RULES)[number];

/** Something that can move in the wanted direction within one period. */
export interface Offer {
  /** The cost of one more MWh of supply from it, which is also what one less saves. */
  price: number;
  /** When it may go before the grid, given that it is no dearer. */
  beforeGrid: 'isGrid' | 'always' | 'LEAST_COST' | 'never';
  /** Its turn after the grid: output first, then storage, and last what interrupts or curtails. */
  turn: 1 | 2 | 3;
  /** Moves by at most `mw` of delivered power, and says by how much. */
  take(mw: number): number;
}

/** Assets of one kind that stand in one place, during one period. */
export interface Group {
  /** Of one of them, which tells the place. */
  key?: string;
  suppliedMw: number;
  offers(direction: Direction): Offer[];
  /** Writes the period down. */
  commit(): void;
}

export interface Player {
  /** `started` are those of `standby` that are to run. */
  group(period: number, started: readonly number[]): Group | Group[];
  /** Assets that are off and could be started against a shortage, the cheapest first. */
  standby?(period: number): number[];
}

/** A power that may move within a range. */
export class Lever {
  mw: number;

  constructor(
    wantedMw: number,
    readonly minMw: number,
    readonly maxMw: number,
  ) {
    this.mw = this.within(wantedMw);
  }

  within(mw: number): number {
    return clamp(mw, Math.min(this.minMw, this.maxMw), this.maxMw);
  }

  roomMw(direction: Direction): number {
    return Math.max(0, direction > 0 ? this.maxMw - this.mw : this.mw - this.minMw);
  }

  move(direction: Direction, atMostMw: number): number {
    const movedMw = Math.max(0, Math.min(atMostMw, this.roomMw(direction)));
    this.mw = this.within(this.mw + direction * movedMw);
    return movedMw;
  }
}

export function totalMw(levers: readonly Lever[]): number {
  return levers.reduce((sum, lever) => sum + lever.mw, 0);
}

export function largestSize(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
