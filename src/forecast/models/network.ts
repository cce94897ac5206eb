import * as tf from '@tensorflow/tfjs';
import type { Cell, Layer, Ops } from '../ops/ops.js';
import { unroll } from '../ops/standard.js';
import { DILATIONS, DIRECTIONS, layerShapes, type Architecture } from './architecture.js';

/** Features as [steps, size, features]; `actual` and `weight` as [steps, size]. */
export interface Batch {
  steps: number;
  size: number;
  features: Float32Array;
  actual: Float32Array;
  weight: Float32Array;
}

type Layers = (name: string) => Layer;

function shiftInTime(sequence: tf.Tensor, by: number): tf.Tensor {
  const [steps, batch, width] = sequence.shape as [number, number, number];
  const kept = tf.slice(sequence, Math.max(0, -by), steps - Math.abs(by));
  const padding = tf.zeros([Math.abs(by), batch, width]);
  return tf.concat(by > 0 ? [padding, kept] : [kept, padding]);
}

/** The paper's four models. They differ only in the body between the inputs and a shared form of head. */
export class Network {
  constructor(
    private readonly ops: Ops,
    readonly architecture: Architecture,
    private readonly levels: readonly number[],
  ) {}

  /** Quantiles as [steps, size, levels]. */
  predict(weights: Float32Array, batch: Batch): Float32Array {
    // Given the values themselves, `tidy` would search each one for tensors.
    const output = tf.tidy(() => this.run(this.toTensors(weights), this.inputOf(batch)));
    const quantiles = output.dataSync<'float32'>();
    output.dispose();
    return quantiles;
  }

  loss(weights: Float32Array, batch: Batch): number {
    return tf.tidy(() => this.lossOf(this.toTensors(weights), this.inputOf(batch), batch).arraySync());
  }

  /** Returns the loss, and writes its gradient in the order of the weights. */
  lossAndGradient(weights: Float32Array, batch: Batch, gradient: Float32Array): number {
    return tf.tidy(() => {
      const x = this.inputOf(batch);
      const { value, grads } = tf.valueAndGrads((...tensors) => this.lossOf(tensors, x, batch))(
        this.toTensors(weights),
      );
      let at = 0;
      for (const part of grads) {
        gradient.set(part.dataSync(), at);
        at += part.size;
      }
      return value.arraySync();
    });
  }

  /** Mean α of eq. 5 over steps and both directions, as [size, features]. */
  attention(weights: Float32Array, batch: Batch): Float32Array {
    return tf.tidy(() => {
      const steps = tf.unstack(this.inputOf(batch));
      const alphas = this.cells(this.layersOf(this.toTensors(weights))).flatMap(
        (cell, backwards) => unroll(backwards ? steps.toReversed() : steps, cell).alphas,
      );
      return tf.mean(tf.stack(alphas), 0).dataSync<'float32'>();
    });
  }

  private lossOf(tensors: tf.Tensor[], x: tf.Tensor, { actual, weight }: Batch): tf.Scalar {
    return this.ops.pinball(this.run(tensors, x), this.levels, actual, weight);
  }

  private run(tensors: tf.Tensor[], x: tf.Tensor): tf.Tensor {
    const layer = this.layersOf(tensors);
    const head = this.ops.dense([x, ...this.body(layer, x)], layer('head'), 'relu');
    return this.ops.dense([head], layer('output'), 'linear');
  }

  private body(layer: Layers, x: tf.Tensor): tf.Tensor[] {
    const { ops } = this;
    if (this.architecture.kind === 'CNN') {
      const convolve = (input: tf.Tensor, by: number) =>
        ops.dense([shiftInTime(input, by), input, shiftInTime(input, -by)], layer(`convolution ${by}`), 'relu');
      return [DILATIONS.reduce(convolve, x)];
    }
    const states = ops.recurrent(x, this.cells(layer));
    if (this.architecture.kind !== 'IMPROVED_LSTM') return [states];
    return [states, ops.selfAttention(ops.dense([states], layer('attention'), 'linear'))];
  }

  private cells(layer: Layers): Cell[] {
    const { kind } = this.architecture;
    return DIRECTIONS.map((direction) => ({
      kind: kind === 'RNN' ? 'rnn' : 'lstm',
      gates: layer(direction),
      attention:
        kind === 'IMPROVED_LSTM'
          ? { hidden: layer(`${direction} gate hidden`), scores: layer(`${direction} gate scores`) }
          : undefined,
    }));
  }

  private inputOf({ features, steps, size }: Batch): tf.Tensor {
    return tf.tensor(features, [steps, size, this.architecture.features]);
  }

  private toTensors(weights: Float32Array): tf.Tensor[] {
    let at = 0;
    const take = (...shape: number[]) => tf.tensor(weights.slice(at, (at += tf.util.sizeFromShape(shape))), shape);
    return layerShapes(this.architecture).flatMap(({ inputs, outputs }) => [take(inputs, outputs), take(outputs)]);
  }

  private layersOf(tensors: tf.Tensor[]): Layers {
    const names = layerShapes(this.architecture).map(({ name }) => name);
    return (name) => ({ kernel: tensors[2 * names.indexOf(name)]!, bias: tensors[2 * names.indexOf(name) + 1]! });
  }
}
