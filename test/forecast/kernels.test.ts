import * as tf from '@tensorflow/tfjs';
import { seededRandom } from '../../src/core/random.js';
import { initialWeights } from '../../src/forecast/models/architecture.js';
import { activate, selfCheck } from '../../src/forecast/models/backend.js';
import { Network } from '../../src/forecast/models/network.js';
import { fusedOps } from '../../src/forecast/ops/fused/index.js';
import { standardOps } from '../../src/forecast/ops/standard.js';
import { dayAhead, train, windData, windFarm } from './synthetic.js';

const LEVELS = [0.1, 0.4, 0.6, 0.9];

const largest = (values) => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);

function example(kind, { steps, size, features, units }) {
  const random = seededRandom(3);
  const noise = (width) => Float32Array.from({ length: steps * size * width }, () => 4 * random() - 2);
  const architecture = { kind, features, units, outputs: LEVELS.length };
  // Shaken, so that no bias is zero and no path is too faint to matter.
  const weights = initialWeights(architecture, LEVELS, random).map((weight) => weight + (random() - 0.5) / 2);
  const batch = { steps, size, features: noise(features), actual: noise(1), weight: noise(1).map(Math.abs) };
  return { architecture, weights, batch };
}

beforeAll(() => {
  tf.enableProdMode();
  return activate('wasm');
});

describe.each(['IMPROVED_LSTM', 'LSTM', 'RNN', 'CNN'])('the fused %s', (kind) => {
  test.each([
    { steps: 8, size: 1, features: 4, units: 4 },
    { steps: 12, size: 7, features: 12, units: 12 },
    { steps: 8, size: 16, features: 72, units: 8 },
  ])('has the outputs and the automatic gradients of the standard ops for %j', (shape) => {
    const { architecture, weights, batch } = example(kind, shape);
    const [fused, standard] = [fusedOps, standardOps].map((ops) => {
      const network = new Network(ops, architecture, LEVELS);
      const gradient = new Float32Array(weights.length);
      return {
        loss: network.lossAndGradient(weights, batch, gradient),
        gradient,
        output: network.predict(weights, batch),
      };
    });
    expect(fused.loss / standard.loss).toBeCloseTo(1, 4);
    expect(largest(fused.output.map((value, at) => value - standard.output[at]))).toBeLessThan(2e-4);
    // Each slope is held to its own size, so a small layer cannot hide behind a large one.
    const floor = 1e-3 * largest(standard.gradient);
    const errors = standard.gradient.map((slope, at) => (fused.gradient[at] - slope) / (Math.abs(slope) + floor));
    expect(largest(errors)).toBeLessThan(0.01);
  });
});

test.each([
  ['fused', fusedOps],
  ['standard', standardOps],
])('the %s pinball loss charges a level for being low, and the rest for being high', (_, ops) => {
  const loss = tf.tidy(() =>
    ops.pinball(tf.tensor([[1, 2, 4, 7]]), LEVELS, new Float32Array([3]), new Float32Array([2])).arraySync(),
  );
  expect(loss).toBeCloseTo((2 * (0.1 * 2 + 0.4 * 1 + 0.4 * 1 + 0.1 * 4)) / 4, 5);
});

test('training and forecasting leave no tensor behind', async () => {
  const held = () => [tf.memory().numTensors, tf.backend().numDataIds()];
  const before = held();
  const data = windData(windFarm(12));
  await dayAhead((await train(data, 10)).model, data, 11);
  expect(held()).toEqual(before);
});

test('the self-check finds that the plain backend agrees, and that a backend which cannot start does not', async () => {
  expect((await selfCheck('cpu', 1)).agrees).toBe(true);
  expect(await selfCheck('absent')).toEqual({ agrees: false, isFaster: false });
  expect(tf.getBackend()).toBe('wasm');
});
