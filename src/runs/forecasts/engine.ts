// What runs in an engine process; engine-calls.ts sends it there.
import { trainModel, type TrainingRequest } from '../../forecast/index.js';

export { forecast, scoreBacktest } from '../../forecast/index.js';

export function train(request: TrainingRequest, report: (progress: { fraction: number; stage: string }) => void) {
  return trainModel(request, (fraction, stage) => report({ fraction, stage }));
}
