import type { ResolvedCase } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import type { DispatchMethod, DispatchProgress, Shortfall, SolvedResult } from '../result/result.js';
import type { DispatchSettings } from './settings.js';
import type { Stopwatch } from './stopwatch.js';
import type { Prices } from '../exact/prices.js';

/** One call of `solveCase`, as a method sees it. */
export interface SolveRun {
  caseFile: CaseFile;
  /** The case's own numbers, with no limit eased. */
  plant: ResolvedCase;
  method: DispatchMethod;
  seed: number;
  settings: DispatchSettings;
  stopwatch: Stopwatch;
  report: (progress: DispatchProgress) => void;
}

interface Effort {
  iterations: number;
  evaluations?: number;
  /** Whether the method had nothing left to gain, as opposed to having used its budget. */
  converged: boolean;
  warnings?: string[];
}

/** A method's answer, not yet verified. */
export interface FoundSchedule
  extends Effort, Pick<SolvedResult, 'schedule' | 'lowerBound' | 'convergence' | 'uncertainty' | 'bids'> {
  prices?: Prices;
  /** What the solvers' tolerances on cost were multiplied by. */
  costUnit: number;
}

export interface FoundNothing extends Effort {
  provenInfeasible: boolean;
  shortfalls?: Shortfall[];
  /** A sentence to follow the explanation. */
  remark?: string;
}

export type Finding = FoundSchedule | FoundNothing;
