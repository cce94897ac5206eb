// What runs in an engine process; engine-calls.ts sends it there.
import { scoreForecasts, trainModel, type TrainingRequest } from '../../forecast/index.js';

export { forecast } from '../../forecast/index.js';

export function train(request: TrainingRequest, report: (progress: { fraction: number; stage: string }) => void) {
  return trainModel(request, (fraction, stage) => report({ fraction, stage }));
}

export function score(input: Parameters<typeof scoreForecasts>) {
  return scoreForecasts(...input);
}
