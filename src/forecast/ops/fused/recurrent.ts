import type { Tensor } from '@tensorflow/tfjs';
import type { Cell, Ops } from '../ops.js';
import { Affine, AffineBackward } from './affine.js';
import { attentionGate } from './attention-gate.js';
import { differentiable } from './differentiable.js';
import { kernels } from './kernels.js';
import { allocate, Matrix } from './matrix.js';
import { Tape, type Steps } from './tape.js';

/** Runs one direction into `output`, and returns its backward pass through time. */
function runCell(cell: Cell, tape: Tape, x: Steps, output: Steps): (dOutput: Steps) => Tensor[] {
  const { batch, steps } = tape;
  const { columns: units, widthBytes } = output(0);
  const [hidden, memory, squashed] = [tape.record(units), tape.record(units), tape.record(units)];
  const gates = cell.kind === 'lstm' ? tape.record(4 * units) : (step: number) => hidden(step + 1);
  const attention =
    cell.attention && attentionGate(cell.attention, tape, (step) => [x(step), hidden(step), memory(step)]);
  const input = attention?.weighted ?? x;
  const layer = new Affine(cell.gates);

  for (let step = 0; step < steps; step++) {
    attention?.forward(step);
    const { address, sizeBytes } = layer.apply([input(step), hidden(step)], gates(step));
    if (cell.kind === 'rnn') {
      kernels().tanh(address, sizeBytes);
    } else {
      const states = [memory(step), memory(step + 1), squashed(step), hidden(step + 1)].map((state) => state.address);
      kernels().lstmCell(address, ...states, batch, widthBytes);
    }
    output(step).add(hidden(step + 1));
  }

  return (dOutput) => {
    const [layerBackward, attentionBackward] = [new AffineBackward(cell.gates), attention?.startBackward()];
    const [dHidden, dMemory] = [Matrix.zeros(batch, units), Matrix.zeros(batch, units)];
    const dGates = Matrix.zeros(batch, cell.gates.bias.size);
    for (let step = steps - 1; step >= 0; step--) {
      dHidden.add(dOutput(step));
      if (cell.kind === 'rnn') {
        kernels().tanhBackward(dGates.clear().add(dHidden).address, gates(step).address, dGates.sizeBytes);
      } else {
        const matrices = [dGates, dMemory, dHidden, gates(step), memory(step), squashed(step)];
        kernels().lstmCellBackward(...matrices.map((matrix) => matrix.address), batch, widthBytes);
      }
      layerBackward.apply([input(step), hidden(step)], dGates, [attentionBackward?.dWeighted, dHidden.clear()]);
      attentionBackward?.apply(step, dHidden, dMemory);
    }
    return [...layerBackward.gradients, ...(attentionBackward?.gradients ?? [])];
  };
}

function weightsOf({ gates, attention }: Cell): Tensor[] {
  const layers = attention ? [gates, attention.hidden, attention.scores] : [gates];
  return layers.flatMap(({ kernel, bias }) => [kernel, bias]);
}

export const recurrent: Ops['recurrent'] = (x, cells) =>
  differentiable(cells.flatMap(weightsOf), () => {
    const [steps, batch, features] = x.shape as [number, number, number];
    const units = cells[0]!.gates.kernel.shape[0] - features;
    const value = allocate([steps, batch, cells.length * units]);
    const tape = new Tape(steps, batch);
    const inOrder = (matrix: Matrix, direction: number): Steps => {
      const at = tape.split(matrix);
      return direction === 0 ? at : (step) => at(steps - 1 - step);
    };
    const shareOf = (tensor: Tensor, direction: number) =>
      inOrder(Matrix.of(tensor).columnRange(direction * units, units), direction);
    const backwards = cells.map((cell, direction) =>
      runCell(cell, tape, inOrder(Matrix.of(x), direction), shareOf(value, direction)),
    );
    return {
      value,
      kept: [x, ...tape.tensors],
      backward: (dValue) => backwards.flatMap((backward, direction) => backward(shareOf(dValue, direction))),
    };
  });
