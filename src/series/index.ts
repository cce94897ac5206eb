// Time series, and what was known when. Functions that take a `Database` leave access checks to their caller.
export { axisCovering, axisWithin, periodStartMs, spanOf, type Axis, type Span } from './axis.js';
export {
  checkSameMeaning,
  ensureSeries,
  findSeries,
  lookUpSeries,
  requireSeries,
  seriesDefinitionShape,
  withDetailsAt,
  type SeriesDefinition,
} from './catalog.js';
export type { WriteCounts } from './diff.js';
export type { ChunkQuery, Cutoff } from './fetch-chunks.js';
export { instantSchema, SERIES_LIMITS } from './limits.js';
export { explainLateValues, readComplete } from './missing.js';
export { FOLLOW_WRITES, hasWritesAfter, writtenSpansOf, type ChangedValues, type WrittenSpan } from './changes.js';
export {
  readExtents,
  readExtremes,
  readFinestSteps,
  readResampled,
  readResampledAndKnown,
  readValues,
  type SeriesValues,
} from './read.js';
export { edgesOf, resample } from './resample.js';
export type { WriteResult } from './store-write.js';
export { appendValues, previewAppend, retractValues, type Append } from './write.js';
