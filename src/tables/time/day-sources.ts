import { userError } from '../../core/errors.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import { cellKind, timeNumber } from '../cells/kind.js';
import { quote } from '../parts/find-column.js';
import type { Cell } from '../parts/grid.js';
import type { Field, Layout } from '../layout/layout.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import { dashIsRange } from './date-sources.js';
import { DATE_ORDERS, type DateOrder } from '../cells/date.js';
import { timeText, type TimeSource } from './source.js';
import { parseClockCell, type Stamp } from '../cells/stamp.js';
import { NAMES } from '../cells/vocabulary.js';
import { ZoneClock } from '../parts/zone.js';

/** Minutes in a period, by the highest period number of a normal, a short or a long day. */
const PERIOD_MINUTES = new Map(
  [60, 30, 15, 10, 5].flatMap((minutes) => [23, 24, 25].map((hours) => [(hours * 60) / minutes, minutes])),
);

const MIN_DAYS = 3;

/** Adds a time of day to a date. A blank date is that of the row above, as under a merged cell. */
function onDay(
  date: TimeSource,
  fields: Field[],
  clock: (cells: readonly Cell[], order: DateOrder) => Stamp | undefined,
): TimeSource {
  let last: { text: string; order?: DateOrder; day?: Stamp } = { text: '' };
  return {
    fields: [...date.fields, ...fields],
    read(cells, order) {
      const time = clock(cells, order);
      const text = timeText(date, cells);
      if (time && text !== '' && (text !== last.text || order !== last.order))
        last = { text, order, day: date.read(cells, order) };
      return time && last.day && last.order === order ? { ...time, wallMs: last.day.wallMs + time.wallMs } : undefined;
    },
  };
}

/** The lowest and highest number in a column, over all rows and for each day. */
function extremes({ grid, first }: Layout, date: TimeSource, field: Field) {
  const highestByDay = new Map<string, number>();
  /** Days with an hour 2A or 25 after their hour 2, and days on which hour 3 follows hour 1. */
  const [lengthened, lackingTwo] = [new Set<string>(), new Set<string>()];
  let lastHour = NaN;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let index = first, day = ''; index < grid.length; index++) {
    const cells = grid.row(index);
    const value = timeNumber(cells[field.index]);
    day = timeText(date, cells) || day;
    const isExtra = lastHour === 2 && /^(0?2[abx*]|25)$/i.test(String(cells[field.index]));
    if (lastHour === 1 && value === 3) lackingTwo.add(day);
    if (isExtra && cells.slice(field.index + 1).some((cell) => cellKind(cell) === 'number')) lengthened.add(day);
    if (Number.isNaN(value) || !/\d/.test(day)) continue;
    lastHour = value;
    [lowest, highest] = [Math.min(lowest, value), Math.max(highest, value)];
    highestByDay.set(day, Math.max(value, highestByDay.get(day) ?? 0));
  }
  return { lowest, highest, highestByDay, lengthened, lackingTwo };
}

function whole(cells: readonly Cell[], field: Field | undefined, lowest: number, highest: number): number {
  const cell = field ? cells[field.index] : lowest;
  // 02X or 2A is the doubled hour again, which the order of the rows tells as well.
  const value = timeNumber(typeof cell === 'string' ? cell.replace(/(?<=^0?[1-4])[abx*]$/i, '') : cell);
  return Number.isInteger(value) && value >= lowest && value <= highest ? value : NaN;
}

const after = (wallMs: number) => (Number.isNaN(wallMs) ? undefined : { wallMs });

