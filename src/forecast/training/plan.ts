import { clamp } from '../../core/numbers.js';
import type { ForecastSettings } from '../data/settings.js';
import type { Reach } from './folds.js';
import type { TrainingSet } from './training-set.js';

export interface Plan {
  units: number;
  ensembleSize: number;
  epochs: number;
  learningRate: number;
  windowSteps: number;
  batchWindows: number;
  batchesPerEpoch: number;
}

/** Weather must be turned into output, which takes more learning than correcting a vendor or last week's load. */
const EFFORT = {
  withWeather: { units: 32, updatesEach: 450, updatesInAll: 9500 },
  // Prices have wider rows, and share the forecast with the linear expert.
  prices: { units: 32, updatesEach: 450, updatesInAll: 3600 },
  without: { units: 16, updatesEach: 250, updatesInAll: 1900 },
};

const USUAL_EPOCHS = 12;
const MAX_EPOCHS = 30;
const MAX_UPDATES_EACH = 1800;
const BATCH_PERIODS = 512;
/** Periods before a forecast that its window also reads. */
const CONTEXT_STEPS = 8;

/** Fills in the settings left open. The work is bounded, however long the history. */
export function planTraining(settings: ForecastSettings, set: TrainingSet, { horizon }: Reach): Plan {
  const needsWeather = set.states.some(({ target }) => !target.hasVendorForecast);
  const withInputs = set.states.every(({ target }) => target.kind === 'PRICE') ? EFFORT.prices : EFFORT.withWeather;
  const effort = needsWeather && set.knownAhead.length > 0 ? withInputs : EFFORT.without;
  const periods = set.usable.reduce((count, usable) => usable.reduce((sum, flag) => sum + flag, count), 0);
  const windowSteps = clamp(4 * Math.ceil((horizon + CONTEXT_STEPS) / 4), 12, 32);
  const batchesPerEpoch = clamp(Math.ceil(periods / BATCH_PERIODS), 2, 400);
  const updates = clamp(USUAL_EPOCHS * batchesPerEpoch, effort.updatesEach, MAX_UPDATES_EACH);
  const epochs = Math.min(MAX_EPOCHS, Math.round(updates / batchesPerEpoch));
  return {
    units: settings.units ?? effort.units,
    ensembleSize: settings.ensembleSize ?? clamp(Math.floor(effort.updatesInAll / (epochs * batchesPerEpoch)), 3, 6),
    epochs: settings.epochs ?? epochs,
    learningRate: settings.learningRate ?? 0.008,
    windowSteps,
    batchWindows: Math.floor(BATCH_PERIODS / windowSteps),
    batchesPerEpoch,
  };
}
