import { UserError } from '../../core/errors.js';
import type { ForecastRequest, TrainingRequest } from '../../forecast/index.js';
import { runEngine } from '../../platform/engines/pool.js';
import type { Execution } from '../lifecycle/execution.js';
import type { forecast, scoreBacktest, train } from './engine.js';

const MODULE = 'runs/forecasts/engine.js';

export function trainOffThread({ signal, progress }: Execution, request: TrainingRequest) {
  const names = request.data.targets.map((target) => target.name).join(', ');
  return runEngine<typeof train>(MODULE, 'train', request, {
    signal,
    onProgress: ({ fraction }) => progress(fraction, `Training a model of ${names}`),
  });
}

export function forecastOffThread({ signal }: Execution, request: ForecastRequest) {
  return runEngine<typeof forecast>(MODULE, 'forecast', request, { signal });
}

export function scoreOffThread({ signal }: Execution, request: Parameters<typeof scoreBacktest>[0]) {
  return runEngine<typeof scoreBacktest>(MODULE, 'scoreBacktest', request, { signal });
}

/** The engine knows neither who needed its work nor that values may have come too late. This adds both to its errors. */
export async function withCause<Result>(neededBy: string, lateNotes: readonly string[], work: Promise<Result>) {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const message = [`${neededBy} failed: ${error.message}`, ...lateNotes].join(' ');
    throw new UserError([{ code: lateNotes.length > 0 ? 'MISSING_DATA' : error.code, message }]);
  }
}
