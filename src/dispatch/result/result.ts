import type { CostCategory } from './names.js';
import type { UncertaintyResult } from './uncertainty.js';
import type { ReserveResult } from './reserve.js';
import type { Schedule } from './schedule.js';

export const DISPATCH_METHODS = ['pbil', 'pbil-classic', 'ga', 'pso', 'gwo', 'exact'] as const;
export type DispatchMethod = (typeof DISPATCH_METHODS)[number];

/** The largest proven gap of a result that is called OPTIMAL. */
export const OPTIMAL_GAP_PERCENT = 0.01;

/** In the case's currency; income is negative. `cash` and `penalties` add up to the total cost. */
export interface CostBreakdown {
  cash: number;
  penalties: number;
  byCategory: Record<CostCategory, number>;
  byAsset: { key: string; cash: number; penalties: number }[];
}

export interface CurtailmentTotals {
  availableMwh: number;
  curtailedMwh: number;
  /** Curtailed over available energy, from 0 to 1; 0 when none was available. */
  rate: number;
  /** Curtailed while the plant's link was at its capacity or ramp limit, or out. */
  linkFullMwh: number;
  /** Curtailed while the plant's site was at its export limit. */
  siteFullMwh: number;
  /** Curtailed although more could have been delivered. */
  noUseMwh: number;
}

export interface PlantCurtailment extends CurtailmentTotals {
  key: string;
  kind: 'wind' | 'pv';
  /** The key of the site or link that it stands behind. */
  place: string | null;
  curtailedMw: number[];
  /** The parts of `curtailedMw` that are due to that link, or to that site. */
  linkFullMw: number[];
  siteFullMw: number[];
}

export interface Curtailment {
  total: CurtailmentTotals;
  wind: CurtailmentTotals;
  pv: CurtailmentTotals;
  plants: PlantCurtailment[];
}

export interface LinkFlows {
  key: string;
  /** 0 in an outage. */
  capacityMw: number[];
  sentMw: number[];
  deliveredMw: number[];
  lossesMwh: number;
}

export interface LinkValue {
  /** What capacity is worth over the horizon at the margin, in currency per MW; null where prices are null. */
  valuePerMw: number | null;
  /** What a whole further MW would have saved, found by solving again; null also where the case is too large for it. */
  savingOfOneMoreMw: number | null;
}

export type LinkResult = LinkFlows & LinkValue;

/** A site or an HVDC link. Export is towards the plant, and powers are measured at the end of its assets. */
export interface PlaceFlow {
  key: string;
  kind: 'site' | 'link';
  /** The keys of the assets behind it. */
  assets: string[];
  /** 0 in an outage. */
  importLimitMw: number[];
  exportLimitMw: number[];
  /** What its assets make less what they take. */
  flowMw: number[];
  /** The plant receives the flow less this. */
  lossMw: number[];
}

/** Each is null where the plant's marginal prices are. */
export interface PlacePrices {
  /** Currency per MWh of further demand behind it. Null in a period in which that can neither rise nor fall. */
  marginalPrices: (number | null)[] | null;
  /** What one more MW of that limit in each period is worth at the margin, in currency per MW. */
  importValuePerMw: number[] | null;
  exportValuePerMw: number[] | null;
}

export type PlaceResult = PlaceFlow & PlacePrices;

export interface Emissions {
  totalTonnes: number;
  byAsset: { key: string; tonnes: number }[];
}

/** The best cost known after an iteration; only iterations that improved it, and the last, need be listed. */
export interface ConvergencePoint {
  iteration: number;
  bestCost: number;
}

/** `converged`: the gap closed or the search settled. `iterationLimit`: the method's own budget was used. */
export type StopReason = 'converged' | 'iterationLimit' | 'timeLimit' | 'cancelled';

export interface Shortfall {
  /** `supply`: power short; `surplus`: power with nowhere to go; `reserve`: reserve short; `asset`: its own limits clash. */
  kind: 'supply' | 'surplus' | 'reserve' | 'asset';
  /** Counted from 0. */
  period: number;
  start: string;
  amountMw: number;
  /** The key of the site or link behind which it arises, if it does. */
  place?: string;
  /** The limits that stand in the way. */
  limits: { key: string; description: string }[];
  message: string;
}

interface ResultBase {
  method: DispatchMethod;
  seed: number;
  engineVersion: string;
  currency: string;
  /** The only field that differs when a run is repeated or replayed. */
  solveMs: number;
  /** Generations of a search; for the exact method, programmes solved. */
  iterations: number;
  /** Schedules costed by a search method; 0 for the exact one. */
  evaluations: number;
  /** `converged`, `iterationLimit` (the method's own budget), `timeLimit` or `cancelled`. */
  stoppedBy: StopReason;
  /** Pass it to `solveCase` as `replay` to get this result again, whatever the speed of the machine. */
  replay: ReplayPoint;
  warnings: string[];
}

/** The checks of the clock, by their count, at which a stage of the solve was cut short; empty when none was. */
export interface ReplayPoint {
  stoppedAtChecks: number[];
  stoppedBy: 'timeLimit' | 'cancelled' | null;
}

export interface SolvedResult extends ResultBase {
  status: 'OPTIMAL' | 'FEASIBLE';
  /** The objective, penalties included, as the verifier computed it. */
  totalCost: number;
  /** Proven: no schedule is cheaper. */
  lowerBound: number;
  /** `totalCost` less `lowerBound`, in currency. */
  gap: number;
  /** Of the total cost's magnitude; null when that is zero and the gap is not. */
  gapPercent: number | null;
  /** By asset key. */
  schedule: Schedule;
  costs: CostBreakdown;
  curtailment: Curtailment;
  links: LinkResult[];
  /** Links, then sites. */
  places: PlaceResult[];
  /** Of the units that state a rate. */
  emissions: Emissions;
  /** Only for a case with reserve products: what each earns from offers and from awards. */
  reserves?: ReserveResult[];
  /** Currency per MWh of further demand in each period; null when they could not be found in time. */
  marginalPrices: number[] | null;
  convergence: ConvergencePoint[];
  /** Only for a case with trajectories. */
  uncertainty?: UncertaintyResult;
  /** Only for a case with `bidding`: the MW bought at each price point, [period][point]. Selling is negative. */
  bids?: number[][];
}

export interface UnsolvedResult extends ResultBase {
  /** `INFEASIBLE` is proven. `NO_SCHEDULE_FOUND` only says that this run found none. */
  status: 'INFEASIBLE' | 'NO_SCHEDULE_FOUND';
  explanation: string;
  shortfalls: Shortfall[];
}

export type DispatchResult = SolvedResult | UnsolvedResult;

export function hasSchedule(result: DispatchResult): result is SolvedResult {
  return result.status === 'OPTIMAL' || result.status === 'FEASIBLE';
}

export interface DispatchProgress {
  /** From 0 to 1. */
  fraction: number;
  stage: string;
  bestCost?: number;
}
