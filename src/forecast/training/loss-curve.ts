import { summarize } from '../data/statistics.js';
import type { EpochLoss } from './types.js';

export function averageCurve(curves: EpochLoss[][]): EpochLoss[] {
  return curves[0]!.map(({ epoch }, at) => {
    const validation = summarize(curves.map((curve) => curve[at]!.validationLoss ?? NaN));
    const trainingLoss = summarize(curves.map((curve) => curve[at]!.trainingLoss)).mean;
    return { epoch, trainingLoss, validationLoss: validation.count === 0 ? null : validation.mean };
  });
}
