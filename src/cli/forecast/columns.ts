import { FixedOffsetZone, IANAZone } from 'luxon';
import { userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import { DEFAULT_HORIZON_HOURS, inferRoles, type ForecastData, type Target } from '../../forecast/index.js';
import {
  findColumn,
  formatUtc,
  listNames,
  quote,
  ZoneClock,
  type Table,
  type TableColumn,
} from '../../tables/index.js';
import type { ForecastFlags } from './flags.js';

export interface Assignment {
  data: ForecastData;
  /** The first row after the targets' last value. */
  firstOpenRow: number;
  /** Rows of one forecast. */
  periods: number;
  warnings: string[];
}

/** Commas part a list, unless a column's own name holds them. */
function namedColumns(table: Table, lists: string[] | undefined, flag: string): (TableColumn & { typed: string })[] {
  return (lists ?? [])
    .flatMap((list) => (table.columns.some(({ name }) => name === list) ? [list] : list.split(',')))
    .map((typed) => ({ ...findColumn(table.columns, typed.trim(), flag), typed: typed.trim() }));
}

function forEachTarget<Value>(values: Value[] | undefined, count: number, flag: string): (Value | undefined)[] {
  if (values && values.length > 1 && values.length !== count) {
    throw userError(
      'INVALID_INPUT',
      `${flag} has ${values.length} entries for ${count} targets. Give one, or one for each.`,
    );
  }
  return Array.from({ length: count }, (_, at) => values?.[values.length === 1 ? 0 : at]);
}

/** The reader takes more spellings of a fixed offset than the engine does. */
function calendarZone(name = 'UTC'): string {
  return IANAZone.isValidZone(name) ? name : FixedOffsetZone.instance(new ZoneClock(name).offsetMs(0) / MINUTE_MS).name;
}

function tellAssumptions(
  { assumed, firstOpenRow }: ReturnType<typeof inferRoles>,
  table: Table,
  flags: ForecastFlags,
): string[] {
  const { pastOnly, endEarly, vendors, patchy } = assumed;
  const start = formatUtc(table.startMs + firstOpenRow * table.stepMinutes * MINUTE_MS);
  return [
    pastOnly.length > 0 &&
      `Only the past of ${listNames(pastOnly)} is used, for lack of values in rows to forecast. --past and --known-ahead settle this.`,
    endEarly.length > 0 &&
      `The values of ${listNames(endEarly)} end before the other targets'; all are forecast from ${start}.`,
    flags.timeZone === undefined &&
      (flags.kind === 'LOAD' || flags.kind === 'PRICE') &&
      'Days and hours follow UTC. Pass --time-zone, so that they follow the local clock and its changes.',
    ...vendors.map(
      ({ vendor, target }) =>
        `${quote(vendor)} is taken as a vendor's forecast of ${quote(target)}. --vendor or --known-ahead settles this.`,
    ),
    flags.holidays !== undefined &&
      (flags.kind === 'WIND' || flags.kind === 'PV') &&
      '--holidays is not used; it serves loads and prices.',
    patchy.length > 0 && `Left out for its gaps: ${listNames(patchy)}. --known-ahead settles this.`,
  ].filter((warning) => warning !== false);
}

/** Finds the columns that the flags name, and leaves the roles of the others to the engine. */
export function assignColumns(table: Table, flags: ForecastFlags): Assignment {
  const named = (flag: 'target' | 'knownAhead' | 'past' | 'vendor' | 'curtailed') =>
    namedColumns(table, flags[flag], flag);
  const [targetColumns, vendors, curtailed] = [named('target'), named('vendor'), named('curtailed')];
  const count = targetColumns.length;
  if (vendors.length > 0 && vendors.length !== count) {
    throw userError(
      'INVALID_INPUT',
      `--vendor names ${vendors.length} columns for ${count} targets. Give one for each.`,
    );
  }
  const flagged = [...targetColumns, ...vendors, ...named('knownAhead'), ...named('past')].map(({ name }) => name);
  const twice = flagged.find((name, at) => flagged.indexOf(name) < at);
  if (twice !== undefined)
    throw userError('INVALID_INPUT', `The column ${quote(twice)} is named twice. Give it one role.`);
  const free = table.columns.filter(
    ({ name }) => !flagged.includes(name) && !curtailed.some((flag) => flag.name === name),
  );
  const capacities = forEachTarget(flags.capacity, count, '--capacity');
  const [latitudes, longitudes] = [
    forEachTarget(flags.latitude, count, '--latitude'),
    forEachTarget(flags.longitude, count, '--longitude'),
  ];
  const [tilts, azimuths] = [
    forEachTarget(flags.tilt, count, '--tilt'),
    forEachTarget(flags.azimuth, count, '--azimuth'),
  ];
  const masks = forEachTarget(curtailed, count, '--curtailed');
  const { startMs, stepMinutes, length } = table;
  const roles = inferRoles({
    stepMinutes,
    length,
    free,
    targets: targetColumns.map(({ typed, values }, at): Target => ({
      name: typed,
      kind: flags.kind,
      values,
      capacity: capacities[at],
      latitude: latitudes[at],
      longitude: longitudes[at],
      tiltDegrees: tilts[at],
      azimuthDegrees: azimuths[at],
      vendorForecast: vendors[at]?.values,
      curtailed: masks[at]?.values,
    })),
    knownAhead: flags.knownAhead && named('knownAhead'),
    past: flags.past && named('past'),
    horizonHours: flags.horizonHours ?? (flags.backtestDays ? DEFAULT_HORIZON_HOURS : undefined),
  });
  const { targets, knownAhead, past, firstOpenRow, periods } = roles;
  const timeZone = calendarZone(flags.timeZone);
  const data = { startMs, stepMinutes, timeZone, holidays: flags.holidays, targets, knownAhead, past };
  return { data, firstOpenRow, periods, warnings: tellAssumptions(roles, table, flags) };
}
