import * as tf from '@tensorflow/tfjs';
import type { Ops } from '../ops.js';
import { differentiable } from './differentiable.js';

export const pinball: Ops['pinball'] = (quantiles, levels, actual, weight) =>
  differentiable([quantiles], () => {
    const forecasts = quantiles.dataSync<'float32'>();
    const slopes = new Float32Array(forecasts.length);
    let loss = 0;
    for (let row = 0, at = 0; row < actual.length; row++) {
      const share = weight[row]! / levels.length;
      for (let level = 0; level < levels.length; level++, at++) {
        const excess = forecasts[at]! - actual[row]!;
        const slope = share * (Number(excess > 0) - levels[level]!);
        slopes[at] = slope;
        loss += slope * excess;
      }
    }
    return {
      value: tf.scalar(loss),
      kept: [],
      backward: (dLoss) => [tf.mul(tf.tensor(slopes, quantiles.shape), dLoss)],
    };
  }) as tf.Scalar;
