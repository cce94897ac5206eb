import { contentHash, sha256 } from '../../core/hash.js';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import type { Database, Series } from '../../platform/database.js';
import {
  axisCovering,
  periodStartMs,
  readExtents,
  readResampled,
  readResampledAndKnown,
  type Axis,
  type ChunkQuery,
  type Cutoff,
} from '../../series/index.js';
import type { ModelSpec, Source } from './spec.js';

/** Older history describes another plant and another market. */
const MAX_HISTORY_DAYS = 5 * 366;
const FIRST_REACH_PERIODS = 100;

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

export function knownAheadKeysOf({ targets, knownAheadSeries }: ModelSpec): (string | undefined)[] {
  return [...targets.flatMap((target) => [target.vendorSeries, target.capacitySeries]), ...knownAheadSeries];
}

function hashOf(axis: Axis, columns: Column[]): string {
  return contentHash([axis, columns.map(({ values }) => sha256(new Uint8Array(values.buffer)))]);
}

export function valuesIn({ columns }: Dataset, role: Column['role'], key: string | undefined) {
  return columns.find((column) => column.role === role && column.series.key === key)?.values;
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
    ...withRole('knownAhead', knownAheadKeysOf(spec)),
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
    hash: hashOf(axis, columns),
  };
}

/** The columns of one member, from those of its fleet. */
export function partFor(member: Source, dataset: Dataset): Dataset {
  const columns = rolesOf(member).map((role) => ({ ...role, values: valuesIn(dataset, role.role, role.series.key)! }));
  return { ...dataset, columns, hash: hashOf(dataset.axis, columns) };
}

/** How many periods at one end of an axis have no value. It reads ever further inward, and so seldom far. */
async function emptyPeriodsAt(end: 'start' | 'end', db: Database, targets: Omit<ChunkQuery, 'axis'>[], whole: Axis) {
  for (let reach = FIRST_REACH_PERIODS; ; reach *= 8) {
    const periods = Math.min(reach, whole.periods);
    const axis = { ...whole, periods, startMs: periodStartMs(whole, end === 'start' ? 0 : whole.periods - periods) };
    const read = await readResampled(
      db,
      targets.map((target) => ({ ...target, axis })),
    );
    const inward = read.map((values) => (end === 'start' ? values : values.toReversed()));
    const firsts = inward
      .map((values) => values.findIndex((value) => !Number.isNaN(value)))
      .filter((first) => first >= 0);
    if (firsts.length > 0 || periods === whole.periods) return Math.min(periods, ...firsts);
  }
}

/** From the first to the last period in which any target has a value. */
export async function findHistoryAxis(db: Database, source: Source, { cutoff, issuedAtMs }: Vantage): Promise<Axis> {
  const targets = source.spec.targets.map((target) => ({ series: source.seriesByKey.get(target.series)!, cutoff }));
  const extents = (await readExtents(db, targets)).filter((extent) => extent !== null);
  const toMs =
    extents.length === 0 ? issuedAtMs : Math.min(issuedAtMs, Math.max(...extents.map((extent) => extent.toMs)));
  const fromMs = Math.max(toMs - MAX_HISTORY_DAYS * DAY_MS, Math.min(toMs, ...extents.map((extent) => extent.fromMs)));
  const wide = axisCovering(source.spec, { fromMs, toMs });
  const axis = { ...wide, periods: periodsEndedBy(wide, issuedAtMs) };
  const first = await emptyPeriodsAt('start', db, targets, axis);
  const end = first === axis.periods ? first : axis.periods - (await emptyPeriodsAt('end', db, targets, axis));
  return { ...axis, startMs: periodStartMs(axis, first), periods: end - first };
}
