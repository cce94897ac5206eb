export { readDocument } from './document.js';
export { findColumn, listNames, quote } from './parts/find-column.js';
export { TABLE_LIMITS } from './parts/limits.js';
export {
  optionName,
  readOptionsSchema,
  readOptionsShape,
  type ReadOptions,
  type ReadOptionsInput,
} from './parts/options.js';
export { readTable } from './read-table.js';
export type { Revision, Table, TableColumn } from './parts/table.js';
export { checkFileSize } from './open-layout.js';
export { formatUtc, summarizeColumn, type ColumnSummary } from './parts/table.js';
export { findCoarserStretch } from './time/step.js';
export { ZoneClock } from './parts/zone.js';
export { isEnergyUnit, nameWithoutUnit, parseUnit, standardUnit, unitConverter } from './parts/units.js';
export { withUnit } from './values/shares.js';
export {
  checkSheetSize,
  FILE_FORMATS,
  heading,
  rowCount,
  type FileFormat,
  type Sheet,
  type SheetCell,
  type SheetColumn,
} from './write/sheet.js';
export { writeFile } from './write/write-file.js';
