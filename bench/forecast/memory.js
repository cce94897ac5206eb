import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as tf from '@tensorflow/tfjs';
import { HOUR_MS } from '../../dist/core/time.js';
import { forecast, trainModel } from '../../dist/forecast/index.js';
import { readSmard, round } from './support.js';

const MAX_GROWTH = 1.1;

function snapshot() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  const wasmBytes = tf.backend().wasm?.HEAPU8.length ?? 0;
  return {
    tensors: tf.memory().numTensors,
    heapMb: round(process.memoryUsage().heapUsed / 2 ** 20, 1),
    wasmMb: round(wasmBytes / 2 ** 20, 1),
  };
}

/** Memory after a fifth of the work, when all is warm, and at its end. */
export async function memory({ shared, quick, seed }) {
  const { axis, columns } = readSmard(shared);
  const data = { ...axis, targets: [{ name: 'load', kind: 'LOAD', values: columns.load_mw }] };
  const [epochs, forecasts] = quick ? [5, 50] : [50, 1000];
  const seen = {};
  const { model } = await trainModel({ data, seed, settings: { epochs, ensembleSize: 1 } }, (_, stage) => {
    const epoch = Number(/epoch (\d+)/.exec(stage)?.[1]);
    if (epoch === epochs / 5 || epoch === epochs) seen[`epoch ${epoch}`] = snapshot();
  });
  for (let count = 1; count <= forecasts; count++) {
    const startMs = axis.startMs + (1000 + 13 * count) * HOUR_MS;
    await forecast({ model, data, issuedAtMs: startMs - 12 * HOUR_MS, startMs, periods: 24 });
    if (count === forecasts / 5 || count === forecasts) seen[`forecast ${count}`] = snapshot();
  }
  console.table(seen);
  const [early, late, first, last] = Object.values(seen);
  const isFlat = (from, to) => Object.keys(from).every((measure) => to[measure] <= MAX_GROWTH * from[measure]);
  return isFlat(early, late) && isFlat(first, last);
}