function hourSource(
  layout: Layout,
  date: TimeSource,
  hour: Field,
  fields: Field[],
  options: ReadOptions,
): TimeSource | undefined {
  const hasMaximum = fields.some(({ words }) => words === 'max');
  const [minute, second, part] = [NAMES.minute, NAMES.second, NAMES.period].map((name) =>
    fields.find(({ words }) => name.test(words) && !(words === 'min' && hasMaximum)),
  );
  const { lowest, highest, highestByDay, lengthened, lackingTwo } = extremes(layout, date, hour);
  const values = layout.sample.map((cells) => timeNumber(cells[hour.index]));
  if (highest <= 1 && values.some((value) => value % 1 > 0)) {
    return onDay(date, [hour], (cells) => after(Math.round(timeNumber(cells[hour.index]) * 86_400) * 1000));
  }
  if (highest >= 100 && highest <= 2400 && values.every((value) => !(value % 100 >= 60))) {
    return onDay(date, [hour], (cells) =>
      parseClockCell(
        String(whole(cells, hour, 0, 2400))
          .padStart(4, '0')
          .replace(/^\d\d/, '$&:'),
      ),
    );
  }
  if (highest > 25) return periodSource(layout, date, hour, options);
  if (values.some((value) => value % 1 > 0)) return undefined;
  const parts = part && !minute ? extremes(layout, date, part) : undefined;
  const within = parts?.lowest === 1 && [2, 4, 6, 12].includes(parts.highest) ? part : undefined;
  const used = [hour, minute, minute && second, within].filter((field) => field !== undefined);
  const minutesMs = (cells: readonly Cell[]) =>
    within
      ? ((whole(cells, within, 1, parts!.highest) - 1) * HOUR_MS) / parts!.highest
      : whole(cells, minute, 0, 60) * MINUTE_MS + whole(cells, minute && second, 0, 59) * 1000;

  const isStated = NAMES.end.test(hour.words) || options.stamp === 'end';
  const isNumbered =
    lowest > 0 &&
    !minute &&
    options.stamp !== 'start' &&
    (isStated || within !== undefined || highest >= 24 || ([...highestByDay.values()].join() === '23' && lowest === 1));
  if (!isNumbered) {
    const isOpen = lowest > 0 && !minute && !options.stamp && !NAMES.start.test(hour.words);
    const warning = isOpen
      ? `Hour ${lowest} in ${quote(hour.name)} is read as starting at ${String(lowest).padStart(2, '0')}:00. If it ends then, set ${optionName('stamp', 'end')}.`
      : undefined;
    return { ...onDay(date, used, (cells) => after(whole(cells, hour, 0, 24) * HOUR_MS + minutesMs(cells))), warning };
  }
  const zone = options.timeZone === undefined ? undefined : new ZoneClock(options.timeZone);
  const isShortDay = (cells: readonly Cell[], order: DateOrder) => {
    const dayMs = date.read(cells, order)?.wallMs;
    return dayMs !== undefined && zone !== undefined && zone.dayLengthMs(dayMs) < DAY_MS;
  };
  const source = onDay(date, used, (cells, order) => {
    const [day, written] = [timeText(date, cells), whole(cells, hour, 1, 25)];
    // Named by its end on the clock, the short day's second hour is hour 3.
    if (written === 3 && lackingTwo.has(day) && isShortDay(cells, order))
      return { wallMs: 0, elapsedMs: HOUR_MS + minutesMs(cells) };
    const number = written === 25 && lengthened.has(day) ? 2 : written;
    // Hour 2A is the day's third, whichever hour the clocks double, and those after it are one later than their number.
    const isLater = lengthened.has(day) && (written > 2 || /\D$/.test(String(cells[hour.index])));
    const sinceMidnightMs = (number - (isLater ? 0 : 1)) * HOUR_MS + minutesMs(cells);
    // A day with hours up to 23 or 25 counts them through its clock change; others skip or repeat a number.
    const countsThrough = lengthened.has(day) || (highestByDay.get(day) !== 24 && highestByDay.get(day)! >= 23);
    return countsThrough && !Number.isNaN(sinceMidnightMs)
      ? { wallMs: 0, elapsedMs: sinceMidnightMs }
      : after(sinceMidnightMs);
  });
  const warning = `${quote(hour.name)} counts from 1, so hour 1 is read as 00:00 to 01:00. If it starts at 01:00, set ${optionName('stamp', 'start')}.`;
  // Rows come in the order of time, but a column for the long day's extra hour may stand last whichever hour it is.
  const isAcross = layout.grid.rowNumber(layout.first) === layout.grid.rowNumber(layout.first + 1);
  const endsWith25 = isAcross && [...highestByDay].some(([day, last]) => last === 25 && !lengthened.has(day));
  const doubt = `Hour 25 is read as the last of its day. If it is the doubled hour, move it to follow hour 2, as 2A.`;
  return { ...source, givesStarts: true, warning: isStated ? (endsWith25 ? doubt : undefined) : warning };
}

