import { DAY_MS, HOUR_MS } from '../../core/time.js';
import { timeNumber } from '../cells/kind.js';
import type { Cell } from '../parts/grid.js';
import type { Field } from '../layout/layout.js';
import { DATE_ORDERS, dayMs, monthNumber } from '../cells/date.js';
import { NUMERIC_TIMES } from '../cells/numeric.js';
import type { TimeSource } from './source.js';
import { stampReader } from '../cells/stamp-reader.js';
import { parseStamp, type Stamp } from '../cells/stamp.js';
import { NAMES } from '../cells/vocabulary.js';

const LONGEST_RANGE_MS = 2 * HOUR_MS;
const USUAL_SHARE = 0.8;

function filledCells(field: Field, sample: Cell[][]): Cell[] {
  return sample.map((cells) => cells[field.index] ?? '').filter((cell) => cell !== '');
}

/** The end of a range moves with its start, while an offset stays. */
export function dashIsRange(texts: string[], parse: (text: string) => Stamp | undefined): boolean {
  const dashed = texts.filter((text) => /(?<![:\d])\d\d?[:.]\d\d(:\d\d)?[-–]\d\d?[:.]\d\d(:\d\d)?$/.test(text));
  const ranges = dashed.filter((text) => {
    const durationMs = parse(text)?.durationMs ?? 0;
    return durationMs > 0 && durationMs <= LONGEST_RANGE_MS;
  });
  return (
    ranges.length > dashed.length * USUAL_SHARE && new Set(ranges.map((text) => text.split(/[-–]/).at(-1))).size > 1
  );
}

function writtenSource(field: Field, sample: Cell[][]): TimeSource {
  const texts = filledCells(field, sample).map(String);
  const isRange = dashIsRange(texts, (text) =>
    DATE_ORDERS.map((order) => parseStamp(text, { order, dashIsRange: true })).find(Boolean),
  );
  const readers = new Map(DATE_ORDERS.map((order) => [order, stampReader({ order, dashIsRange: isRange })]));
  return { fields: [field], read: (cells, order) => readers.get(order)!(String(cells[field.index] ?? '')) };
}

function numericSource(field: Field, sample: Cell[][]): TimeSource | undefined {
  const values = filledCells(field, sample).map(timeNumber);
  const read = NUMERIC_TIMES.find((reader) => values.filter(reader).length > values.length * USUAL_SHARE);
  return read && { fields: [field], read: (cells) => read(timeNumber(cells[field.index])) };
}

function calendarSource(fields: Field[]): TimeSource | undefined {
  const named = (name: RegExp) => fields.find((field) => name.test(field.words));
  const [year, month, dayOfYear] = [NAMES.year, NAMES.month, NAMES.dayOfYear].map(named);
  // "pv" is a day only beside the Finnish "kk"; elsewhere it is solar power.
  const day = named(month?.words === 'kk' ? /^(pv|päivä)$/ : NAMES.day);
  const at = (wallMs: number) => (Number.isNaN(wallMs) ? undefined : { wallMs });
  if (year && month && day) {
    return {
      fields: [year, month, day],
      read: (cells) =>
        at(
          dayMs(
            timeNumber(cells[year.index]),
            monthNumber(String(cells[month.index]).normalize('NFKC').toLowerCase()),
            timeNumber(cells[day.index]),
          ),
        ),
    };
  }
  if (!year || !dayOfYear) return undefined;
  return {
    fields: [year, dayOfYear],
    read(cells) {
      const [number, days] = [timeNumber(cells[year.index]), timeNumber(cells[dayOfYear.index])];
      const wallMs = dayMs(number, 1, 1) + (days - 1) * DAY_MS;
      return Number.isInteger(days) && days >= 1 && wallMs <= dayMs(number, 12, 31) ? { wallMs } : undefined;
    },
  };
}

/** Every way in which these columns give a date. A number is one only under a name for times, or if `isChosen`. */
export function dateSources(fields: Field[], sample: Cell[][], isChosen: boolean): TimeSource[] {
  const written = fields.filter((field) => field.kind === 'stamp').map((field) => writtenSource(field, sample));
  const numbers = fields.filter((field) => field.kind === 'number');
  const named = numbers.filter((field) => isChosen || NAMES.time.test(field.words));
  // A load of 45000 looks like a spreadsheet's date, so beside written dates only Unix and compact times count.
  const numeric = named.filter(
    (field) =>
      written.length === 0 ||
      (timeNumber(filledCells(field, sample)[0]) > 1e7 && !field.unit && field.words.split(' ').length <= 3),
  );
  let sources = [...written, ...numeric.map((field) => numericSource(field, sample)), calendarSource(fields)].filter(
    (source) => source !== undefined,
  );
  const guess = sources.length === 0 && numbers[0] ? numericSource(numbers[0], sample) : undefined;
  if (guess)
    sources = [
      {
        ...guess,
        warning: `The numbers in "${numbers[0]!.name}" are read as times. If they are not, name the right column with --time-columns.`,
      },
    ];
  return sources.map((source) => {
    const stamps = sample.map(
      (cells) => source.read(cells, 'dmy') ?? source.read(cells, 'mdy') ?? source.read(cells, 'ymd'),
    );
    return { ...source, isDaily: stamps.every((stamp) => !stamp || stamp.wallMs % DAY_MS === 0) };
  });
}
