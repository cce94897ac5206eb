import { userError } from '../../core/errors.js';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import { cellKind } from '../cells/kind.js';
import { quote } from '../parts/find-column.js';
import { holdsIds } from '../layout/identifiers.js';
import type { Layout } from '../layout/layout.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import { andMore, type Report } from '../parts/report.js';
import type { Table } from '../parts/table.js';
import { buildAxis, chooseStepMs, gathers, roundToMinutes, type Axis, type RowName } from './axis.js';
import type { TimeChoice } from './choose-source.js';
import { keepCountsWithinDays } from './counted-days.js';
import { localize, type Localized } from './localize.js';
import type { Stamps } from './read-stamps.js';
import { commonStepMs, rowLengthsMs } from './row-lengths.js';
import { timeText } from './source.js';
import { distinctSorted } from './step.js';
import { zoneOf } from './zone-of.js';
import { formatOffset, type ZoneClock } from '../parts/zone.js';

function warnIfEnds({ wallMs }: Stamps, stepMs: number, name: RowName, report: Report): void {
  const times = distinctSorted(wallMs);
  if (stepMs >= DAY_MS || times[0]! % DAY_MS !== stepMs || times.at(-1)! % DAY_MS !== 0) return;
  const last = wallMs.indexOf(times.at(-1)!);
  report.warn(
    `${name(last)}: the times begin one step after midnight and stop at midnight, as interval ends do. ` +
      `They are read as starts; if they are ends, set ${optionName('stamp', 'end')}.`,
  );
}

/** An end on a clock change is written by the new clock in some files, and by the interval's own in others. */
function startsFromEnds(ends: Localized, byOwnClock: Localized, stepMs: number): Localized {
  const faults = ({ utcMs, doubtful }: Localized) => doubtful.length - distinctSorted(utcMs).length;
  return faults(byOwnClock) < faults(ends) ? byOwnClock : { ...ends, utcMs: ends.utcMs.map((ms) => ms - stepMs) };
}

function checkClockChanges(
  local: Localized,
  zone: ZoneClock,
  stamps: Stamps,
  { hasValues, name }: { hasValues: (row: number) => boolean; name: RowName },
  options: ReadOptions,
  report: Report,
): void {
  const skipped = local.skipped.filter(hasValues);
  if (skipped[0] !== undefined) {
    const fault = `${name(skipped[0])}${andMore(skipped.length)} has values, but the clocks of ${zone.name} skipped that hour`;
    const fixed = `UTC${formatOffset(zone.offsetMs(stamps.wallMs[skipped[0]]! - DAY_MS))}`;
    if (!options.dropSkippedHour) {
      const cure = `If the file's clock never changes, set ${optionName('timeZone', fixed)}; if the row is a filler, set ${optionName('dropSkippedHour')}.`;
      throw userError('AMBIGUOUS_INPUT', `${fault}. ${cure}`, 'timeZone');
    }
    report.warn(`${fault}. It is left out.`);
  }
  const doubtful = local.doubtful.filter(hasValues);
  if (doubtful[0] === undefined) return;
  report.warn(
    `${name(doubtful[0])}${andMore(doubtful.length)} lies in an hour that the clocks of ${zone.name} showed twice, and the file does not say in which pass. ` +
      `A time's first row is read as the first pass. If the file's clock never changes, set ${optionName('timeZone')} to a fixed offset.`,
  );
}

/** How many steps each row covers. One that covers no whole number counts as one step, and the first such is described. */
function countSteps(lengthsMs: Float64Array, stepMs: number, options: ReadOptions, name: RowName, report: Report) {
  const stepsOfRow = Uint32Array.from(lengthsMs, (ms) => (ms % stepMs === 0 ? ms / stepMs : 1));
  const lasts = (row: number) => `${name(row)} lasts ${lengthsMs[row]! / MINUTE_MS} minutes`;
  const longer = stepsOfRow.findIndex((steps) => steps > 1);
  if (longer !== -1) {
    const count = stepsOfRow.filter((steps) => steps > 1).length;
    report.warn(
      `${lasts(longer)}${andMore(count)}, and fills each interval of ${stepMs / MINUTE_MS} minutes that it covers: an energy is divided evenly, and any other value held.`,
    );
  }
  const odd = lengthsMs.findIndex((ms) => ms % stepMs > 0 && !(gathers(options) && ms < stepMs));
  return {
    stepsOfRow: longer === -1 ? undefined : stepsOfRow,
    rowOfOtherLength: odd === -1 ? undefined : `${lasts(odd)}, but the file's step is ${stepMs / MINUTE_MS}`,
  };
}

/** Gives each row its interval on a regular UTC axis. */
export function placeRows(
  layout: Layout,
  time: TimeChoice,
  stamps: Stamps,
  groupOf: Uint16Array,
  options: ReadOptions,
  report: Report,
): Axis & Pick<Table, 'rowOfOtherLength'> {
  const { grid } = layout;
  const name: RowName = (row) => `Row ${grid.rowNumber(row)} (${quote(timeText(time.source, grid.row(row)))})`;
  const zone = zoneOf(layout, time.source, stamps, options, report);
  const values = layout.fields.filter((field) => !time.fields.has(field) && !holdsIds(field, layout.sample));
  const hasValues = (row: number) => {
    const cells = grid.row(row);
    return values.some((field) => cellKind(cells[field.index] ?? '') === 'number');
  };
  roundToMinutes(stamps.wallMs, options, name, report);
  if (zone && time.source.givesStarts) keepCountsWithinDays(stamps, zone, { hasValues, name }, options, report);
  let local = localize(stamps, zone, groupOf);
  const usualMs = chooseStepMs(local.utcMs, time.durationMs, options);
  const lengthsMs = rowLengthsMs(layout, time, { stamps, utcMs: local.utcMs, groupOf, zone }, usualMs);
  const stepMs = lengthsMs && !options.stepMinutes ? commonStepMs(lengthsMs, usualMs) : usualMs;
  const { stepsOfRow, rowOfOtherLength } = (lengthsMs && countSteps(lengthsMs, stepMs, options, name, report)) ?? {};
  const isPlainStart = time.source.givesStarts ?? (time.durationMs !== undefined && !time.isEnd);
  const isEnd = !isPlainStart && (options.stamp ? options.stamp === 'end' : time.isEnd);
  if (isEnd) local = startsFromEnds(local, localize(stamps, zone, groupOf, -stepMs), stepMs);
  else if (options.stamp === 'end' && !time.source.givesStarts)
    report.warn(`${optionName('stamp', 'end')} has no effect: the file gives both ends of each interval.`);
  else if (!isPlainStart && !options.stamp) warnIfEnds(stamps, stepMs, name, report);
  report.note(`A time marks the ${isEnd ? 'end' : 'start'} of its interval.`);
  if (zone) checkClockChanges(local, zone, stamps, { hasValues, name }, options, report);
  if (local.utcMs.every(Number.isNaN))
    throw userError('INVALID_INPUT', 'No row has a time that exists in this time zone.');
  const startsMs =
    isEnd && stepsOfRow ? local.utcMs.map((ms, row) => ms - (stepsOfRow[row]! - 1) * stepMs) : local.utcMs;
  return { ...buildAxis({ startsMs, stepMs, stepsOfRow, isEnd }, options, name, report), rowOfOtherLength };
}