function periodSource(layout: Layout, date: TimeSource, period: Field, options: ReadOptions): TimeSource | undefined {
  const { lowest, highest, highestByDay } = extremes(layout, date, period);
  if (!(highest > lowest)) return undefined;
  const dayMs = DATE_ORDERS.flatMap((order) => date.read(layout.sample[0]!, order)?.wallMs ?? []);
  const zone = options.timeZone === undefined ? undefined : new ZoneClock(options.timeZone);
  // 50 periods may be part of a day of quarter hours, but not on the day on which they are all its half hours.
  const fillsDay = dayMs.some((ms) => zone?.dayLengthMs(ms) === highest * PERIOD_MINUTES.get(highest)! * MINUTE_MS);
  const isWholeDay = highestByDay.size > 1 || highest % 24 === 0 || fillsDay;
  const firstNumber = lowest === 0 ? 0 : 1;
  const minutes =
    options.stepMinutes ?? (isWholeDay || lowest === 0 ? PERIOD_MINUTES.get(highest + 1 - firstNumber) : undefined);
  const stepMs = (minutes ?? 1) * MINUTE_MS;
  const source = onDay(date, [period], (cells) => {
    const elapsedMs = (whole(cells, period, firstNumber, Infinity) - firstNumber) * stepMs;
    return elapsedMs < DAY_MS + HOUR_MS ? { wallMs: 0, elapsedMs } : undefined;
  });
  const doubt = `${quote(period.name)} numbers the periods of a day up to ${highest}, which does not tell their length. Set ${optionName('stepMinutes')}.`;
  return {
    ...source,
    givesStarts: true,
    stepMs,
    refusal: minutes ? undefined : userError('AMBIGUOUS_INPUT', doubt, 'stepMinutes'),
  };
}

/** With one row for each day, a number that varies is that day's value, even under a name such as "hours" or "tp". */
function isDailyValue({ sample }: Layout, date: TimeSource, field: Field): boolean {
  const days = new Set(sample.map((cells) => timeText(date, cells)));
  const values = new Set(sample.map((cells) => cells[field.index]));
  return days.size === sample.length && days.size >= MIN_DAYS && values.size > 1;
}

/** Every way in which other columns add a time of day to a date. */
export function daySources(layout: Layout, date: TimeSource, allowed: Field[], options: ReadOptions): TimeSource[] {
  const fields = allowed.filter((field) => !date.fields.includes(field));
  const endOf = ({ words }: Field) => Number(NAMES.end.test(words)) - Number(NAMES.start.test(words));
  const allClocks = fields.filter((field) => field.kind === 'clock');
  // Where dates and times both come as "from" and "to", like goes with like.
  const alike = allClocks.filter((field) => endOf(field) !== 0 && endOf(field) === endOf(date.fields[0]!));
  const clocks = alike.length > 0 ? alike : allClocks;
  const written = clocks.map((field) => {
    const texts = layout.sample.map((cells) => String(cells[field.index]));
    const isRange =
      texts.some((text) => /^\d\d? ?[-–] ?\d\d?$/.test(text)) || dashIsRange(texts, (text) => parseClockCell(text));
    return onDay(date, [field], (cells) => parseClockCell(String(cells[field.index] ?? ''), isRange));
  });
  if (written.length > 0) return written;
  const isChosen = Boolean(options.timeColumns?.length);
  const numbers = fields.filter((field) => field.kind === 'number' && (isChosen || !isDailyValue(layout, date, field)));
  const hour = numbers.find((field) => NAMES.hour.test(field.words) || NAMES.clock.test(field.words));
  const period = numbers.find((field) => NAMES.period.test(field.words)) ?? (isChosen ? numbers[0] : undefined);
  const source =
    (hour && hourSource(layout, date, hour, numbers, options)) ??
    (period && periodSource(layout, date, period, options));
  return source ? [source] : [];
}
