// Time series, and what was known when. Functions that take a `Database` leave access checks to their caller.
export { axisCovering, axisWithin, clipSpans, joinSpans, periodStartMs, spanOf, type Axis, type Span } from './axis.js';
export {
  findSeries,
  lookUpSeries,
  requireSeries,
  seriesDefinitionShape,
  withDetailsAt,
  type SeriesDefinition,
} from './catalog.js';
export { appendToMany, type BatchResult } from './commands.js';
export type { WriteCounts } from './diff.js';
export type { ChunkQuery, Cutoff } from './fetch-chunks.js';
export { instantSchema, SERIES_LIMITS } from './limits.js';
export { explainLateValues, readComplete } from './missing.js';
export { FOLLOW_WRITES, hasWritesAfter, writtenSpansOf, type ChangedValues, type WrittenSpan } from './changes.js';
export {
  atQueryStep,
  readEach,
  readExtremes,
  readFinestSteps,
  readResampled,
  readResampledAndKnown,
  readValues,
  type SeriesValues,
} from './read.js';
export { edgesOf, resample } from './resample.js';
export { finestStepOf, gridOf, holdsAmounts } from './steps.js';
export { readExtents, readStretches, readWrittenSpan } from './stretches.js';
