import type { DispatchMethod, DispatchProgress, ReplayPoint } from '../result/result.js';
import type { DispatchSettings } from './settings.js';

export interface SolveOptions {
  /** `pbil` by default. */
  method?: DispatchMethod;
  /** 1 by default. */
  seed?: number;
  /** After this long the best verified schedule so far is returned, with its gap. 60 by default. */
  timeLimitSeconds?: number;
  settings?: DispatchSettings;
  onProgress?: (progress: DispatchProgress) => void;
  /**
   * Polled many times a second; true ends the solve as the time limit would. Solving holds the thread, so an answer
   * from outside must come through shared memory or `onProgress`.
   */
  shouldCancel?: () => boolean;
  /** An earlier result's `replay`. The solve stops where that one did, and the time limit is ignored. */
  replay?: ReplayPoint;
  /** A monotonic timer in milliseconds; `performance.now` by default. */
  nowMs?: () => number;
}
