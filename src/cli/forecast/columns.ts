import { FixedOffsetZone, IANAZone } from 'luxon';
import { userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import {
  coversSpan,
  findVendorForecast,
  type ForecastData,
  type Input,
  type Target,
  type Values,
} from '../../forecast/index.js';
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

const DEFAULT_HORIZON_HOURS = 24;
const MIN_HISTORY_SHARE = 0.8;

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

/** A column taken as known ahead by default must not cost most of the history, or the forecast, if others can serve. */
function dropPatchy(
  inputs: Input[],
  targets: Target[],
  stepMinutes: number,
  span: [number, number],
  warnings: string[],
): Input[] {
  const vendors = targets.flatMap(({ vendorForecast }) => (vendorForecast ? [vendorForecast] : []));
  const history = (values: Values) => Float64Array.from(values).subarray(0, span[0]).filter(Number.isFinite).length;
  const complete = [...vendors, ...inputs.map(({ values }) => values)].filter((values) =>
    coversSpan(values, stepMinutes, span),
  );
  if (complete.length === 0) return inputs;
  const enough = MIN_HISTORY_SHARE * Math.max(...complete.map(history));
  const patchy = inputs.filter(({ values }) => !complete.includes(values) || history(values) < enough);
  if (patchy.length > 0) {
    warnings.push(`Left out for its gaps: ${listNames(patchy.map(({ name }) => name))}. --known-ahead settles this.`);
  }
  return inputs.filter((input) => !patchy.includes(input));
}

/** Gives each column its role. Once a flag lists the columns of a role, no others take that role. */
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
  const ends = targetColumns.map(({ values }) => 1 + values.findLastIndex(Number.isFinite));
  const firstOpenRow = Math.max(...ends);
  const openRows = table.length - firstOpenRow;
  const rowsOf = (hours: number) => Math.max(1, Math.round((hours * 60) / table.stepMinutes));
  const periods =
    flags.horizonHours === undefined && openRows > 0 && !flags.backtestDays
      ? openRows
      : rowsOf(flags.horizonHours ?? DEFAULT_HORIZON_HOURS);

  const flagged = [...targetColumns, ...vendors, ...named('knownAhead'), ...named('past')].map(({ name }) => name);
  const twice = flagged.find((name, at) => flagged.indexOf(name) < at);
  if (twice !== undefined)
    throw userError('INVALID_INPUT', `The column ${quote(twice)} is named twice. Give it one role.`);
  const free = table.columns.filter(
    ({ name }) => !flagged.includes(name) && !curtailed.some((flag) => flag.name === name),
  );
  const isFilled = ({ values }: TableColumn) =>
    values.subarray(firstOpenRow, firstOpenRow + periods).filter(Number.isFinite).length >
    Math.min(periods, openRows) / 2;
  let knownAhead: Input[] = flags.knownAhead ? named('knownAhead') : free.filter(isFilled);
  const past = flags.past ? named('past') : free.filter((column) => !isFilled(column));

  const warnings: string[] = [];
  if (!flags.past && past.length > 0) {
    const names = listNames(past.map(({ name }) => name));
    warnings.push(
      `Only the past of ${names} is used, for lack of values in rows to forecast. --past and --known-ahead settle this.`,
    );
  }
  const early = targetColumns.filter((_, at) => ends[at]! < firstOpenRow).map(({ name }) => name);
  if (early.length > 0) {
    const start = formatUtc(table.startMs + firstOpenRow * table.stepMinutes * MINUTE_MS);
    warnings.push(`The values of ${listNames(early)} end before the other targets'; all are forecast from ${start}.`);
  }
  if (flags.timeZone === undefined && (flags.kind === 'LOAD' || flags.kind === 'PRICE')) {
    warnings.push('Days and hours follow UTC. Pass --time-zone, so that they follow the local clock and its changes.');
  }
  const capacities = forEachTarget(flags.capacity, count, '--capacity');
  const [latitudes, longitudes] = [
    forEachTarget(flags.latitude, count, '--latitude'),
    forEachTarget(flags.longitude, count, '--longitude'),
  ];
  const masks = forEachTarget(curtailed, count, '--curtailed');
  const targets = targetColumns.map(({ typed, values }, at): Target => {
    const vendor = vendors[at] ?? (flags.knownAhead ? undefined : findVendorForecast(values, knownAhead));
    if (vendor && !flags.vendor) {
      warnings.push(
        `${quote(vendor.name)} is taken as a vendor's forecast of ${quote(typed)}. --vendor or --known-ahead settles this.`,
      );
    }
    knownAhead = knownAhead.filter((input) => input !== vendor);
    return {
      name: typed,
      kind: flags.kind,
      values,
      capacity: capacities[at],
      latitude: latitudes[at],
      longitude: longitudes[at],
      vendorForecast: vendor?.values,
      curtailed: masks[at]?.values,
    };
  });
  const { startMs, stepMinutes } = table;
  if (!flags.knownAhead) {
    knownAhead = dropPatchy(knownAhead, targets, stepMinutes, [firstOpenRow, firstOpenRow + periods], warnings);
  }
  const data = { startMs, stepMinutes, timeZone: calendarZone(flags.timeZone), targets, knownAhead, past };
  return { data, firstOpenRow, periods, warnings };
}
