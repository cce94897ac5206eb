import * as tf from '@tensorflow/tfjs';
import { kernels, wasmBackend } from './kernels.js';

const FLOAT_BYTES = 4;

/** A tensor of zeros, freed by the enclosing `tf.tidy` like any other. */
export function allocate(shape: number[]): tf.Tensor {
  const backend = wasmBackend();
  const info = backend.makeOutput(shape, 'float32');
  kernels().clear(backend.getMemoryOffset(info.dataId), tf.util.sizeFromShape(shape) * FLOAT_BYTES);
  return tf.engine().makeTensorFromTensorInfo(info, backend);
}

/** A view of a tensor's memory as rows and columns. */
export class Matrix {
  private constructor(
    readonly address: number,
    readonly rows: number,
    readonly columns: number,
    readonly rowBytes: number,
  ) {}

  /** The last axis gives the columns, and all others the rows. */
  static of(tensor: tf.Tensor): Matrix {
    const columns = tensor.shape.at(-1)!;
    return new Matrix(
      wasmBackend().getMemoryOffset(tensor.dataId),
      tensor.size / columns,
      columns,
      columns * FLOAT_BYTES,
    );
  }

  static zeros(rows: number, columns: number): Matrix {
    return Matrix.of(allocate([rows, columns]));
  }

  get widthBytes(): number {
    return this.columns * FLOAT_BYTES;
  }

  /** For kernels that take the rows to lie end to end. */
  get sizeBytes(): number {
    return this.rows * this.widthBytes;
  }

  rowRange(from: number, count: number, every = 1): Matrix {
    return new Matrix(this.address + from * this.rowBytes, count, this.columns, this.rowBytes * every);
  }

  columnRange(from: number, count: number): Matrix {
    return new Matrix(this.address + from * FLOAT_BYTES, this.rows, count, this.rowBytes);
  }

  clear(): this {
    kernels().clear(this.address, this.sizeBytes);
    return this;
  }

  transposed(into = Matrix.zeros(this.columns, this.rows)): Matrix {
    kernels().transpose(into.address, this.address, this.rowBytes, this.rows, this.widthBytes);
    return into;
  }

  /** A single row is added to every row, and many rows are summed into a single one. */
  add(other: Matrix): this {
    const stride = (matrix: Matrix) => (matrix.rows === 1 ? 0 : matrix.rowBytes);
    const rows = Math.max(this.rows, other.rows);
    kernels().sumRows(this.address, stride(this), other.address, stride(other), rows, this.widthBytes);
    return this;
  }

  /** this += a·b */
  addProduct(a: Matrix, b: Matrix): this {
    return this.multiply(a.address, a.rowBytes, FLOAT_BYTES, b);
  }

  /** this += aᵀ·b */
  addTransposedProduct(a: Matrix, b: Matrix): this {
    return this.multiply(a.address, FLOAT_BYTES, a.rowBytes, b);
  }

  private multiply(a: number, aRowBytes: number, aColumnBytes: number, b: Matrix): this {
    const { address, rowBytes, rows, widthBytes } = this;
    kernels().multiply(address, rowBytes, a, aRowBytes, aColumnBytes, b.address, b.rowBytes, rows, widthBytes, b.rows);
    return this;
  }
}
