import type { Scalar, Tensor } from '@tensorflow/tfjs';

/** The kernel's rows follow the layer's inputs, side by side. */
export interface Layer {
  kernel: Tensor;
  bias: Tensor;
}

export type Activation = 'linear' | 'relu';

/** Eq. 5: `hidden` reads [x, h, c] and gives e; `scores` reads e and gives α before its softmax. */
export interface AttentionGate {
  hidden: Layer;
  scores: Layer;
}

/** One direction of a recurrent layer. `gates` reads [x, h]. */
export interface Cell {
  kind: 'lstm' | 'rnn';
  gates: Layer;
  attention?: AttentionGate;
}

/**
 * What the networks are made of, once in standard ops and once in fused kernels.
 * Sequences are [steps, batch, width]; steps and every width are multiples of four.
 */
export interface Ops {
  dense(inputs: Tensor[], layer: Layer, activation: Activation): Tensor;
  /** Hidden states side by side; a second cell runs backwards in time. `x` is data, and gets no gradient. */
  recurrent(x: Tensor, cells: Cell[]): Tensor;
  /** Scaled dot-product attention over the steps, from queries, keys and values side by side. */
  selfAttention(projections: Tensor): Tensor;
  /** Sum over steps and batch of weight × mean pinball loss. */
  pinball(quantiles: Tensor, levels: readonly number[], actual: Float32Array, weight: Float32Array): Scalar;
}
