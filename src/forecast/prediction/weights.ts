// Stored weights are little-endian float32, one network after the other.
import { userError } from '../../core/errors.js';
import type { NetworkDescription } from './model-description.js';
import { weightCount } from '../models/architecture.js';
import { indices } from '../data/statistics.js';

const FLOAT_BYTES = 4;

export function packWeights(ensemble: Float32Array[]): Uint8Array {
  const weights = ensemble.flatMap((member) => [...member]);
  const view = new DataView(new ArrayBuffer(weights.length * FLOAT_BYTES));
  weights.forEach((weight, at) => view.setFloat32(at * FLOAT_BYTES, weight, true));
  return new Uint8Array(view.buffer);
}

export function unpackWeights(bytes: Uint8Array, { architecture, ensembleSize }: NetworkDescription): Float32Array[] {
  const count = weightCount(architecture);
  if (bytes.length !== ensembleSize * count * FLOAT_BYTES) {
    throw userError('FORECAST_FAILED', "The model's weights do not fit its description. Train it again.");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const all = new Float32Array(ensembleSize * count);
  for (let at = 0; at < all.length; at++) all[at] = view.getFloat32(at * FLOAT_BYTES, true);
  return indices(ensembleSize).map((member) => all.subarray(member * count, (member + 1) * count));
}
