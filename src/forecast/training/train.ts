import { userError } from '../../core/errors.js';
import { parseInput } from '../../core/validation.js';
import { LINEAR_LOOKBACK_DAYS } from '../data/data-window.js';
import { rankPlaces } from '../features/channel-choice.js';
import { loadHolidays } from '../data/holidays.js';
import type { TargetDescription } from '../features/target-description.js';
import { FORMAT_VERSION, type ModelDescription } from '../prediction/model-description.js';
import { trainingRequestSchema } from '../data/requests.js';
import { fitBaseline } from './fit-baseline.js';
import { reachOf } from './folds.js';
import type { trainEnsemble } from './train-ensemble.js';
import { buildTrainingSet } from './training-set.js';
import { fitWidening, validate } from './validation.js';
import type { ProgressListener, TrainedModel, TrainingRequest } from './types.js';
import { packWeights } from '../prediction/weights.js';

/** Of the inputs known ahead, the linear expert reads the most telling. */
const LINEAR_INPUTS = 12;

/** Loads gain too, but a fleet could not afford to read years of each of its series for every forecast. */
function gainsByExpert({ kind, hasVendorForecast }: TargetDescription, isInFleet: boolean): boolean {
  return kind === 'PRICE' || (kind === 'WIND' && hasVendorForecast && !isInFleet);
}

export async function trainModel(
  given: TrainingRequest,
  onProgress: ProgressListener = () => {},
  /** For the member of a fleet, whose networks are fitted already. */
  fitNetworks?: typeof trainEnsemble,
): Promise<TrainedModel> {
  const request = parseInput(trainingRequestSchema, given);
  const { data, leadHours, horizonHours } = request;
  const { model: kind, cleaningOff, linearExpert } = request.settings;
  const isBaseline = kind === 'PERSISTENCE' || kind === 'VENDOR';
  if (isBaseline && linearExpert) {
    throw userError(
      'INVALID_INPUT',
      `The model ${kind} takes no linear expert; a network does.`,
      'settings.linearExpert',
    );
  }
  const warnings: string[] = [];
  await loadHolidays([data]);
  const set = buildTrainingSet(request, warnings);
  const { axis, states, knownAhead, past } = set;
  const reach = reachOf(request, axis);

  const { network, ensemble, trials, ...fit } = isBaseline
    ? fitBaseline(kind, set, reach)
    : await (fitNetworks ?? (await import('./train-ensemble.js')).trainEnsemble)(kind, set, reach, request, onProgress);

  const validation = states.map((state, target) => {
    const own = trials.filter(({ task }) => task.target === target);
    if (network) state.target.widening = fitWidening(state, set.usable[target]!, own);
    if (
      network &&
      (linearExpert ?? (kind === 'IMPROVED_LSTM' && gainsByExpert(state.target, fitNetworks !== undefined)))
    ) {
      const places = rankPlaces(network.channels, set.inputs, state).slice(0, LINEAR_INPUTS);
      state.target.linearChannels = places.map((place) => state.target.channels[place]!);
    }
    return validate(kind, state, set.usable[target]!, own, warnings);
  });
  onProgress(1, 'trained');

  const description: ModelDescription = {
    formatVersion: FORMAT_VERSION,
    ...(cleaningOff && { cleaningOff }),
    kind,
    stepMinutes: data.stepMinutes,
    timeZone: data.timeZone,
    leadHours,
    horizonHours,
    ...(network && { trainedToMs: axis.timeMs(axis.length) }),
    ...(states.some(({ target }) => target.linearChannels) && { lookbackDays: LINEAR_LOOKBACK_DAYS }),
    targets: states.map(({ target }) => target),
    knownAhead,
    past,
    network,
  };
  return {
    model: { description, weights: packWeights(ensemble) },
    report: {
      ...fit,
      trainedFromMs: axis.startMs,
      trainedToMs: axis.timeMs(axis.length),
      validation,
      losesToBaseline: validation.some((target) => target.losesToBaseline),
      warnings,
    },
  };
}
