export { readDocument } from './document.js';
export { findColumn } from './find-column.js';
export { TABLE_LIMITS } from './limits.js';
export { optionName, readOptionsSchema, readOptionsShape, type ReadOptions, type ReadOptionsInput } from './options.js';
export { readTable } from './read-table.js';
export type { Table, TableColumn } from './table.js';
export { checkFileSize } from './open-layout.js';
export { formatUtc } from './report.js';
export { summarizeColumn, type ColumnSummary } from './table.js';
