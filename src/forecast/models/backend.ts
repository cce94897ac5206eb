import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-wasm';
import { fusedOps } from '../ops/fused/index.js';
import type { Ops } from '../ops/ops.js';
import { standardOps } from '../ops/standard.js';
import { FITTED_LEVELS } from './quantiles.js';
import { seededRandom } from '../../core/random.js';
import { initialWeights, type Architecture } from './architecture.js';
import { Network } from './network.js';

interface ActiveBackend {
  name: 'wasm' | 'tensorflow';
  ops: Ops;
}

// Optional, so its name is kept from the compiler.
const NATIVE_PACKAGE: string = '@tensorflow/tfjs-node';
const PROBE: Architecture = { kind: 'IMPROVED_LSTM', features: 16, units: 24, outputs: 4 };
const PROBE_LEVELS = [0.2, 0.4, 0.6, 0.8];
const TOLERANCE = 1e-3;
const FATAL_EVENTS = ['uncaughtException', 'unhandledRejection'];

export async function activate(backend: string): Promise<void> {
  if (tf.engine().backendName === backend) return;
  const emitter: NodeJS.EventEmitter = process;
  const before = FATAL_EVENTS.flatMap((event) => emitter.listeners(event));
  if (!(await tf.setBackend(backend))) throw new Error(`TensorFlow.js could not start its ${backend} backend.`);
  // The WASM loader adds handlers that would end the host's process even where the host handles these events.
  for (const event of FATAL_EVENTS) {
    for (const listener of emitter.listeners(event))
      if (!before.includes(listener)) emitter.off(event, listener as () => void);
  }
}

/** One training step of typical size, timed once it is warm. */
async function probe(backend: string, ops: Ops): Promise<{ gradient: Float32Array; wallMs: number }> {
  await activate(backend);
  const random = seededRandom(1);
  const [steps, size] = [32, 16];
  const noise = (width: number) => Float32Array.from({ length: steps * size * width }, random);
  const batch = { steps, size, features: noise(PROBE.features), actual: noise(1), weight: noise(1) };
  const weights = initialWeights(PROBE, PROBE_LEVELS, random);
  const gradient = new Float32Array(weights.length);
  const step = () => void new Network(ops, PROBE, PROBE_LEVELS).lossAndGradient(weights, batch, gradient);
  step();
  return { gradient, wallMs: (await tf.time(step)).wallMs };
}

/** Compares a backend, in standard ops, with the fused kernels, and leaves WASM active. */
export async function selfCheck(backend: string): Promise<{ agrees: boolean; keepsUp: boolean }> {
  const other = await probe(backend, standardOps).catch(() => undefined);
  const own = await probe('wasm', fusedOps);
  const margin = TOLERANCE * own.gradient.reduce((largest, slope) => Math.max(largest, Math.abs(slope)), 0);
  return {
    agrees: other?.gradient.every((slope, at) => Math.abs(slope - own.gradient[at]!) <= margin) ?? false,
    keepsUp: other !== undefined && other.wallMs <= own.wallMs,
  };
}

async function choose(): Promise<ActiveBackend> {
  // Production mode also keeps TensorFlow.js's banners off the console.
  tf.enableProdMode();
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  if (await import(NATIVE_PACKAGE).then(Boolean, () => false)) {
    const { agrees, keepsUp } = await selfCheck('tensorflow');
    if (agrees && keepsUp) return { name: 'tensorflow', ops: standardOps };
  }
  return { name: 'wasm', ops: fusedOps };
}

let chosen: Promise<ActiveBackend> | undefined;

/** A network on native TensorFlow where that loads and passes its self-check, else on WASM. */
export async function openNetwork(
  architecture: Architecture,
): Promise<{ network: Network; backend: ActiveBackend['name'] }> {
  const { name, ops } = await (chosen ??= choose());
  await activate(name);
  return { network: new Network(ops, architecture, FITTED_LEVELS), backend: name };
}
