import { userError } from '../../core/errors.js';
import { DAY_MS, formatInstant, MINUTE_MS } from '../../core/time.js';
import { parseInput } from '../../core/validation.js';
import { dataWindow } from '../data/data-window.js';
import { loadHolidays } from '../data/holidays.js';
import { Axis } from '../data/axis.js';
import type { InputValues } from '../features/channels.js';
import { isSigned, Observations } from '../cleaning/observations.js';
import { TargetState } from '../features/target-state.js';
import { WindowSource } from '../features/windows.js';
import { adapt, reviewWarnings } from './adapt.js';
import { FORMAT_VERSION } from './model-description.js';
import { baselineQuantiles, networkQuantiles, type Task } from './fitted-quantiles.js';
import { checkTarget, readInputs } from './readiness.js';
import { continueShutdown } from './shutdown-forecast.js';
import { targetForecast } from './target-forecast.js';
import { forecastRequestSchema, MAX_HORIZON_DAYS } from '../data/requests.js';
import { DEFAULT_QUANTILES } from '../data/settings.js';
import type { Forecast, ForecastModel, ForecastRequest } from './types.js';
import { unpackWeights } from './weights.js';

function checkFit({ model: { description }, data, issuedAtMs, startMs, periods }: ForecastRequest): void {
  if (![1, FORMAT_VERSION].includes(description.formatVersion)) {
    throw userError('UNSUPPORTED', 'The model was stored by a newer release of Windlass. Upgrade, or train it again.');
  }
  if (data.stepMinutes !== description.stepMinutes) {
    const steps = `The model has a step of ${description.stepMinutes} minutes and the data one of ${data.stepMinutes}`;
    throw userError('INVALID_INPUT', `${steps}. Resample the data, or train a model for this step.`, 'stepMinutes');
  }
  const stepMs = data.stepMinutes * MINUTE_MS;
  if ((startMs - data.startMs) % stepMs !== 0) {
    throw userError('INVALID_INPUT', `${formatInstant(startMs)} is not the start of a period of the data.`, 'startMs');
  }
  if (startMs + periods * stepMs - Math.min(issuedAtMs, startMs) > MAX_HORIZON_DAYS * DAY_MS) {
    throw userError(
      'LIMIT_EXCEEDED',
      `A forecast must end within ${MAX_HORIZON_DAYS} days of its issue time.`,
      'periods',
    );
  }
}

async function predictorOf(model: ForecastModel, states: TargetState[], inputs: InputValues) {
  const { kind, network } = model.description;
  if (!network) return (state: TargetState, tasks: Task[]) => tasks.map((task) => baselineQuantiles(kind, state, task));
  const { openNetwork } = await import('../models/backend.js');
  const opened = await openNetwork(network.architecture);
  const source = new WindowSource(network, states, inputs);
  const ensemble = unpackWeights(model.weights, network);
  return (state: TargetState, tasks: Task[], quickly = false) =>
    networkQuantiles(opened.network, ensemble, source, tasks, {
      states: states.map((other) => (other.target === state.target ? state : other)),
      quickly,
    });
}

export async function forecast(request: ForecastRequest): Promise<Forecast> {
  const {
    data,
    issuedAtMs,
    startMs,
    periods,
    review,
    quantiles = DEFAULT_QUANTILES,
  } = parseInput(forecastRequestSchema, request);
  checkFit(request);
  const { description } = request.model;
  const { stepMinutes, kind, formatVersion, trainedToMs, cleaningOff = [] } = description;
  const { fromMs, toMs } = dataWindow({ stepMinutes }, request);
  const axis = Axis.between(fromMs, toMs, description);
  const start = axis.length - periods;
  // A forecast never sees the periods that it is about, even if it is issued after they began.
  const span = { issue: Math.min(start, Math.floor((issuedAtMs - fromMs) / axis.stepMs)), start, periods };

  await loadHolidays(description.targets);
  const warnings: string[] = [];
  const cleaning = { off: cleaningOff, keepsReal: formatVersion > 1 };
  const observations = new Observations(data, axis, span.issue, cleaning, warnings);
  const { inputs, hasInputs } = readInputs(description, observations, span, warnings);
  const states = description.targets.map((target) => {
    const observed = observations.target(target);
    // A load that drew power all through its training may since have begun to feed in.
    const feedsIn = cleaning.keepsReal && isSigned(target.kind, observed);
    return new TargetState({ ...target, signed: target.signed || feedsIn }, observed, axis);
  });
  for (const state of states) checkTarget(description, state, observations, span, warnings);

  const predict = await predictorOf(request.model, states, inputs);
  const expert =
    review && description.lookbackDays
      ? new (await import('./linear-expert.js')).LinearExpert(request, cleaning)
      : undefined;
  const readsWeather = description.knownAhead.length > 0;
  const targets = states.map((state, target) => {
    const task = { ...span, target };
    const linear = state.target.linearChannels && expert?.forecast(state.target);
    const adapted =
      review && trainedToMs !== undefined
        ? adapt({ state, task, predict, hasInputs, readsWeather, trainedToMs, linear })
        : undefined;
    const fitted = adapted?.fitted ?? predict(state, [task])[0]!;
    if (!fitted.every((values) => values.every(Number.isFinite))) {
      throw userError('FORECAST_FAILED', 'The model gave a value that is not a number. Train it again.');
    }
    const shutdown = description.network ? continueShutdown(state, task, fitted) : null;
    const issued = targetForecast(kind, state, task, shutdown?.fitted ?? fitted, quantiles, {
      expected: shutdown?.mean,
      bandFactor: adapted?.review.bandFactor,
      highest: adapted?.ceiling,
    });
    if (!adapted) return issued;
    warnings.push(...reviewWarnings(issued.name, adapted.review));
    return { ...issued, review: adapted.review };
  });
  return { issuedAtMs, startMs, stepMinutes, targets, warnings };
}
