import { userError } from '../../core/errors.js';
import { quote } from '../parts/find-column.js';
import type { Layout } from '../layout/layout.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import type { Stamps } from './read-stamps.js';
import { timeText, type TimeSource } from './source.js';
import { offsetInPreamble, zoneInHeader, zoneInLegend, zoneInPreamble, zoneInText } from './stated-zone.js';
import { ZoneClock } from '../parts/zone.js';

const ROWS_COMPARED = 200;
const WINTER_LABEL = /\b(cet|mez|eet|wet|est|mst|pst)\b/i;

/** Some files write CET all year for a clock that does change. So summer times with a winter label count as local. */
function doubtWinterLabel({ grid }: Layout, source: TimeSource, { wallMs, offsetMs }: Stamps): void {
  const row = offsetMs.findIndex(Number.isFinite);
  if (row === -1 || !WINTER_LABEL.test(timeText(source, grid.row(row)))) return;
  const isSummer = (ms: number) => new Date(ms).getUTCMonth() >= 3 && new Date(ms).getUTCMonth() <= 8;
  if (offsetMs.every((ms) => Number.isNaN(ms) || ms === offsetMs[row]) && wallMs.some(isSummer)) offsetMs.fill(NaN);
}

/** The zone of a source's local times, if it has any. What the file says of that very column outranks the option. */
export function zoneOf(
  layout: Layout,
  source: TimeSource,
  stamps: Stamps,
  options: ReadOptions,
  report: Report,
): ZoneClock | undefined {
  doubtWinterLabel(layout, source, stamps);
  const row = stamps.wallMs.findIndex((ms, index) => !Number.isNaN(ms) && Number.isNaN(stamps.offsetMs[index]));
  if (row === -1) return undefined;
  const text = timeText(source, layout.grid.row(row));
  const firm =
    zoneInHeader(source.fields) ??
    zoneInText(text) ??
    zoneInLegend(layout.preamble, source.fields[0]!) ??
    offsetInPreamble(layout.preamble);
  const stated = firm ?? zoneInPreamble(layout.preamble);
  const name = firm ?? options.timeZone ?? stated;
  if (name === undefined) {
    throw userError(
      'AMBIGUOUS_INPUT',
      `Row ${layout.grid.rowNumber(row)}: ${quote(text)} has no sure UTC offset, and the file names no time zone. ` +
        `Set ${optionName('timeZone')} to one such as Europe/Berlin, UTC or UTC+01:00.`,
      'timeZone',
    );
  }
  report.note(
    `Times of ${quote(source.fields[0]!.name)} are in ${name}${name === stated ? ', as the file states' : ''}.`,
  );
  if (stated && options.timeZone) {
    const [ours, theirs] = [new ZoneClock(options.timeZone), new ZoneClock(stated)];
    const stride = Math.ceil(stamps.wallMs.length / ROWS_COMPARED);
    const differs = stamps.wallMs.some(
      (ms, index) => (index - row) % stride === 0 && !Number.isNaN(ms) && ours.offsetMs(ms) !== theirs.offsetMs(ms),
    );
    if (differs)
      report.warn(
        `The file states the time zone ${stated}, and ${optionName('timeZone')} says ${options.timeZone}. Its times are read in ${name}.`,
      );
  }
  return new ZoneClock(name);
}
