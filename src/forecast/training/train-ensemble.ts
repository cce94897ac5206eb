import { chooseChannels, rankPlaces } from '../features/channel-choice.js';
import { chooseFeatures } from '../features/feature-set.js';
import { rowWidth, WindowSource, type Layout, type Window } from '../features/windows.js';
import type { NetworkDescription } from '../prediction/model-description.js';
import type { Architecture } from '../models/architecture.js';
import { openNetwork } from '../models/backend.js';
import type { Network } from '../models/network.js';
import { networkQuantiles } from '../prediction/fitted-quantiles.js';
import { FITTED_LEVELS } from '../models/quantiles.js';
import { seededRandom } from '../../core/random.js';
import type { CheckedTrainingRequest } from '../data/requests.js';
import { indices } from '../data/statistics.js';
import type { EpochLoss, ProgressListener, TrainingReport } from './types.js';
import { fitNetwork } from './fit-network.js';
import { FOLD_COUNT, Folds, type Reach } from './folds.js';
import { averageCurve } from './loss-curve.js';
import { planTraining } from './plan.js';
import { Sampler } from './sampler.js';
import type { TrainingSet } from './training-set.js';
import type { Trial } from './validation.js';

export interface Fit extends Pick<TrainingReport, 'backend' | 'lossCurve' | 'attention'> {
  network: NetworkDescription | null;
  ensemble: Float32Array[];
  trials: Trial[];
}

const ATTENTION_WINDOWS = 64;
/** Of the inputs known ahead, the most telling are compared with earlier days. */
const COMPARED_INPUTS = 4;

export function attentionByInput(network: Network, ensemble: Float32Array[], source: WindowSource, windows: Window[]) {
  const batch = source.batch(windows);
  const sums = new Map<string, number>();
  for (const weights of ensemble) {
    const alphas = network.attention(weights, batch);
    windows.forEach(({ target }, row) =>
      source.labels(target).forEach((label, place) => {
        if (label !== undefined)
          sums.set(label, (sums.get(label) ?? 0) + alphas[row * network.architecture.features + place]!);
      }),
    );
  }
  const total = [...sums.values()].reduce((sum, value) => sum + value);
  return [...sums].map(([input, sum]) => ({ input, weight: sum / total })).sort((a, b) => b.weight - a.weight);
}

export async function trainEnsemble(
  kind: Architecture['kind'],
  set: TrainingSet,
  reach: Reach,
  { settings, seed }: CheckedTrainingRequest,
  onProgress: ProgressListener,
): Promise<Fit> {
  const { states, axis, inputs } = set;
  const targets = states.map(({ target }) => target);
  const { channels, byTarget } = chooseChannels(set);
  targets.forEach((target, at) => (target.channels = byTarget[at]!));
  const plan = planTraining(settings, set, reach);
  const { units, ensembleSize, epochs, learningRate, windowSteps } = plan;
  const layout: Layout = { features: chooseFeatures(targets, axis.length / axis.perDay), channels, windowSteps };
  const tamed = states.find(({ earlier }) => earlier);
  if (tamed) layout.comparedPlaces = rankPlaces(channels, inputs, tamed).slice(0, COMPARED_INPUTS);
  const architecture = { kind, features: rowWidth(layout, targets), units, outputs: FITTED_LEVELS.length };
  const source = new WindowSource(layout, states, inputs);
  const { network, backend } = await openNetwork(architecture);

  const folds = new Folds(set);
  const [ensemble, curves, trials]: [Float32Array[], EpochLoss[][], Trial[]] = [[], [], []];
  for (const member of indices(ensembleSize)) {
    const fold = member % FOLD_COUNT;
    const training = new Sampler(set, source, reach, (index) => folds.of(index) !== fold);
    const validation = new Sampler(set, source, reach, (index) => folds.of(index) === fold);
    const { weights, curve } = await fitNetwork(
      network,
      { training, validation },
      plan,
      seededRandom(seed, member + 1),
      (epoch) =>
        onProgress(
          (member + epoch / epochs) / ensembleSize,
          `network ${member + 1} of ${ensembleSize}, epoch ${epoch} of ${epochs}`,
        ),
    );
    ensemble.push(weights);
    curves.push(curve);
    const tasks = member < FOLD_COUNT ? folds.tasks(fold, reach) : [];
    networkQuantiles(network, [weights], source, tasks).forEach((fitted, at) =>
      trials.push({ task: tasks[at]!, fitted }),
    );
  }

  const sample = new Sampler(set, source, reach, () => true).windows(ATTENTION_WINDOWS, seededRandom(seed));
  return {
    network: { ...layout, architecture, ensembleSize, epochs, learningRate },
    ensemble,
    trials,
    backend,
    lossCurve: averageCurve(curves),
    attention: kind === 'IMPROVED_LSTM' ? attentionByInput(network, ensemble, source, sample) : [],
  };
}
