import { readFileSync } from 'node:fs';
import * as tf from '@tensorflow/tfjs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import { packagePath } from '../../../core/package.js';

type KernelName =
  | 'clear'
  | 'multiply'
  | 'sumRows'
  | 'transpose'
  | 'relu'
  | 'reluBackward'
  | 'tanh'
  | 'tanhBackward'
  | 'scaleProduct'
  | 'softmax'
  | 'softmaxBackward'
  | 'lstmCell'
  | 'lstmCellBackward';

/** Their arguments are described in assembly/. */
type Kernels = Record<KernelName, (...args: number[]) => void>;

// Node has this global, but its types come only with the DOM's.
declare const WebAssembly: {
  Memory: new () => object;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

export const wasmBackend = tf.findBackend.bind(null, 'wasm') as () => BackendWasm;

let instance: Kernels | undefined;

/** The kernels run inside the WASM backend's memory, so tensors are never copied to reach them. */
export function kernels(): Kernels {
  if (instance) return instance;
  const { asm } = wasmBackend().wasm as unknown as { asm: Record<string, unknown> };
  const memory = Object.values(asm).find((exported) => exported instanceof WebAssembly.Memory);
  const module = new WebAssembly.Module(readFileSync(packagePath('dist/forecast/ops/fused/kernels.wasm')));
  return (instance = new WebAssembly.Instance(module, { env: { memory } }).exports);
}
