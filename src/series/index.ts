export { axisCovering, axisWithin, clipSpans, joinSpans, periodStartMs, spanOf, type Axis, type Span } from './axis.js';
export {
  findSeries,
  lookUpSeries,
  requireSeries,
  seriesDefinitionShape,
  withDetailsAt,
  type SeriesDefinition,
} from './catalog.js';
export { FOLLOW_WRITES, hasWritesAfter, writtenSpansOf, type ChangedValues, type WrittenSpan } from './changes.js';
export {
  appendToMany,
  appendToSeries,
  createSeries,
  retractFromSeries,
  updateSeries,
  type BatchResult,
} from './commands.js';
export { seriesChecks } from './content-checks.js';
export { MAX_GAPS_LISTED } from './coverage.js';
export type { WriteCounts } from './diff.js';
export type { ChunkQuery, Cutoff } from './fetch-chunks.js';
export {
  FIRST_VALUES,
  freeMemoryIfLarge,
  importSeries,
  importSettingsShape,
  readImport,
  storeImport,
  writtenInstantSchema,
  type ImportInput,
  type ImportReport,
  type ReadImport,
} from './import/index.js';
export { instantSchema, SERIES_LIMITS } from './limits.js';
export { explainLateValues, readComplete } from './missing.js';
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
export { edgesOf, resample, type Aggregate, type CalendarUnit } from './resample.js';
export { readRevisions } from './revisions.js';
export { finestStepOf, gridOf, holdsAmounts } from './steps.js';
export { readExtents, readStretches, readWrittenSpan } from './stretches.js';
export {
  planCoverage,
  planValues,
  readCoverages,
  readValueViews,
  type CoverageQuery,
  type ValuesQuery,
  type ValuesView,
} from './views.js';
export { findWrites, listWrites } from './writes.js';
