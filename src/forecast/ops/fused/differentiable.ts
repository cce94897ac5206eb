import * as tf from '@tensorflow/tfjs';

interface Pass {
  value: tf.Tensor;
  /** Tensors whose memory the backward pass reads; the inputs are kept anyway. */
  kept: tf.Tensor[];
  /** One gradient for each input, in their order. */
  backward: (dValue: tf.Tensor) => tf.Tensor[];
}

/** Puts a forward and a backward pass of our own on TensorFlow.js's tape. */
export function differentiable(inputs: tf.Tensor[], forward: () => Pass): tf.Tensor {
  if (!tf.engine().isTapeOn()) return tf.tidy(() => forward().value);
  return tf.customGrad(() => {
    const { value, kept, backward } = forward();
    // The tape's own `save` would copy each tensor to a new address; a reshape holds on to the same memory.
    const holds = [...inputs, ...kept].map((tensor) => tf.keep(tf.reshape(tensor, tensor.shape)));
    const gradFunc = (dValue: tf.Tensor) => {
      const gradients = backward(dValue);
      tf.dispose(holds);
      return gradients;
    };
    return { value, gradFunc };
  })(...inputs);
}
