import type { AttentionGate } from '../ops.js';
import { Affine, AffineBackward } from './affine.js';
import { kernels } from './kernels.js';
import { Matrix } from './matrix.js';
import type { Steps, Tape } from './tape.js';

/** Eq. 5, one step at a time. `sources` gives [x, h, c] as they enter a step. */
export function attentionGate(gate: AttentionGate, tape: Tape, sources: (step: number) => [Matrix, Matrix, Matrix]) {
  const [units, features] = gate.scores.kernel.shape as [number, number];
  const [hiddenLayer, scoresLayer] = [new Affine(gate.hidden), new Affine(gate.scores)];
  const e = tape.record(units);
  const alpha = tape.record(features);
  const weighted: Steps = tape.record(features);

  function forward(step: number): void {
    const inputs = sources(step);
    const hidden = hiddenLayer.apply(inputs, e(step));
    kernels().tanh(hidden.address, hidden.sizeBytes);
    const scores = scoresLayer.apply([hidden], alpha(step));
    kernels().softmax(scores.address, 1, scores.rows, scores.widthBytes);
    kernels().scaleProduct(weighted(step).address, scores.address, inputs[0].address, features, scores.sizeBytes);
  }

  function startBackward() {
    const [hiddenBackward, scoresBackward] = [new AffineBackward(gate.hidden), new AffineBackward(gate.scores)];
    const dE = Matrix.zeros(tape.batch, units);
    const dWeighted = Matrix.zeros(tape.batch, features);
    return {
      gradients: [...hiddenBackward.gradients, ...scoresBackward.gradients],
      dWeighted,
      /** Uses up `dWeighted`, and adds to the gradients of the states that entered the step. */
      apply(step: number, dHidden: Matrix, dCell: Matrix): void {
        const inputs = sources(step);
        const { address, rows, widthBytes, sizeBytes } = dWeighted;
        kernels().scaleProduct(address, address, inputs[0].address, features, sizeBytes);
        kernels().softmaxBackward(address, alpha(step).address, 1, rows, widthBytes);
        scoresBackward.apply([e(step)], dWeighted, [dE.clear()]);
        kernels().tanhBackward(dE.address, e(step).address, dE.sizeBytes);
        hiddenBackward.apply(inputs, dE, [undefined, dHidden, dCell]);
        dWeighted.clear();
      },
    };
  }

  return { weighted, forward, startBackward };
}
