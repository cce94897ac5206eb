import type { Ops } from '../ops.js';
import { Affine, AffineBackward } from './affine.js';
import { differentiable } from './differentiable.js';
import { kernels } from './kernels.js';
import { allocate, Matrix } from './matrix.js';

export const dense: Ops['dense'] = (inputs, layer, activation) =>
  differentiable([...inputs, layer.kernel, layer.bias], () => {
    const value = allocate([...inputs[0]!.shape.slice(0, -1), layer.bias.size]);
    const parts = inputs.map((input) => Matrix.of(input));
    const output = new Affine(layer).apply(parts, Matrix.of(value));
    if (activation === 'relu') kernels().relu(output.address, output.sizeBytes);
    return {
      value,
      kept: [value],
      backward(dValue) {
        let dOutput = Matrix.of(dValue);
        if (activation === 'relu') {
          dOutput = Matrix.zeros(output.rows, output.columns).add(dOutput);
          kernels().reluBackward(dOutput.address, output.address, output.sizeBytes);
        }
        const dInputs = inputs.map((input) => allocate(input.shape));
        const affine = new AffineBackward(layer);
        affine.apply(
          parts,
          dOutput,
          dInputs.map((dInput) => Matrix.of(dInput)),
        );
        return [...dInputs, ...affine.gradients];
      },
    };
  });
