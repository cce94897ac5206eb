import { seededRandom } from '../../core/random.js';
import { openNetwork } from '../models/backend.js';
import { networkQuantiles } from '../prediction/fitted-quantiles.js';
import { unpackWeights } from '../prediction/weights.js';
import { FOLD_COUNT, Folds } from '../training/folds.js';
import { Sampler } from '../training/sampler.js';
import { attentionByInput } from '../training/train-ensemble.js';
import { trainModel } from '../training/train.js';
import type { TrainedModel, TrainingRequest } from '../training/types.js';
import { channelsByPlace, readerOf } from './member.js';
import type { Member, SharedNetworks } from './types.js';

const ATTENTION_WINDOWS = 8;

/** All of a training but the networks: the member's scales, holidays and band, and its scores on held-out periods. */
export function describeMember(request: TrainingRequest & Member, shared: SharedNetworks): Promise<TrainedModel> {
  return trainModel(request, undefined, async (kind, set, reach) => {
    const { architecture, source } = readerOf(kind, shared.design, set, channelsByPlace(set, request));
    const { ensembleSize, epochs, learningRate } = shared.design.plan;
    const description = { ...source.layout, architecture, ensembleSize, epochs, learningRate };
    const ensemble = unpackWeights(shared.weights, description);
    const { network, backend } = await openNetwork(architecture);
    const folds = new Folds(set);
    const trials = ensemble.slice(0, FOLD_COUNT).flatMap((weights, fold) => {
      const tasks = folds.tasks(fold, reach);
      return networkQuantiles(network, [weights], source, tasks).map((fitted, at) => ({ task: tasks[at]!, fitted }));
    });
    const sample = new Sampler(set, source, reach, () => true).windows(ATTENTION_WINDOWS, seededRandom(request.seed));
    const attention = kind === 'IMPROVED_LSTM' ? attentionByInput(network, ensemble, source, sample) : [];
    return { network: description, ensemble: [], trials, backend, lossCurve: shared.lossCurve, attention };
  });
}
