import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-wasm';
import { fusedOps } from '../ops/fused/index.js';
import type { Ops } from '../ops/ops.js';
import { standardOps } from '../ops/standard.js';
import { FITTED_LEVELS } from './quantiles.js';
import { userError } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
import { seededRandom } from '../../core/random.js';
import { initialWeights, type Architecture } from './architecture.js';
import { Network } from './network.js';

interface ActiveBackend {
  name: 'wasm' | 'tensorflow';
  ops: Ops;
}

interface SelfCheck {
  agrees: boolean;
  isFaster: boolean;
}

export const NATIVE_BACKEND = 'tensorflow';
const NATIVE_PACKAGE = '@tensorflow/tfjs-node';
const PROBE: Architecture = { kind: 'IMPROVED_LSTM', features: 16, units: 24, outputs: 4 };
const PROBE_LEVELS = [0.2, 0.4, 0.6, 0.8];
const TOLERANCE = 1e-3;
const TIMED_ROUNDS = 7;
/** Near a tie the choice would change from one process to the next, and with it the last digits of a model. */
const CLEARLY_FASTER = 1.5;
const LONGEST_CHECK_MS = 120_000;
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

/** One training step of typical size. */
async function probe(backend: string, ops: Ops): Promise<{ gradient: Float32Array; wallMs: number }> {
  await activate(backend);
  const random = seededRandom(1);
  const [steps, size] = [32, 16];
  const noise = (width: number) => Float32Array.from({ length: steps * size * width }, random);
  const batch = { steps, size, features: noise(PROBE.features), actual: noise(1), weight: noise(1) };
  const weights = initialWeights(PROBE, PROBE_LEVELS, random);
  const gradient = new Float32Array(weights.length);
  const step = () => void new Network(ops, PROBE, PROBE_LEVELS).lossAndGradient(weights, batch, gradient);
  return { gradient, wallMs: (await tf.time(step)).wallMs };
}

/** Compares a backend, in standard ops, with the fused kernels, and leaves WASM active. They take turns, and each one's best time counts. */
export async function selfCheck(backend: string, rounds = TIMED_ROUNDS): Promise<SelfCheck> {
  let [otherMs, ownMs] = [Infinity, Infinity];
  for (let round = 0; round < rounds; round++) {
    const other = await probe(backend, standardOps).catch(() => undefined);
    const own = await probe('wasm', fusedOps);
    const margin = TOLERANCE * own.gradient.reduce((largest, slope) => Math.max(largest, Math.abs(slope)), 0);
    if (!other?.gradient.every((slope, at) => Math.abs(slope - own.gradient[at]!) <= margin)) {
      return { agrees: false, isFaster: false };
    }
    [otherMs, ownMs] = [Math.min(otherMs, other.wallMs), Math.min(ownMs, own.wallMs)];
  }
  return { agrees: true, isFaster: otherMs * CLEARLY_FASTER <= ownMs };
}

const require = createRequire(import.meta.url);

export function loadNative(): void {
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  require(NATIVE_PACKAGE);
}

/** Tries the native backend in another process. `fault` says why it cannot be used. */
async function checkNative(): Promise<{ fault?: string; isFaster?: boolean; crashed?: boolean }> {
  try {
    require.resolve(NATIVE_PACKAGE);
  } catch {
    return { fault: 'is not installed' };
  }
  const program = packagePath('dist', 'forecast', 'models', 'native-check.js');
  return new Promise((resolve) =>
    execFile(process.execPath, [program], { timeout: LONGEST_CHECK_MS }, (error, output) => {
      if (error?.signal) return resolve({ fault: `crashed or hung (${error.signal})`, crashed: true });
      if (error) return resolve({ fault: 'does not load' });
      const { agrees, isFaster } = JSON.parse(/^{"agrees".*$/m.exec(output)?.[0] ?? '{}') as Partial<SelfCheck>;
      resolve(agrees ? { isFaster } : { fault: 'fails its self-check' });
    }),
  );
}

async function choose(): Promise<ActiveBackend> {
  // Production mode also keeps TensorFlow.js's banners off the console.
  tf.enableProdMode();
  const wanted = process.env.WINDLASS_TENSORFLOW_BACKEND || 'auto';
  if (!['auto', 'wasm', 'native'].includes(wanted)) {
    throw userError('INVALID_INPUT', 'WINDLASS_TENSORFLOW_BACKEND: must be auto, wasm or native.');
  }
  const wasm = { name: 'wasm', ops: fusedOps } as const;
  if (wanted === 'wasm') return wasm;
  const { fault, isFaster, crashed } = await checkNative();
  if (crashed || (fault && wanted === 'native')) {
    process.emitWarning(
      `Native TensorFlow ${fault}, so models run on WASM. WINDLASS_TENSORFLOW_BACKEND=wasm skips this check.`,
    );
  }
  if (fault || (wanted === 'auto' && !isFaster)) return wasm;
  loadNative();
  return { name: NATIVE_BACKEND, ops: standardOps };
}

let chosen: Promise<ActiveBackend> | undefined;

/** A network on the backend that WINDLASS_TENSORFLOW_BACKEND chooses. */
export async function openNetwork(
  architecture: Architecture,
): Promise<{ network: Network; backend: ActiveBackend['name'] }> {
  const { name, ops } = await (chosen ??= choose());
  await activate(name);
  return { network: new Network(ops, architecture, FITTED_LEVELS), backend: name };
}
