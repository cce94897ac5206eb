import type { Context } from '../../access/context.js';
import { contentHash } from '../../core/hash.js';
import { parseInput, strictObject } from '../../core/validation.js';
import type { Database, Portfolio, Series } from '../../platform/database.js';
import { summarizeColumn, type ColumnSummary } from '../../tables/index.js';
import type { Axis } from '../axis.js';
import { checkSameMeaning, ensureSeries, lookUpSeries, seriesDefinitionShape } from '../catalog.js';
import type { WriteCounts } from '../diff.js';
import { appendValues, previewAppend } from '../write.js';
import type { Capacity } from './capacities.js';
import type { ChosenColumn } from './choose-columns.js';
import { capacityRule, chooseUnits } from './convert.js';
import type { ImportRequest } from './input.js';
import { knownTimesByRule } from './known-rule.js';
import { appendOfLayer, layersOf } from './vintages.js';

export const FIRST_VALUES = 48;

/** What all columns of one import share. */
export interface ImportJob {
  request: ImportRequest;
  portfolio: Portfolio;
  axis: Axis;
  rowOfOtherLength?: string;
  fileHash: string;
  capacities: Map<string, Capacity>;
  warnings: string[];
}

/** The summary is of the values as stored, in the series' unit. */
export interface ImportedColumn
  extends ColumnSummary, Pick<WriteCounts, 'added' | 'revised' | 'unchanged' | 'superseded'> {
  fileUnit: string | null;
  seriesKey: string;
  /** Null in a dry run, if it does not exist yet. */
  series: Series | null;
  isNewSeries: boolean;
  firstValues: (number | null)[];
  earlierVersions: number;
  /** Whether anything was, or would be, written. */
  changed: boolean;
}

async function wasImported(db: Database, series: Series, importHash: string): Promise<boolean> {
  const found = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM "SeriesWrite" w JOIN "AuditEvent" e ON e."sequence" = w."sequence"
    WHERE w."seriesId" = ${series.id}::uuid AND strpos(e."details", ${`"importHash":"${importHash}"`}) > 0 LIMIT 1`;
  return found.length > 0;
}

function prepareValues(context: Context, job: ImportJob, chosen: ChosenColumn, existing: Series | null) {
  const { request, portfolio, axis, warnings } = job;
  const { column, key, choice } = chosen;
  const { fileUnit, unit, convert } = chooseUnits(chosen, existing, job, portfolio.currency, warnings);
  const ownLimit = choice.capacity === undefined ? existing?.capacity : choice.capacity;
  const capacity = ownLimit ? { limit: ownLimit, of: `series "${key}"` } : job.capacities.get(key);
  const values = new Float64Array(axis.periods);
  for (let period = 0; period < values.length; period++) values[period] = convert(column.values[period]!);
  const keep = capacityRule(column.name, values, axis, capacity, request.dropAboveCapacity, warnings);
  if (request.dropAboveCapacity) values.set(values.map(keep));
  const rule = choice.known ?? request.known;
  const knownAtMs = rule
    ? knownTimesByRule(rule, axis, portfolio.timeZone, context.now().getTime())
    : column.known?.atMs;
  const superseded = (column.known?.superseded ?? []).map((revision) => ({
    ...revision,
    value: keep(convert(revision.value)),
  }));
  // The same file, read the same way. The capacity counts only where it changes the values.
  const reading = {
    ...request.options,
    column: column.name,
    fileUnit,
    rule,
    dropAbove: request.dropAboveCapacity && capacity?.limit,
  };
  return { fileUnit, unit, values, knownAtMs, superseded, importHash: contentHash([job.fileHash, reading]) };
}

/** Converts one column and appends it to its series, or in a dry run only counts what that would do. */
export async function importColumn(context: Context, job: ImportJob, chosen: ChosenColumn): Promise<ImportedColumn> {
  const { request, portfolio, axis, fileHash } = job;
  const { column, key, choice } = chosen;
  const existing = await lookUpSeries(context.db, portfolio.id, key);
  if (existing) checkSameMeaning(existing, { stepMinutes: axis.stepMinutes });
  const { fileUnit, unit, values, knownAtMs, superseded, importHash } = prepareValues(context, job, chosen, existing);
  const { name, capacity, latitude, longitude } = choice;
  const definition = parseInput(strictObject(seriesDefinitionShape), {
    key,
    unit,
    stepMinutes: axis.stepMinutes,
    name,
    capacity,
    latitude,
    longitude,
  });
  const series = request.dryRun ? existing : await ensureSeries(context, portfolio, definition);

  // Without this check, an old file would undo the corrections made since.
  const isRepeat = existing !== null && !request.again && (await wasImported(context.db, existing, importHash));
  const provenance = {
    source: request.fileName,
    details: { fileSha256: fileHash, column: column.name, fileUnit, importHash },
  };
  const target = series ?? { key, stepMinutes: axis.stepMinutes };
  const latest = { startMs: axis.startMs, values, knownAtMs, ...provenance };
  const written = series && !request.dryRun && !isRepeat ? await appendValues(context, series, latest) : undefined;
  const counts = written ?? (await previewAppend(context, target, latest));
  for (const layer of layersOf(superseded, axis)) {
    if (written) await appendValues(context, written.series, { ...appendOfLayer(layer, axis), ...provenance });
  }
  const differing = counts.added + counts.revised;
  if (isRepeat && differing > 0) {
    job.warnings.push(
      `This file was imported into "${key}" before, so nothing is stored, although ${differing} of its values have been changed since. To put them back, set --again.`,
    );
  }
  const summary = summarizeColumn({ name: column.name, unit, values });
  return {
    ...summary,
    ...(isRepeat
      ? { added: 0, revised: 0, unchanged: summary.count, superseded: counts.superseded + differing }
      : { added: counts.added, revised: counts.revised, unchanged: counts.unchanged, superseded: counts.superseded }),
    fileUnit,
    seriesKey: key,
    series: written?.series ?? series,
    isNewSeries: existing === null,
    firstValues: Array.from(values.subarray(0, FIRST_VALUES), (value) => (Number.isNaN(value) ? null : value)),
    earlierVersions: superseded.length,
    changed: written ? written.write !== null : !isRepeat && differing > 0,
  };
}
