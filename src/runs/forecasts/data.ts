import { contentHash, sha256 } from '../../core/hash.js';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import type { ForecastData } from '../../forecast/index.js';
import type { Database, Series } from '../../platform/database.js';
import {
  axisCovering,
  periodStartMs,
  readExtents,
  readResampledAndKnown,
  type Axis,
  type Cutoff,
} from '../../series/index.js';
import type { Source } from './spec.js';

/** Older history describes another plant and another market. */
const MAX_HISTORY_DAYS = 5 * 366;

/** What a model or forecast may see. */
export interface Vantage {
  cutoff: Required<Cutoff>;
  /** Measurements end here, also where later ones were known by the cut-off. */
  issuedAtMs: number;
}

export interface Column {
  series: Series;
  role: 'target' | 'curtailed' | 'past' | 'knownAhead';
  values: Float64Array;
}

/** All series of a source on one axis. */
export interface Dataset {
  axis: Axis;
  columns: Column[];
  lastKnownAtMs: number;
  hash: string;
}

export function countValues(values: Float64Array): number {
  return values.reduce((count, value) => (Number.isNaN(value) ? count : count + 1), 0);
}

/** How many periods of the axis have ended by a time. */
export function periodsEndedBy({ startMs, stepMinutes, periods }: Axis, timeMs: number): number {
  return Math.min(periods, Math.max(0, Math.floor((timeMs - startMs) / (stepMinutes * MINUTE_MS))));
}

function rolesOf({ spec, seriesByKey }: Source): Omit<Column, 'values'>[] {
  const withRole = (role: Column['role'], keys: (string | undefined)[]) =>
    [...new Set(keys)].flatMap((key) => (key === undefined ? [] : { series: seriesByKey.get(key)!, role }));
  return [
    ...withRole(
      'target',
      spec.targets.map((target) => target.series),
    ),
    ...withRole(
      'curtailed',
      spec.targets.map((target) => target.curtailedSeries),
    ),
    ...withRole('past', spec.pastSeries),
    ...withRole('knownAhead', [...spec.targets.map((target) => target.vendorSeries), ...spec.knownAheadSeries]),
  ];
}

export async function readDataset(db: Database, source: Source, axis: Axis, vantage: Vantage): Promise<Dataset> {
  const roles = rolesOf(source);
  const measured = { ...axis, periods: periodsEndedBy(axis, vantage.issuedAtMs) };
  const read = await readResampledAndKnown(
    db,
    roles.map(({ series, role }) => ({
      series,
      axis: role === 'knownAhead' ? axis : measured,
      cutoff: vantage.cutoff,
    })),
  );
  const columns = roles.map((role, position) => {
    // One bit pattern for every missing value, so that equal data has an equal hash.
    const values = new Float64Array(axis.periods).fill(NaN);
    read[position]!.values.forEach((value, period) => {
      if (!Number.isNaN(value)) values[period] = value;
    });
    return { ...role, values };
  });
  return {
    axis,
    columns,
    lastKnownAtMs: Math.max(...read.map(({ lastKnownAtMs }) => lastKnownAtMs)),
    hash: contentHash([axis, columns.map(({ values }) => sha256(new Uint8Array(values.buffer)))]),
  };
}

/** From the first to the last period in which any target has a value. */
async function findHistoryAxis(db: Database, source: Source, { cutoff, issuedAtMs }: Vantage): Promise<Axis> {
  const targets = source.spec.targets.map((target) => ({ series: source.seriesByKey.get(target.series)!, cutoff }));
  const extents = (await readExtents(db, targets)).filter((extent) => extent !== null);
  const toMs =
    extents.length === 0 ? issuedAtMs : Math.min(issuedAtMs, Math.max(...extents.map((extent) => extent.toMs)));
  const fromMs = Math.max(toMs - MAX_HISTORY_DAYS * DAY_MS, Math.min(toMs, ...extents.map((extent) => extent.fromMs)));
  const wide = axisCovering(source.spec, { fromMs, toMs });
  const axis = { ...wide, periods: periodsEndedBy(wide, issuedAtMs) };
  const read = await readResampledAndKnown(
    db,
    targets.map((target) => ({ ...target, axis })),
  );
  const hasValue = (period: number) => read.some(({ values }) => !Number.isNaN(values[period]));
  let first = 0;
  let end = axis.periods;
  while (first < end && !hasValue(first)) first++;
  while (first < end && !hasValue(end - 1)) end--;
  return { ...axis, startMs: periodStartMs(axis, first), periods: end - first };
}

/** All that a model trained now would learn from. */
export async function readHistory(db: Database, source: Source, vantage: Vantage): Promise<Dataset> {
  return readDataset(db, source, await findHistoryAxis(db, source, vantage), vantage);
}

export function toEngineData({ spec }: Source, { axis, columns }: Dataset): ForecastData {
  const valuesOf = (role: Column['role'], key: string | undefined) =>
    columns.find((column) => column.role === role && column.series.key === key)?.values;
  return {
    startMs: axis.startMs,
    stepMinutes: axis.stepMinutes,
    timeZone: spec.timeZone,
    targets: spec.targets.map(({ series, vendorSeries, curtailedSeries, ...target }) => ({
      ...target,
      name: series,
      values: valuesOf('target', series)!,
      vendorForecast: valuesOf('knownAhead', vendorSeries),
      curtailed: valuesOf('curtailed', curtailedSeries),
    })),
    knownAhead: spec.knownAheadSeries.map((name) => ({ name, values: valuesOf('knownAhead', name)! })),
    past: spec.pastSeries.map((name) => ({ name, values: valuesOf('past', name)! })),
  };
}
