import * as tf from '@tensorflow/tfjs';
import { activate } from '../../dist/forecast/models/backend.js';
import { fusedOps } from '../../dist/forecast/ops/fused/index.js';
import { cpuSeconds, round } from './support.js';

const [UNITS, STEPS, INPUTS] = [32, 48, 8];
const LEVELS = [0.2, 0.4, 0.6, 0.8];

/** The stock layer has the lighter job: a loss on its last state only. */
function stockLoss(batch) {
  const lstm = {
    units: UNITS,
    inputShape: [STEPS, INPUTS],
    recurrentActivation: 'sigmoid',
    recurrentInitializer: 'glorotUniform',
  };
  const model = tf.sequential({ layers: [tf.layers.lstm(lstm), tf.layers.dense({ units: 1 })] });
  const [x, y] = [tf.randomNormal([batch, STEPS, INPUTS]), tf.randomNormal([batch, 1])];
  return () => tf.losses.meanSquaredError(y, model.apply(x));
}

function fusedLoss(batch) {
  const layer = (inputs, outputs) => ({
    kernel: tf.variable(tf.randomNormal([inputs, outputs], 0, 0.1)),
    bias: tf.variable(tf.zeros([outputs])),
  });
  const [cell, output] = [{ kind: 'lstm', gates: layer(INPUTS + UNITS, 4 * UNITS) }, layer(UNITS, LEVELS.length)];
  const x = tf.randomNormal([STEPS, batch, INPUTS]);
  const actual = tf.randomNormal([STEPS * batch]).dataSync();
  const weight = actual.map(() => 1 / actual.length);
  return () =>
    fusedOps.pinball(fusedOps.dense([fusedOps.recurrent(x, [cell])], output, 'linear'), LEVELS, actual, weight);
}

function trainer(loss) {
  const optimizer = tf.train.adam();
  return (seconds) => {
    const [startS, startMs] = [cpuSeconds(), performance.now()];
    let updates = 0;
    for (; cpuSeconds() - startS < seconds; updates++) optimizer.minimize(loss);
    return { perCpuS: updates / (cpuSeconds() - startS), perWallS: (1000 * updates) / (performance.now() - startMs) };
  };
}

/** Training sequences a second on WASM, with one optimiser for both; they take turns, and the best turn counts. */
export async function speed({ quick }) {
  tf.enableProdMode();
  await activate('wasm');
  const rows = [64, 256].map((batch) => {
    const trainers = [stockLoss, fusedLoss].map((loss) => trainer(loss(batch)));
    const turns = Array.from({ length: quick ? 2 : 4 }, () => trainers.map((train) => train(quick ? 0.5 : 1.5)));
    const best = (who, clock) => round(batch * Math.max(...turns.map((turn) => turn[who][clock])));
    const [stock, fused] = [best(0, 'perCpuS'), best(1, 'perCpuS')];
    const ratioByWall = round(best(1, 'perWallS') / best(0, 'perWallS'), 1);
    return { batch, 'tf.layers.lstm': stock, fused, ratio: round(fused / stock, 1), ratioByWall };
  });
  console.table(rows);
  return rows.every(({ ratio }) => ratio >= 4);
}
