import { SENTINELS } from '../../core/numbers.js';
import { userError } from '../../core/errors.js';
import { MINUTE_MS, formatInstant } from '../../core/time.js';
import { listNames, quote } from '../parts/find-column.js';
import { optionName } from '../parts/options.js';
import { type Report } from '../parts/report.js';
import type { TableColumn } from '../parts/table.js';
import type { Axis } from '../time/axis.js';
import { findCoarserStretch } from '../time/step.js';
import { isEnergyUnit } from '../parts/units.js';

const METER_RISES = 24;

/** A telltale number is likely a mark if it lies outside the other values, or is negative and keeps coming back. */
function likelySentinels(values: Float64Array): [number, number][] {
  const counts = new Map<number, number>();
  let lowest = Infinity;
  let highest = -Infinity;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    // Looking up every value would take longer than reading it.
    const mayBeOne = value <= -99 || (value > 999 && Number.isInteger(value * 10));
    if (mayBeOne && SENTINELS.has(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
    else if (!Number.isNaN(value)) {
      lowest = Math.min(lowest, value);
      highest = Math.max(highest, value);
    }
  }
  return [...counts].filter(([value, count]) => (value < 0 ? value < lowest || count > 5 : value > highest * 1.2));
}

function warnOfSentinels(columns: TableColumn[], at: (index: number) => string, report: Report): void {
  const found = columns.flatMap((column) =>
    likelySentinels(column.values).map(([value, count]) => ({ column, value, count })),
  );
  for (const value of new Set(found.map((one) => one.value))) {
    const cases = found.filter((one) => one.value === value);
    const count = cases.reduce((sum, one) => sum + one.count, 0);
    report.warn(
      `${value} looks like a mark for a missing value, but is read as a number: ${count} of them in ${listNames(cases.map(({ column }) => column.name))}, ` +
        `first at ${at(cases[0]!.column.values.indexOf(value))}. To count it as missing, set ${optionName('missing', String(value))}.`,
    );
  }
}

function onlyRises(values: Float64Array): boolean {
  let [last, rises] = [-Infinity, 0];
  for (const value of values) {
    if (value < last) return false;
    if (value > last) [last, rises] = [value, rises + 1];
  }
  return rises > METER_RISES;
}

/** Warns of numbers that were read as written but may not mean what they say. */
export function checkPlausibility(columns: TableColumn[], axis: Axis, report: Report): void {
  const at = (index: number) => formatInstant(axis.startMs + index * axis.stepMs);
  warnOfSentinels(columns, at, report);
  for (const { name } of columns.filter(({ unit, values }) => isEnergyUnit(unit) && onlyRises(values))) {
    report.warn(
      `${quote(name)} never falls, like a meter reading. It is read as the energy of each interval; if it is a running total, take its differences first.`,
    );
  }
  const gathered = columns.find(({ unit }) => axis.isGathered && isEnergyUnit(unit));
  if (gathered) {
    const cure = `Sum the rows first, or leave the column out with ${optionName('valueColumns')}.`;
    throw userError(
      'INVALID_INPUT',
      `${quote(gathered.name)} is energy a row, which cannot be gathered into longer intervals as power can. ${cure}`,
    );
  }
  const coarser = columns
    .flatMap(({ name, values }) => ({ name, stretch: findCoarserStretch(values) }))
    .filter(({ stretch }) => stretch);
  if (!coarser[0]?.stretch) return;
  const [{ index, every }, minutes] = [coarser[0].stretch, axis.stepMs / MINUTE_MS];
  const fact = `From ${at(index)}, the values of ${listNames(coarser.map(({ name }) => name))} are ${every * minutes} minutes apart, but the file's step is ${minutes}`;
  report.warn(
    `${fact}. Each fills only the ${axis.isEnd ? 'last' : 'first'} ${minutes} minutes, and the rest counts as missing. Put each step in a file of its own.`,
  );
}
