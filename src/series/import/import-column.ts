import { contentHash } from '../../core/hash.js';
import { parseInput } from '../../core/validation.js';
import type { Portfolio, Series } from '../../platform/database.js';
import { summarizeColumn, type ColumnSummary } from '../../tables/index.js';
import type { Axis } from '../store/axis.js';
import type { Batch, Write } from '../store/batch.js';
import { seriesDefinitionSchema } from '../store/catalog.js';
import type { WriteCounts } from '../store/diff.js';
import type { WriteOutcome } from '../store/seal.js';
import type { Capacity } from './capacities.js';
import type { ChosenColumn } from './choose-columns.js';
import { capacityRule, chooseUnits } from './convert.js';
import type { ImportRequest } from './input.js';
import { knownTimesByRule } from './known-rule.js';
import { importMark } from './repeats.js';
import { layersOf, statementOfLayer } from './vintages.js';

export const FIRST_VALUES = 48;

/** What all columns of one import share. */
export interface ImportJob {
  request: ImportRequest;
  portfolio: Pick<Portfolio, 'id' | 'timeZone' | 'currency'>;
  axis: Axis;
  rowOfOtherLength?: string;
  fileHash: string;
  capacities: Map<string, Capacity>;
  /** Of the earlier imports of this file. */
  earlierMarks: Set<string>;
  /** By series key, for the audit log. */
  readings: Map<string, Record<string, unknown>>;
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

function prepareValues(nowMs: number, job: ImportJob, chosen: ChosenColumn, existing: Series | null) {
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
  const knownAtMs = rule ? knownTimesByRule(rule, axis, portfolio.timeZone, nowMs) : column.known?.atMs;
  const superseded = (column.known?.superseded ?? []).map((revision) => ({
    ...revision,
    value: keep(convert(revision.value)),
  }));
  // The same file, read the same way. The capacity counts only where it changes the values.
  const reading = {
    ...request.options,
    column: column.name,
    // A unit that is not applied makes no other reading, such as one that an earlier release did not find.
    fileUnit: unit === '' ? fileUnit && null : fileUnit,
    rule,
    dropAbove: request.dropAboveCapacity && capacity?.limit,
  };
  return { fileUnit, unit, values, knownAtMs, superseded, importHash: contentHash([job.fileHash, reading]) };
}

/** Converts one column into its writes, and says how to report on them. */
async function prepareColumn(batch: Batch, job: ImportJob, chosen: ChosenColumn) {
  const { request, axis } = job;
  const { column, key, choice } = chosen;
  const existing = batch.find(key);
  const { fileUnit, unit, values, knownAtMs, superseded, importHash } = prepareValues(
    batch.nowMs,
    job,
    chosen,
    existing,
  );
  const { name, capacity, latitude, longitude, tiltDegrees, azimuthDegrees } = choice;
  const site = { capacity, latitude, longitude, tiltDegrees, azimuthDegrees };
  const definition = { key, unit, stepMinutes: axis.stepMinutes, name, ...site };
  const series = await batch.define(parseInput(seriesDefinitionSchema, definition));
  job.readings.set(key, { column: column.name, fileUnit, importHash });

  // Without this check, an old file would undo the corrections made since.
  const mark = importMark(series.id, importHash);
  const isRepeat = !request.again && (job.earlierMarks.has(mark) || batch.followsImport(mark));
  const layers = isRepeat ? [] : layersOf(superseded, axis).map((layer) => statementOfLayer(layer, axis));
  const writes: Write[] = [{ axis, values, knownAtMs }, ...layers].map((one) => ({
    ...one,
    series,
    isTrial: isRepeat,
  }));

  const report = (outcomes: WriteOutcome[]): ImportedColumn => {
    const { counts } = outcomes[0]!;
    const changed = outcomes.some(({ span }) => span !== null);
    if (changed) batch.provenance.importMarks.push(mark);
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
      series: request.dryRun ? existing : series,
      isNewSeries: existing === null,
      firstValues: Array.from(values.subarray(0, FIRST_VALUES), (value) => (Number.isNaN(value) ? null : value)),
      earlierVersions: superseded.length,
      changed,
    };
  };
  return { writes, report };
}

/** Converts columns and adds them to a batch. */
export async function importColumns(batch: Batch, job: ImportJob, chosen: ChosenColumn[]): Promise<ImportedColumn[]> {
  const prepared = [];
  for (const column of chosen) prepared.push(await prepareColumn(batch, job, column));
  const outcomes = await batch.write(prepared.flatMap(({ writes }) => writes));
  return prepared.map(({ writes, report }) => report(outcomes.splice(0, writes.length)));
}
