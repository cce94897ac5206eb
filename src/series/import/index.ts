import type { Context } from '../../access/index.js';
import { DAY_MS } from '../../core/time.js';
import { parseInput } from '../../core/validation.js';
import { runEngine } from '../../platform/engines/pool.js';
import { findPortfolio, type Assets } from '../../portfolios/index.js';
import { checkFileSize, listNames, type TableColumn } from '../../tables/index.js';
import { periodStartMs } from '../store/axis.js';
import type { Batch } from '../store/batch.js';
import { seriesKeys } from '../store/catalog.js';
import { inBatch, type Stage } from '../store/stage.js';
import { assetCapacities } from './capacities.js';
import { chooseColumns } from './choose-columns.js';
import { freeMemoryIfLarge } from './free-memory.js';
import { importColumns, type ImportedColumn, type ImportJob } from './import-column.js';
import { importSchema, type ImportInput, type ImportRequest } from './input.js';
import { readFile, type readFileInParts } from './read-file.js';
import { readImportMarks } from './repeats.js';

export { freeMemoryIfLarge } from './free-memory.js';
export { FIRST_VALUES, type ImportedColumn } from './import-column.js';
export { importSettingsShape, writtenInstantSchema, type ImportInput } from './input.js';

export interface ImportReport {
  dryRun: boolean;
  /** Whether any value was, or would be, written. */
  changed: boolean;
  fileSha256: string;
  stepMinutes: number;
  start: Date;
  last: Date;
  columns: ImportedColumn[];
  warnings: string[];
  notes: string[];
}

/** Values this much older than their import are history, which a backtest could use if it knew since when. */
const HISTORY_AGE_MS = 7 * DAY_MS;

/** Few enough that a server answers other requests between one group of columns and the next. */
const VALUES_AT_ONCE = 50_000;

function warnOfAbsentUnits(columns: ImportedColumn[], warnings: string[]): void {
  const names = columns.filter(({ isNewSeries, fileUnit }) => isNewSeries && fileUnit === null).map(({ name }) => name);
  if (names.length === 0) return;
  warnings.push(
    `The file states no unit for ${listNames(names)}, so the new series have none and keep the numbers as written. To give one, set --unit.`,
  );
}

function warnOfUndeclaredHistory(
  context: Context,
  { request, axis, warnings }: ImportJob,
  columns: ImportedColumn[],
): void {
  const isDeclared = request.known ?? request.options.knownAtColumn ?? request.columns?.every(({ known }) => known);
  if (isDeclared || axis.startMs > context.now().getTime() - HISTORY_AGE_MS || !columns.some(({ added }) => added > 0))
    return;
  warnings.push(
    'These values count as known from now on, so backtests and runs for past days will not see them. To declare when they ' +
      'were known, import with --known-after-minutes 0 for measurements, or --known-days-before 1 --known-time 10:00 for forecasts (known).',
  );
}

/** An import whose file has been read. It no longer holds the file's bytes. */
export type ReadImport = ReturnType<typeof readFile> & { request: ImportRequest };

/** The first half of `importSeries`, which needs no database. */
export function readImport(input: ImportInput): ReadImport {
  const { content, ...request } = parseInput(importSchema, input);
  return { request, ...readFile({ content, options: request.options }) };
}

/**
 * Brings a file's columns into series: all of them or none, and a second time nothing. A server reads `inEngineProcess`,
 * to keep its event loop free.
 */
export async function importSeries(
  context: Context,
  input: ImportInput,
  { inEngineProcess = false } = {},
): Promise<ImportReport> {
  if (!inEngineProcess) return storeImport(context, readImport(input));
  const { content, ...request } = parseInput(importSchema, input);
  await findPortfolio(context, request.portfolio, 'plan');
  checkFileSize(content.length);
  const columns: TableColumn[] = [];
  const { table, fileHash } = await runEngine<typeof readFileInParts>(
    'series/import/read-file.js',
    'readFileInParts',
    { content, options: request.options },
    { onProgress: (column) => columns.push(column) },
  );
  return storeImport(context, { request, fileHash, table: { ...table, columns } });
}

/** The second half of `importSeries`. */
export async function storeImport(context: Context, read: ReadImport): Promise<ImportReport> {
  return fillImport(context, await findPortfolio(context, read.request.portfolio, 'plan'), read);
}

/** For an import that is one part of a larger change, which has still to store the portfolio and its scenarios. */
interface Staging {
  stage: Stage;
  comingAssets: Map<string, Assets>;
  isFollowed: boolean;
}

/** Without `staging` it is a change of its own. */
export async function fillImport(
  context: Context,
  portfolio: ImportJob['portfolio'],
  { request, table, fileHash }: ReadImport,
  staging?: Staging,
): Promise<ImportReport> {
  const { startMs, stepMinutes, rowOfOtherLength, notes } = table;
  const axis = { startMs, stepMinutes, periods: table.length };
  const storedKeys = [...(await seriesKeys(context.db, portfolio.id)), ...(staging?.stage.keys() ?? [])];
  const chosen = chooseColumns(table, request.columns, new Set(storedKeys));
  const capacities = await assetCapacities(context.db, portfolio.id, staging?.comingAssets);
  const keys = chosen.map(({ key }) => key);
  const { dryRun, fileName: source } = request;
  const whole = { portfolioId: portfolio.id, keys, size: keys.length * axis.periods, dryRun, source };

  const fill = async (batch: Batch) => {
    const existing = keys.flatMap((key) => batch.find(key) ?? []);
    const job: ImportJob = {
      ...{ request, portfolio, axis, rowOfOtherLength, fileHash, capacities },
      earlierMarks: await readImportMarks(batch.context.db, existing, fileHash),
      readings: new Map(),
      warnings: [...table.warnings],
    };
    batch.provenance.fileSha256 = fileHash;
    batch.provenance.detailsOf = ({ key }) => job.readings.get(key)!;
    const columns: ImportedColumn[] = [];
    const atOnce = Math.ceil(VALUES_AT_ONCE / axis.periods);
    while (columns.length < chosen.length) {
      if (columns.length > 0) freeMemoryIfLarge(table);
      columns.push(...(await importColumns(batch, job, chosen.slice(columns.length, columns.length + atOnce))));
    }
    warnOfAbsentUnits(columns, job.warnings);
    warnOfUndeclaredHistory(context, job, columns);
    return { columns, warnings: job.warnings };
  };
  const { result, warnings: ofValues } = await (staging
    ? staging.stage.fill({ ...whole, isFollowed: staging.isFollowed }, fill)
    : inBatch(context, whole, fill));
  const { columns } = result;
  return {
    dryRun: request.dryRun,
    changed: columns.some(({ changed }) => changed),
    fileSha256: fileHash,
    stepMinutes,
    start: new Date(startMs),
    last: new Date(periodStartMs(axis, axis.periods - 1)),
    columns,
    warnings: [...result.warnings, ...ofValues],
    notes,
  };
}
