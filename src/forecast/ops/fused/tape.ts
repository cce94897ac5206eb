import type { Tensor } from '@tensorflow/tfjs';
import { allocate, Matrix } from './matrix.js';

/** The batch's rows at one step of a sequence. */
export type Steps = (step: number) => Matrix;

/** Room for what a forward pass leaves to its backward pass, step by step. */
export class Tape {
  readonly tensors: Tensor[] = [];

  constructor(
    readonly steps: number,
    readonly batch: number,
  ) {}

  split(matrix: Matrix): Steps {
    return (step) => matrix.rowRange(step * this.batch, this.batch);
  }

  /** Has one step more than the sequence, so that a state can start from zero. */
  record(width: number): Steps {
    const tensor = allocate([this.steps + 1, this.batch, width]);
    this.tensors.push(tensor);
    return this.split(Matrix.of(tensor));
  }
}
