import type { Carry, Explanation, Model, Physics, Reach, Settlement } from '../parts/behaviour.js';
import type { Horizon } from '../parts/horizon.js';
import { gasExplanation } from './gas/explain.js';
import { gasModel } from './gas/model.js';
import { gasCarry, gasPhysics } from './gas/physics.js';
import { measureEmissions } from './gas/result.js';
import { gasSearch } from './gas/search.js';
import { gasSettlement } from './gas/settlement.js';
import { gridExplanation } from './grid/explain.js';
import { gridModel } from './grid/model.js';
import { gridCarry, gridPhysics } from './grid/physics.js';
import { gridSearch } from './grid/search.js';
import { gridSettlement } from './grid/settlement.js';
import { interruptibleExplanation } from './interruptible/explain.js';
import { interruptibleModel } from './interruptible/model.js';
import { interruptibleCarry, interruptiblePhysics } from './interruptible/physics.js';
import { interruptibleSearch } from './interruptible/search.js';
import { interruptibleSettlement } from './interruptible/settlement.js';
import type { AssetSlot } from './kinds.js';
import { loadPhysics } from './load/physics.js';
import { loadSettlement } from './load/settlement.js';
import { placeExplanation } from './place/explain.js';
import { placeModel } from './place/model.js';
import { linkCarry, placePhysics } from './place/physics.js';
import { measurePlaces } from './place/result.js';
import { placeSearch } from './place/search.js';
import { placeSettlement } from './place/settlement.js';
import { renewableExplanation } from './renewable/explain.js';
import { renewableModel } from './renewable/model.js';
import { renewablePhysics } from './renewable/physics.js';
import { measureCurtailment } from './renewable/result.js';
import { renewableSearch } from './renewable/search.js';
import { renewableSettlement } from './renewable/settlement.js';
import { reserveExplanation } from './reserve/explain.js';
import { reserveModel } from './reserve/model.js';
import { reserveCarry, reservePhysics } from './reserve/physics.js';
import { measureReserves } from './reserve/result.js';
import { reserveSearch } from './reserve/search.js';
import { reserveSettlement } from './reserve/settlement.js';
import { shiftableExplanation } from './shiftable/explain.js';
import { shiftableModel } from './shiftable/model.js';
import { shiftableCarry, shiftablePhysics } from './shiftable/physics.js';
import { shiftableReach } from './shiftable/reach.js';
import { shiftableSearch } from './shiftable/search.js';
import { shiftableSettlement } from './shiftable/settlement.js';
import { storageExplanation } from './storage/explain.js';
import { storageModel } from './storage/model.js';
import { storageCarry, storagePhysics } from './storage/physics.js';
import { storageReach } from './storage/reach.js';
import { storageSearch } from './storage/search.js';
import { storageSettlement } from './storage/settlement.js';

/** Every part must be named; null says that the kind has none. */
interface Behaviour {
  physics: Physics<object, object, object>;
  carry: Carry<object, object> | null;
  model: Model<object, object, object, object> | null;
  explanation: Explanation<object, object, object> | null;
  reach: Record<keyof Reach<never, never, never, never>, unknown> | null;
  /** Null for a kind that decides nothing itself. */
  search: Record<'priceCeiling' | 'bidder', unknown> | null;
  /** Its figures in a result. */
  measure: ((plant: never, setpoints: never) => object) | null;
  settlement: Partial<Record<keyof Settlement<never, never, never>, unknown>>;
}

const renewables = {
  physics: renewablePhysics,
  carry: null,
  model: renewableModel,
  explanation: renewableExplanation,
  reach: null,
  measure: measureCurtailment,
  search: renewableSearch,
  settlement: renewableSettlement,
};

const places = {
  physics: placePhysics,
  carry: null,
  model: placeModel,
  explanation: placeExplanation,
  reach: null,
  measure: measurePlaces,
  search: placeSearch,
  settlement: placeSettlement,
};

/** What each declared kind does in the engine. A kind comes after those whose columns it builds on. */
export const REGISTRY = {
  grid: {
    physics: gridPhysics,
    carry: gridCarry,
    model: gridModel,
    explanation: gridExplanation,
    reach: null,
    measure: null,
    search: gridSearch,
    settlement: gridSettlement,
  },
  loads: {
    physics: loadPhysics,
    carry: null,
    model: null,
    explanation: null,
    reach: null,
    measure: null,
    search: null,
    settlement: loadSettlement,
  },
  gasUnits: {
    physics: gasPhysics,
    carry: gasCarry,
    model: gasModel,
    explanation: gasExplanation,
    reach: null,
    measure: measureEmissions,
    search: gasSearch,
    settlement: gasSettlement,
  },
  windFarms: renewables,
  pvPlants: renewables,
  hvdcLinks: { ...places, carry: linkCarry },
  storageUnits: {
    physics: storagePhysics,
    carry: storageCarry,
    model: storageModel,
    explanation: storageExplanation,
    reach: storageReach,
    measure: null,
    search: storageSearch,
    settlement: storageSettlement,
  },
  interruptibleLoads: {
    physics: interruptiblePhysics,
    carry: interruptibleCarry,
    model: interruptibleModel,
    explanation: interruptibleExplanation,
    reach: null,
    measure: null,
    search: interruptibleSearch,
    settlement: interruptibleSettlement,
  },
  shiftableLoads: {
    physics: shiftablePhysics,
    carry: shiftableCarry,
    model: shiftableModel,
    explanation: shiftableExplanation,
    reach: shiftableReach,
    measure: null,
    search: shiftableSearch,
    settlement: shiftableSettlement,
  },
  sites: places,
  reserveProducts: {
    physics: reservePhysics,
    carry: reserveCarry,
    model: reserveModel,
    explanation: reserveExplanation,
    reach: null,
    measure: measureReserves,
    search: reserveSearch,
    settlement: reserveSettlement,
  },
} satisfies Record<AssetSlot, Behaviour>;

type Registered = (typeof REGISTRY)[AssetSlot];
export type PartOf<Name extends keyof Behaviour> = NonNullable<Registered[Name]>;

/** That part of every kind that has one; once, where kinds share it. */
export function partsOf<Name extends keyof Behaviour>(name: Name): PartOf<Name>[] {
  return [...new Set(Object.values(REGISTRY).map((behaviour) => behaviour[name]))].filter(
    (part): part is PartOf<Name> => part !== null,
  );
}

/** The type that has the fields of every member of a union. */
export type Joined<Slice> = (Slice extends unknown ? (slice: Slice) => void : never) extends (all: infer All) => void
  ? All
  : never;

export function join<Slice extends object>(slices: Slice[]): Joined<Slice> {
  return Object.assign({}, ...slices) as Joined<Slice>;
}

/**
 * A case as solvers want it: one array entry a period, ramps per period, minimum times in periods, and outages, fuel
 * and carbon folded in. Prices and costs are still per MWh or per hour. "No limit" is Infinity.
 */
export type ResolvedCase = Horizon & Joined<ReturnType<PartOf<'physics'>['resolve']>>;

/** A solver's decisions, indexed [asset][period] in the order of the resolved case. */
export type Setpoints = Joined<ReturnType<PartOf<'physics'>['fromSchedule']>>;

export type PlantColumns = Joined<ReturnType<PartOf<'model'>['add']>>;
