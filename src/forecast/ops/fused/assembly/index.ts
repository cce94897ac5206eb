// AssemblyScript. Arguments named for a matrix are addresses of float32 values; strides, widths and sizes are in bytes.
// Every row holds a multiple of four values, which is one SIMD vector.
export { clear, multiply, sumRows, transpose } from './matrix';
export { relu, reluBackward, scaleProduct, softmax, softmaxBackward, tanh, tanhBackward } from './activations';
export { lstmCell, lstmCellBackward } from './lstm-cell';
