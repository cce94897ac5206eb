export {
  axisCovering,
  axisWithin,
  clipSpans,
  joinSpans,
  periodStartMs,
  spanOf,
  type Axis,
  type Span,
} from './store/axis.js';
export {
  findSeries,
  lookUpSeries,
  requireSeries,
  seriesDefinitionShape,
  SITE_DETAILS,
  withDetailsAt,
  type SeriesDefinition,
} from './store/catalog.js';
export {
  FOLLOW_WRITES,
  hasWritesAfter,
  writtenSpansOf,
  type ChangedValues,
  type WrittenSpan,
} from './store/changes.js';
export {
  appendToMany,
  appendToSeries,
  createSeries,
  retractFromSeries,
  updateSeries,
  type BatchResult,
} from './store/commands.js';
export { seriesChecks } from './store/content-checks.js';
export { MAX_GAPS_LISTED } from './store/coverage.js';
export type { WriteCounts } from './store/diff.js';
export type { ChunkQuery, Cutoff } from './store/fetch-chunks.js';
export {
  fillImport,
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
export { instantSchema, SERIES_LIMITS } from './store/limits.js';
export { explainLateValues, readComplete } from './store/missing.js';
export {
  atQueryStep,
  readEach,
  readExtremes,
  readFinestSteps,
  readResampled,
  readResampledAndKnown,
  readValues,
  type SeriesValues,
} from './store/read.js';
export { edgesOf, resample, type Aggregate, type CalendarUnit } from './store/resample.js';
export { readRevisions } from './store/revisions.js';
export { inStage, Overtaken, type Stage } from './store/stage.js';
export { finestStepOf, gridOf, holdsAmounts } from './store/steps.js';
export { readExtents, readStretches, readWrittenSpan } from './store/stretches.js';
export {
  planCoverage,
  planValues,
  readCoverages,
  readValueViews,
  type CoverageQuery,
  type ValuesQuery,
  type ValuesView,
} from './store/views.js';
export { findWrites, listWrites } from './store/writes.js';
