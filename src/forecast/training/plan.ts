import type { ForecastSettings } from '../settings.js';
import { clamp } from '../statistics.js';
import type { Reach } from './folds.js';

export interface Plan {
  units: number;
  ensembleSize: number;
  epochs: number;
  learningRate: number;
  weightDecay: number;
  windowSteps: number;
  batchWindows: number;
  batchesPerEpoch: number;
}

const E = (name: string, value: number) => Number(process.env[name] ?? value);

/** Fills in the settings left open, from the number of periods to learn from. */
export function planTraining(settings: ForecastSettings, periods: number, { horizon }: Reach): Plan {
  const large = periods > 50_000;
  const windowSteps = clamp(4 * Math.ceil((horizon + 8) / 4), 12, E('T', 32));
  const batchWindows = E('B', 16);
  const batchesPerEpoch = clamp(Math.ceil(periods / (windowSteps * batchWindows)), 4, 400);
  return {
    units: settings.units ?? (large ? 32 : 16),
    ensembleSize: settings.ensembleSize ?? 4,
    epochs: settings.epochs ?? (large ? 8 : 20),
    learningRate: settings.learningRate ?? E('LR', 0.005),
    weightDecay: E('WD', 0.1),
    windowSteps,
    batchWindows,
    batchesPerEpoch,
  };
}
