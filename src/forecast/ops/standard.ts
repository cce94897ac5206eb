import * as tf from '@tensorflow/tfjs';
import type { Cell, Layer, Ops } from './ops.js';

function affine(inputs: tf.Tensor[], { kernel, bias }: Layer): tf.Tensor {
  const joined = tf.concat(inputs, -1);
  const product = tf.matMul(tf.reshape(joined, [-1, kernel.shape[0]]), kernel);
  return tf.reshape(tf.add(product, bias), [...joined.shape.slice(0, -1), bias.size]);
}

/** Runs a cell over steps in the order given. `alphas` is empty without an attention gate. */
export function unroll(steps: tf.Tensor[], cell: Cell): { states: tf.Tensor[]; alphas: tf.Tensor[] } {
  const [batch, features] = steps[0]!.shape as [number, number];
  let hidden: tf.Tensor = tf.zeros([batch, cell.gates.kernel.shape[0] - features]);
  let memory = hidden;
  const alphas: tf.Tensor[] = [];
  const states = steps.map((x) => {
    if (cell.attention) {
      const e = tf.tanh(affine([x, hidden, memory], cell.attention.hidden));
      const alpha = tf.softmax(affine([e], cell.attention.scores));
      alphas.push(alpha);
      x = tf.mul(tf.mul(alpha, features), x);
    }
    const gates = affine([x, hidden], cell.gates);
    if (cell.kind === 'rnn') return (hidden = tf.tanh(gates));
    const [input, forget, output, candidate] = tf.split(gates, 4, 1);
    memory = tf.add(tf.mul(tf.sigmoid(forget!), memory), tf.mul(tf.sigmoid(input!), tf.tanh(candidate!)));
    return (hidden = tf.mul(tf.sigmoid(output!), tf.tanh(memory)));
  });
  return { states, alphas };
}

/** Runs on any backend, with TensorFlow.js's own gradients. */
export const standardOps: Ops = {
  dense(inputs, layer, activation) {
    const output = affine(inputs, layer);
    return activation === 'relu' ? tf.relu(output) : output;
  },

  recurrent(x, cells) {
    const steps = tf.unstack(x);
    const directions = cells.map((cell, backwards) =>
      tf.stack(backwards ? unroll(steps.toReversed(), cell).states.reverse() : unroll(steps, cell).states),
    );
    return tf.concat(directions, 2);
  },

  selfAttention(projections) {
    const [queries, keys, values] = tf.split(tf.transpose(projections, [1, 0, 2]), 3, 2);
    const scores = tf.div(tf.matMul(queries!, keys!, false, true), Math.sqrt(keys!.shape[2]!));
    return tf.transpose(tf.matMul(tf.softmax(scores), values!), [1, 0, 2]);
  },

  pinball(quantiles, levels, actual, weight) {
    const error = tf.sub(tf.tensor2d(actual, [actual.length, 1]), tf.reshape(quantiles, [-1, levels.length]));
    const loss = tf.add(tf.mul(error, [...levels]), tf.relu(tf.neg(error)));
    return tf.sum(tf.mul(tf.mean(loss, 1), weight));
  },
};
