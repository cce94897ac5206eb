import { UserError } from '../../core/errors.js';
import {
  joinFleetParts,
  type FleetRequest,
  type ForecastRequest,
  type SharedNetworks,
  type StandInRequest,
  type TrainingRequest,
} from '../../forecast/index.js';
import { ENGINES_FOR_ONE_JOB, runEngine } from '../../platform/engines/pool.js';
import type { Execution } from '../lifecycle/execution.js';
import type * as engine from './engine.js';
import { mapConcurrently } from './map-concurrently.js';

const MODULE = 'runs/forecasts/engine.js';
/** Few enough to keep the engines equally busy, and enough to make a call worth its cost. */
const SERIES_A_CALL = 16;

export function trainOffThread({ signal, progress }: Execution, request: TrainingRequest) {
  const names = request.data.targets.map((target) => target.name).join(', ');
  return runEngine<typeof engine.train>(MODULE, 'train', request, {
    signal,
    onProgress: ({ fraction }) => progress(fraction, `Training a model of ${names}`),
  });
}

export async function fitFleetOffThread(execution: Execution, request: FleetRequest): Promise<SharedNetworks> {
  const parts = Math.min(ENGINES_FOR_ONE_JOB, request.settings?.ensembleSize ?? Infinity);
  const requests = Array.from({ length: parts }, (_, part) => ({ ...request, part, parts }));
  return joinFleetParts(
    await mapConcurrently(execution, requests, ({ signal, progress }, request) =>
      runEngine<typeof engine.fitFleetPart>(MODULE, 'fitFleetPart', request, {
        signal,
        onProgress: ({ fraction }) => progress(fraction, 'Training the model of a fleet'),
      }),
    ),
  );
}

async function inCalls<Item, Result>(
  execution: Execution,
  items: Item[],
  stage: string,
  call: (signal: AbortSignal, items: Item[]) => Promise<Result[]>,
): Promise<Result[]> {
  const calls = Array.from({ length: Math.ceil(items.length / SERIES_A_CALL) }, (_, at) =>
    items.slice(at * SERIES_A_CALL, (at + 1) * SERIES_A_CALL),
  );
  const results = await mapConcurrently(execution, calls, ({ signal, progress }, items) => {
    progress(0, stage);
    return call(signal, items);
  });
  return results.flat();
}

export function describeOffThread(execution: Execution, request: FleetRequest, shared: SharedNetworks) {
  return inCalls(execution, request.members, 'Training the model of a fleet for each series', (signal, members) =>
    runEngine<typeof engine.describeMembers>(MODULE, 'describeMembers', { ...request, members, shared }, { signal }),
  );
}

export function forecastOffThread(execution: Execution, requests: ForecastRequest[], name: string) {
  return inCalls(execution, requests, `Forecasting ${name}`, (signal, requests) =>
    runEngine<typeof engine.forecastEach>(MODULE, 'forecastEach', requests, { signal }),
  );
}

export function standInOffThread({ signal }: Execution, request: StandInRequest) {
  return runEngine<typeof engine.standInForecast>(MODULE, 'standInForecast', request, { signal });
}

export function scoreOffThread({ signal }: Execution, request: Parameters<typeof engine.scoreBacktest>[0]) {
  return runEngine<typeof engine.scoreBacktest>(MODULE, 'scoreBacktest', request, { signal });
}

/** The engine knows neither who needed its work nor that values may have come too late. This adds both to its errors. */
export function causedError(neededBy: string, lateNotes: readonly string[], { code, message }: UserError): UserError {
  const text = [`${neededBy} failed: ${message}`, ...lateNotes].join(' ');
  return new UserError([{ code: lateNotes.length > 0 ? 'MISSING_DATA' : code, message: text }]);
}

export async function withCause<Result>(neededBy: string, lateNotes: readonly string[], work: Promise<Result>) {
  try {
    return await work;
  } catch (error) {
    throw error instanceof UserError ? causedError(neededBy, lateNotes, error) : error;
  }
}

/** For work that others can do without: a lack of data is returned, and all else is thrown. */
export function unlessDataLacks(error: unknown): UserError {
  if (error instanceof UserError && error.code === 'MISSING_DATA') return error;
  throw error;
}
