import { setImmediate } from 'node:timers/promises';
import { clamp } from '../../core/numbers.js';
import { userError } from '../../core/errors.js';
import { Adam } from '../models/adam.js';
import { initialWeights } from '../models/architecture.js';
import type { Network } from '../models/network.js';
import { FITTED_LEVELS, logit } from '../models/quantiles.js';
import type { Random } from '../../core/random.js';
import { indices, summarize } from '../data/statistics.js';
import type { EpochLoss } from './types.js';
import type { Plan } from './plan.js';
import type { Sampler } from './sampler.js';

export type Batches = Pick<Sampler, 'periods' | 'drawBatch'>;

const WEIGHT_DECAY = 0.2;
const WARM_UP_SHARE = 0.05;
const MAX_VALIDATION_BATCHES = 12;
/** The quantiles of a logistic distribution with a deviation of one half. */
const FIRST_GUESS = FITTED_LEVELS.map((level) => (logit(level) * Math.sqrt(3)) / Math.PI / 2);

/** Rises briefly, then falls in a line to zero. */
function rateShare(progress: number): number {
  return Math.min(progress / WARM_UP_SHARE, (1 - progress) / (1 - WARM_UP_SHARE));
}

export async function fitNetwork(
  network: Network,
  samplers: { training: Batches; validation: Batches },
  plan: Plan,
  random: Random,
  onEpoch: (epoch: number) => void,
): Promise<{ weights: Float32Array; curve: EpochLoss[] }> {
  const { epochs, batchesPerEpoch, batchWindows } = plan;
  const draw = (sampler: Batches) => sampler.drawBatch(batchWindows, random);
  const validationBatches = clamp(
    Math.ceil(samplers.validation.periods / (plan.windowSteps * batchWindows)),
    0,
    MAX_VALIDATION_BATCHES,
  );
  const heldOut = indices(validationBatches).map(() => draw(samplers.validation));
  const weights = initialWeights(network.architecture, FIRST_GUESS, random);
  const gradient = new Float32Array(weights.length);
  const optimizer = new Adam(weights, WEIGHT_DECAY);
  const curve: EpochLoss[] = [];
  for (let epoch = 1, updates = 0; epoch <= epochs; epoch++) {
    let trainingLoss = 0;
    for (let batch = 0; batch < batchesPerEpoch; batch++) {
      trainingLoss += network.lossAndGradient(weights, draw(samplers.training), gradient) / batchesPerEpoch;
      optimizer.update(gradient, plan.learningRate * rateShare(++updates / (epochs * batchesPerEpoch + 1)));
    }
    if (!weights.every(Number.isFinite)) {
      throw userError('FORECAST_FAILED', 'Training diverged. Lower the learning rate.', 'settings.learningRate');
    }
    const validationLoss =
      heldOut.length === 0 ? null : summarize(heldOut.map((batch) => network.loss(weights, batch))).mean;
    curve.push({ epoch, trainingLoss, validationLoss });
    onEpoch(epoch);
    // Lets progress messages out and signals in.
    await setImmediate();
  }
  return { weights, curve };
}
