const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.99;
const EPSILON = 1e-8;
const MAX_GRADIENT_NORM = 1;

/** AdamW on one flat array: as tensor ops, an update would cost more than the backward pass before it. */
export class Adam {
  private readonly mean: Float32Array;
  private readonly square: Float32Array;
  private updates = 0;

  constructor(
    private readonly weights: Float32Array,
    private readonly weightDecay: number,
  ) {
    this.mean = new Float32Array(weights.length);
    this.square = new Float32Array(weights.length);
  }

  update(gradient: Float32Array, rate: number): void {
    const { weights, mean, square } = this;
    let squaredNorm = 0;
    for (let at = 0; at < gradient.length; at++) squaredNorm += gradient[at]! * gradient[at]!;
    const clip = Math.min(1, MAX_GRADIENT_NORM / Math.sqrt(squaredNorm));
    this.updates++;
    const stride = (rate * Math.sqrt(1 - SQUARE_DECAY ** this.updates)) / (1 - MEAN_DECAY ** this.updates);
    const kept = 1 - rate * this.weightDecay;
    for (let at = 0; at < weights.length; at++) {
      const slope = clip * gradient[at]!;
      mean[at] = MEAN_DECAY * mean[at]! + (1 - MEAN_DECAY) * slope;
      square[at] = SQUARE_DECAY * square[at]! + (1 - SQUARE_DECAY) * slope * slope;
      weights[at] = kept * weights[at]! - (stride * mean[at]!) / (Math.sqrt(square[at]!) + EPSILON);
    }
  }
}
