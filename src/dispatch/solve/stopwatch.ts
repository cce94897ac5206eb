import type { ShouldStop } from '../exact/convex/solution.js';
import type { ReplayPoint } from '../result/result.js';
import { DEFAULT_TIME_LIMIT_SECONDS } from './settings.js';
import type { SolveOptions } from './solve-options.js';

/**
 * The only way in which time reaches a solver. Solvers ask at points that depend on their work alone, so counting the
 * questions and noting those answered with "stop" is enough to repeat a run exactly on a faster or slower machine.
 */
export class Stopwatch {
  readonly replay: ReplayPoint = { stoppedAtChecks: [], stoppedBy: null };
  private readonly nowMs: () => number;
  private readonly startMs: number;
  private checks = 0;

  constructor(private readonly options: SolveOptions) {
    this.nowMs = options.nowMs ?? (() => performance.now());
    this.startMs = this.nowMs();
  }

  get elapsedMs(): number {
    return this.nowMs() - this.startMs;
  }

  get shareOfLimitUsed(): number {
    return this.elapsedMs / (1000 * this.limitSeconds);
  }

  /** In real time, so unlimited for a replay and for a caller's own timer. */
  private readonly secondsLeft = (): number =>
    this.options.replay || this.options.nowMs ? Infinity : this.limitSeconds * (1 - this.shareOfLimitUsed) + 0.01;

  private get limitSeconds(): number {
    return this.options.timeLimitSeconds ?? DEFAULT_TIME_LIMIT_SECONDS;
  }

  /** A `shouldStop` for a stage that may run until this share of the time limit is used. Once true it stays true. */
  until(shareOfLimit: number): ShouldStop {
    let stopped = false;
    const shouldStop = () => {
      if (stopped) return true;
      this.checks++;
      const reason = this.reasonToStop(shareOfLimit);
      if (!reason) return false;
      this.replay.stoppedAtChecks.push(this.checks);
      this.replay.stoppedBy = reason;
      return (stopped = true);
    };
    return Object.assign(shouldStop, { secondsLeft: this.secondsLeft });
  }

  private reasonToStop(shareOfLimit: number): ReplayPoint['stoppedBy'] {
    const { replay, shouldCancel } = this.options;
    if (this.replay.stoppedBy === 'cancelled' && !replay) return 'cancelled';
    if (shouldCancel?.()) return 'cancelled';
    if (replay) return replay.stoppedAtChecks.includes(this.checks) ? replay.stoppedBy : null;
    return this.shareOfLimitUsed >= shareOfLimit ? 'timeLimit' : null;
  }
}
