import type { z } from 'zod';
import type { Curtailment, Shortfall } from '../result/result.js';
import type { Schedule } from '../result/schedule.js';
import type { TimeAxis } from './calendar.js';
import type { Horizon, Timeline } from './horizon.js';
import type { ModelContext } from './model-context.js';
import type { Placing } from './places.js';
import type { Day, Player } from './play.js';
import type { Expression, Programme } from './programme.js';

// What the engine asks of a kind. Each kind sees its own slice of the case, of the resolved plant, of the programme's
// columns and of a solver's setpoints; the registry joins the slices.

export interface Physics<Case, Plant, Setpoints> {
  resolve(caseFile: Case, timeline: Timeline): Plant;
  toSchedule(plant: Horizon & Plant, setpoints: Setpoints): Schedule;
  /** An asset that the schedule leaves out does nothing. */
  fromSchedule(plant: Horizon & Plant, schedule: Schedule): Setpoints;
}

/** What one asset takes from one period into the next. */
export interface Carry<Asset, State> {
  fields: { [Name in keyof State]-?: z.ZodOptional<z.ZodType<NonNullable<State[Name]>>> };
  initial(asset: Asset): State;
  /** As `period`, which is above 0, begins. */
  reached(asset: Asset, schedule: Schedule, period: number, caseFile: TimeAxis & Placing): State;
  /** The asset starting from that state. What the state leaves out stays. */
  resumed(asset: Asset, state: State, stepHours: number): Asset;
  /** Where the asset was changed after a plan left it in this state, and can no longer be in it: the nearest state. */
  fitted?(asset: Asset, state: State, stepHours: number): [state: State, warning: string] | undefined;
  /** Why a measured state cannot be. It gets a stored asset, so it may not read a profile's numbers. */
  fault?(asset: Asset, state: State): [field: string, message: string] | undefined;
}

export interface Model<Plant, Columns, Setpoints, Given = unknown> {
  /** `given` holds the caller's options, and the columns of the kinds that come earlier in the registry. */
  add(context: ModelContext<Plant>, given: Given): Columns;
  read(model: Columns & { plant: Horizon & Plant }, values: Float64Array): Setpoints;
}

export type Lack = Exclude<Shortfall['kind'], 'asset'>;

/** A limit of one asset that no schedule can keep. */
export interface Clash {
  key: string;
  period: number;
  amountMw: number;
  /** Where what is missing is an energy. */
  amountMwh?: number;
  description: string;
}

export interface Explanation<Case, Plant, Setpoints> {
  /** Why each asset can do no more against a lack, in the schedule that comes closest. */
  limits(
    plant: Horizon & Plant,
    setpoints: Setpoints,
    lack: Lack,
    period: number,
  ): { key: string; description: string | undefined }[];
  /** Limits that clash whatever the rest of the plant does. */
  clashes?(plant: Horizon & Plant): Clash[];
  /** Where a rule gives way to the state that the plant starts in. */
  warnings?(caseFile: Case, plant: Horizon & Plant): string[];
  /** Where a schedule that curtails does what its user may not expect. */
  curtailmentWarnings?(plant: Horizon & Plant, setpoints: Setpoints, curtailment: Curtailment): string[];
}

/** Adds columns that measure by how much a copy of the plant misses some limits, and returns their weighted sum. */
export type Miss<Plant, Columns> = (programme: Programme, model: Columns & { plant: Plant }) => Expression;

/** Has the whole plant, in copies changed so, come as close as it can; undefined if it has no schedule even then. */
export type LeastMiss<Plant, Columns, Setpoints> = (
  copies: Partial<Horizon & Plant>[],
  miss: Miss<Plant, Columns>,
  /** `mayLack` lets the balance miss, as little as it can; `thenCheapest` chooses among equal misses by cost. */
  options?: { thenCheapest?: boolean; mayLack?: boolean },
) => Promise<Setpoints[] | undefined>;

/** For a kind whose limits give way as far as the whole plant forces them to. */
export interface Reach<Case, Plant, Columns, Setpoints> {
  /** The limits that the assets' first state leaves in reach, for copies of a plant that share their commitment. */
  easeStart(copies: (Horizon & Plant)[], leastMiss: LeastMiss<Plant, Columns, Setpoints>): Promise<Plant[]>;
  /** The case with the ends that are in reach, and those that are not. `statedOnly` keeps a default end as it is. */
  easeEnd(
    caseFile: Case,
    plant: Horizon & Plant,
    leastMiss: LeastMiss<Plant, Columns, Setpoints>,
    statedOnly: boolean,
  ): Promise<{ eased: Case; clashes: Clash[] }>;
  endWarnings(original: Case, eased: Case): string[];
}

/** How a played day departs from the limits of a plan. */
export interface Departure<Case, Plant, Columns> {
  /** The case, and the plant where that is not enough, with limits that what was played keeps. */
  eased: Case;
  easePlant?: (plant: Horizon & Plant) => Plant;
  /** Energy that is missing at the end, its price, and the same choice for hindsight. */
  owed?: { mwh: number; cost: number; addCost: Miss<Plant, Columns> };
  warnings?: string[];
}

export interface Settlement<Case, Plant, Setpoints, Columns = unknown> {
  /** The actual case with the aims of the plan's, which a re-dispatch may have lowered. */
  aimsOf?(actual: Case, planned: Case): Case;
  follow?(day: Day<Plant, Setpoints>): Player;
  /** What one more MWh from the kind costs at most, which sets the price of failing. */
  dearestPrice?(plant: Plant): number;
  departure?(
    caseFile: Case,
    actual: Horizon & Plant,
    played: Setpoints,
    dearestPrice: number,
    unservedPrice: number,
  ): Departure<Case, Plant, Columns>;
}
