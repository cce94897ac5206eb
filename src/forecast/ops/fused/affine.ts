import type { Tensor } from '@tensorflow/tfjs';
import type { Layer } from '../ops.js';
import { allocate, Matrix } from './matrix.js';

/** output += [inputs]·kernel + bias, without joining the inputs. */
export class Affine {
  private readonly kernel: Matrix;
  private readonly bias: Matrix;

  constructor({ kernel, bias }: Layer) {
    this.kernel = Matrix.of(kernel);
    this.bias = Matrix.of(bias);
  }

  apply(inputs: Matrix[], output: Matrix): Matrix {
    let row = 0;
    for (const input of inputs) {
      output.addProduct(input, this.kernel.rowRange(row, input.columns));
      row += input.columns;
    }
    return output.add(this.bias);
  }
}

/** The backward pass of an Affine; the gradients of its kernel and bias add up over calls. */
export class AffineBackward {
  readonly gradients: [kernel: Tensor, bias: Tensor];
  private readonly transposed: Matrix;
  private readonly dKernel: Matrix;
  private readonly dBias: Matrix;

  constructor({ kernel, bias }: Layer) {
    this.gradients = [allocate(kernel.shape), allocate(bias.shape)];
    this.transposed = Matrix.of(kernel).transposed();
    this.dKernel = Matrix.of(this.gradients[0]);
    this.dBias = Matrix.of(this.gradients[1]);
  }

  /** Adds to the gradient of each input that has one in `dInputs`. */
  apply(inputs: Matrix[], dOutput: Matrix, dInputs: (Matrix | undefined)[]): void {
    let row = 0;
    inputs.forEach((input, index) => {
      this.dKernel.rowRange(row, input.columns).addTransposedProduct(input, dOutput);
      dInputs[index]?.addProduct(dOutput, this.transposed.columnRange(row, input.columns));
      row += input.columns;
    });
    this.dBias.add(dOutput);
  }
}
