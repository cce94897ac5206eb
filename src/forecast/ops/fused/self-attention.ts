import type { Tensor } from '@tensorflow/tfjs';
import type { Ops } from '../ops.js';
import { differentiable } from './differentiable.js';
import { kernels } from './kernels.js';
import { allocate, Matrix } from './matrix.js';

export const selfAttention: Ops['selfAttention'] = (projections) =>
  differentiable([projections], () => {
    const [steps, batch, joinedWidth] = projections.shape as [number, number, number];
    const width = joinedWidth / 3;
    const factor = 1 / Math.sqrt(width);
    const sequence = (tensor: Tensor, sample: number) => Matrix.of(tensor).rowRange(sample, steps, batch);
    const parts = (tensor: Tensor, sample: number) =>
      [0, 1, 2].map((part) => sequence(tensor, sample).columnRange(part * width, width)) as [Matrix, Matrix, Matrix];

    const value = allocate([steps, batch, width]);
    const allWeights = allocate([batch, steps, steps]);
    const weightRows = Matrix.of(allWeights);
    const turnedKeys = Matrix.zeros(width, steps);
    for (let sample = 0; sample < batch; sample++) {
      const [queries, keys, values] = parts(projections, sample);
      const weights = weightRows.rowRange(sample * steps, steps).addProduct(queries, keys.transposed(turnedKeys));
      kernels().softmax(weights.address, factor, steps, weights.widthBytes);
      sequence(value, sample).addProduct(weights, values);
    }

    function backward(dValue: Tensor): Tensor[] {
      const dProjections = allocate(projections.shape);
      const [dScores, turnedValues] = [Matrix.zeros(steps, steps), Matrix.zeros(width, steps)];
      for (let sample = 0; sample < batch; sample++) {
        const [queries, keys, values] = parts(projections, sample);
        const [dQueries, dKeys, dValues] = parts(dProjections, sample);
        const [weights, dContext] = [weightRows.rowRange(sample * steps, steps), sequence(dValue, sample)];
        dValues.addTransposedProduct(weights, dContext);
        dScores.clear().addProduct(dContext, values.transposed(turnedValues));
        kernels().softmaxBackward(dScores.address, weights.address, factor, steps, dScores.widthBytes);
        dQueries.addProduct(dScores, keys);
        dKeys.addTransposedProduct(dScores, queries);
      }
      return [dProjections];
    }

    return { value, kept: [allWeights], backward };
  });
