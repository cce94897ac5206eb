// What must be known of a model's history in order to judge changes to it, without reading all of it again.
import { LRUCache } from 'lru-cache';
import type { Database } from '../../platform/database.js';
import { axisCovering, periodStartMs, readEach, spanOf, type Span } from '../../series/index.js';
import { countValues, readDataset, type Column, type Dataset, type Vantage } from './data.js';
import type { Source } from './spec.js';
import { axisBetween, type StoredModel } from './stored.js';

export interface Learned {
  /** The store still gives the values that the model was trained on. */
  isIntact: boolean;
  /** For each column, in the order of a dataset. */
  sizes: { count: number; squaredSum: number }[];
  /** Where values that had been recorded became known only after the model's `asOf`. */
  lateSpans: Span[];
}

/** These facts never change, so a process works them out once for each model. */
const learnedByModel = new LRUCache<string, Learned>({ max: 10_000 });

export function vantageOf({ asOf, recordedThrough, trainedTo }: StoredModel): Vantage {
  return { cutoff: { asOf, sequence: recordedThrough }, issuedAtMs: trainedTo.getTime() };
}

function sizeOf({ role, values }: Column) {
  // Only whether a period was curtailed matters, and its size is that of a flag.
  if (role === 'curtailed') return { count: countValues(values), squaredSum: values.length };
  return { count: countValues(values), squaredSum: values.reduce((sum, value) => sum + (value || 0) ** 2, 0) };
}

/** `history` is what the model was trained on, where the caller has it at hand. */
export async function learnedBy(db: Database, model: StoredModel, source: Source, history?: Dataset): Promise<Learned> {
  const known = learnedByModel.get(model.id);
  if (known) return known;
  const axis = axisBetween(model.trainedFrom, model.trainedTo, source.spec.stepMinutes);
  const seen = history ?? (await readDataset(db, source, axis, vantageOf(model)));
  const isLate = (knownAtMs: number) => knownAtMs > model.asOf.getTime();
  const queries = seen.columns.map(({ series }) => ({
    series,
    axis: axisCovering(series, spanOf(axis)),
    cutoff: { sequence: model.recordedThrough },
  }));
  const spans = await readEach(db, queries, (recorded) => {
    const [first, last] = [recorded.knownAtMs.findIndex(isLate), recorded.knownAtMs.findLastIndex(isLate)];
    return first < 0 ? [] : [{ fromMs: periodStartMs(recorded, first), toMs: periodStartMs(recorded, last + 1) }];
  });
  const lateSpans = spans.flat();
  const learned = { isIntact: seen.hash === model.dataHash, sizes: seen.columns.map(sizeOf), lateSpans };
  learnedByModel.set(model.id, learned);
  return learned;
}
