import type { Horizon } from './horizon.js';
import type { ModelContext } from './model-context.js';
import type { Day } from './play.js';
import { Expression, term } from './programme.js';

/** Reserve that is sold goes up (1: more supply) or down (−1). */
export const SIDES = [1, -1] as const;
export type Side = (typeof SIDES)[number];

/** How far an asset could move one way in one period, beyond its plan. */
export interface Room {
  mw: Expression;
  /** What `mw` can be at most. */
  atMostMw: number;
  /** What a store could deliver or take in, at its terminals, at each end of the period. */
  mwh?: Expression[];
}

/** An asset that can hold a share of a reserve product. */
export interface Provider {
  key: string;
  /** Undefined where it can hold nothing. */
  room(side: Side, period: number): Room | undefined;
}

/** The grid connection or a place, through which reserve must fit when it is called. */
export interface Passage {
  key: string;
  /** The keys of the assets behind it; undefined for all. */
  behind?: ReadonlySet<string>;
  roomMw(side: Side, period: number): Expression;
  /** Is told of each row that this room bounds from above. */
  onRow?(side: Side, period: number, row: number): void;
}

export interface Holders {
  providers?: Provider[];
  passages?: Passage[];
}

/** What is sold of an asset, or through a passage, in one period. The energies are what it must be able to sustain. */
export type Sold = Record<'upMw' | 'downMw' | 'upMwh' | 'downMwh', number>;

/** By period of the day: the range of its supply that spends nothing that is sold. */
export type KeptRange = (period: number) => [lowMw: number, highMw: number];

/** What a kind leaves free for reserve: in a programme's columns, in a schedule that is made, and as a day is played. */
export interface Headroom<Plant, Columns, Setpoints> {
  inModel(context: ModelContext<Plant>, columns: Columns): Holders;
  inSchedule(plant: Horizon & Plant, setpoints: Setpoints): Holders;
  /** `soldOf` takes the keys of providers, or undefined for all. It gives nothing where they hold none all day. */
  inPlay(day: Day<Plant, Setpoints>, soldOf: (keys?: string[]) => Sold[] | undefined): [key: string, KeptRange][];
}

export function constant(value: number): Expression {
  return Object.assign(new Expression(), { constant: value });
}

/** The column as an expression; 0 without one. */
export const columnOr0 = (column: number | undefined) => (column === undefined ? constant(0) : term(column));

/** How far `value` lies from `limit`, which bounds it above (`side` 1) or below (−1). */
export function roomTo(limit: number | Expression, value: Expression, side: Side): Expression {
  const bound = typeof limit === 'number' ? constant(limit) : limit;
  return new Expression().addExpression(bound, side).addExpression(value, -side);
}
