import { userError } from '../../core/errors.js';
import type { Revision } from '../../tables/index.js';
import { periodStartMs, type Axis } from '../store/axis.js';
import type { Statement } from '../store/diff.js';

const MAX_VINTAGES = 500;
const MAX_PERIODS = 25_000_000;

/** Sorts superseded values into as few layers as can be, since one append holds one value for each period. */
export function layersOf(revisions: readonly Revision[], axis: Axis): Revision[][] {
  const depths = new Map<number, number>();
  const layers: Revision[][] = [];
  for (const revision of revisions.toSorted((a, b) => a.index - b.index || a.knownAtMs - b.knownAtMs)) {
    const depth = depths.get(revision.index) ?? 0;
    depths.set(revision.index, depth + 1);
    (layers[depth] ??= []).push(revision);
  }
  if (layers.length <= MAX_VINTAGES && layers.length * axis.periods <= MAX_PERIODS) return layers;
  const limit = `${MAX_VINTAGES} earlier versions of one value, and ${MAX_PERIODS} for versions times intervals`;
  throw userError('LIMIT_EXCEEDED', `The limit is ${limit}. Split the file.`);
}

export function statementOfLayer(layer: readonly Revision[], axis: Axis): Statement {
  const first = layer[0]!.index;
  const values = new Float64Array(layer.at(-1)!.index - first + 1).fill(NaN);
  const knownAtMs = values.slice();
  for (const revision of layer) {
    values[revision.index - first] = revision.value;
    knownAtMs[revision.index - first] = revision.knownAtMs;
  }
  return { axis: { ...axis, startMs: periodStartMs(axis, first), periods: values.length }, values, knownAtMs };
}
