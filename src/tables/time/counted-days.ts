import { userError } from '../../core/errors.js';
import { DAY_MS, HOUR_MS } from '../../core/time.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import { andMore, type Report } from '../parts/report.js';
import type { RowName } from './axis.js';
import type { Stamps } from './read-stamps.js';
import type { ZoneClock } from '../parts/zone.js';

/**
 * Periods are counted from midnight, so one past its day's end would land in the next day. Where the short day of the
 * year leaves its skipped hour empty, the count follows the clock; any other such period is refused or left out.
 */
export function keepCountsWithinDays(
  { wallMs, elapsedMs, offsetMs }: Stamps,
  zone: ZoneClock,
  { hasValues, name }: { hasValues: (row: number) => boolean; name: RowName },
  options: ReadOptions,
  report: Report,
): void {
  const counted = [...elapsedMs.keys()].filter((row) => elapsedMs[row]! > 0 && Number.isNaN(offsetMs[row]));
  const isLate = (row: number) =>
    elapsedMs[row]! >= DAY_MS - HOUR_MS && elapsedMs[row]! >= zone.dayLengthMs(wallMs[row]!) && hasValues(row);
  for (const dayMs of new Set(counted.filter(isLate).map((row) => wallMs[row]!))) {
    const rows = counted.filter((row) => wallMs[row] === dayMs);
    const skipped = rows.filter((row) => Number.isNaN(zone.earliest(dayMs + elapsedMs[row]!)));
    const late = rows.filter(isLate);
    if (zone.dayLengthMs(dayMs) < DAY_MS && !skipped.some(hasValues)) {
      for (const row of rows) [wallMs[row], elapsedMs[row]] = [dayMs + elapsedMs[row]!, 0];
      continue;
    }
    const fault = `${name(late[0]!)}${andMore(late.length)} has values, but its day has only ${zone.dayLengthMs(dayMs) / HOUR_MS} hours in ${zone.name}`;
    if (!options.dropSkippedHour) {
      const cure = `Set ${optionName('timeZone')} to the file's own, or to a fixed offset if its clock never changes; if the row is a filler, set ${optionName('dropSkippedHour')}.`;
      throw userError('AMBIGUOUS_INPUT', `${fault}. ${cure}`, 'timeZone');
    }
    report.warn(`${fault}. It is left out.`);
    for (const row of late) wallMs[row] = NaN;
  }
}
