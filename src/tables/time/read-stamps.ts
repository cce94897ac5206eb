import { userError } from '../../core/errors.js';
import { DAY_MS } from '../../core/time.js';
import { quote } from '../parts/find-column.js';
import { reach } from '../parts/grid.js';
import type { Layout } from '../layout/layout.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import { DATE_ORDERS, type DateOrder } from '../cells/date.js';
import { timeText, type TimeSource } from './source.js';

/** The stamp of each row of the grid, field by field. `wallMs` is NaN in a row without one, `offsetMs` in a local time. */
export interface Stamps {
  order: DateOrder;
  wallMs: Float64Array;
  offsetMs: Float64Array;
  elapsedMs: Int32Array;
  /** Where cells hold ranges. */
  durationMs?: Float64Array;
}

const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

function readInOrder({ grid, first }: Layout, source: TimeSource, order: DateOrder): Stamps {
  const wallMs = new Float64Array(grid.length).fill(NaN);
  const stamps: Stamps = { order, wallMs, offsetMs: wallMs.slice(), elapsedMs: new Int32Array(grid.length) };
  const count = reach(source.fields);
  for (let index = first; index < grid.length; index++) {
    const stamp = source.read(grid.row(index, count), order);
    if (!stamp) continue;
    wallMs[index] = stamp.wallMs;
    stamps.offsetMs[index] = stamp.offsetMs ?? NaN;
    stamps.elapsedMs[index] = stamp.elapsedMs ?? 0;
    if (stamp.durationMs !== undefined)
      (stamps.durationMs ??= new Float64Array(grid.length).fill(NaN))[index] = stamp.durationMs;
  }
  return stamps;
}

/** Those with the highest count, less any that reads the same as an earlier one. */
function bestDistinct<Reading extends { wallMs: Float64Array }>(readings: Reading[]): Reading[] {
  if (readings.length === 1) return readings;
  const counts = readings.map(({ wallMs }) => wallMs.reduce((count, ms) => count + (Number.isNaN(ms) ? 0 : 1), 0));
  const best = readings.filter((_, place) => counts[place] === Math.max(...counts));
  const isSame = (a: Reading, b: Reading) => a.wallMs.every((ms, row) => Object.is(ms, b.wallMs[row]));
  return best.filter((reading, place) => !best.slice(0, place).some((earlier) => isSame(earlier, reading)));
}

function hasEveryDay({ wallMs }: Stamps): boolean {
  const days = [...new Set(wallMs.map((ms) => Math.floor(ms / DAY_MS)))].filter(Number.isFinite).sort((a, b) => a - b);
  return days.length > 1 && days.at(-1)! - days[0]! === days.length - 1;
}

/** Reads every row's time, with day, month and year in the one order that all the rows allow. */
export function readStamps(layout: Layout, source: TimeSource, options: ReadOptions, report: Report): Stamps {
  if (options.dateOrder) return readInOrder(layout, source, options.dateOrder);
  const sampled = DATE_ORDERS.map((order) => ({
    order,
    wallMs: Float64Array.from(layout.sample, (cells) => source.read(cells, order)?.wallMs ?? NaN),
  }));
  const readings = bestDistinct(bestDistinct(sampled).map(({ order }) => readInOrder(layout, source, order)));
  const [first, second] = readings as [Stamps, Stamps?];
  if (!second) return first;

  const row = first.wallMs.findIndex((ms, index) => !Object.is(ms, second.wallMs[index]));
  const text = timeText(source, layout.grid.row(row));
  const doubt = `Row ${layout.grid.rowNumber(row)}: the date in ${quote(text)} can be read ${readings.map(({ order }) => ORDER_NAMES[order]).join(' or ')}`;
  const option = optionName('dateOrder', readings.map(({ order }) => order).join('|'));
  const pattern = /\b(dd\W+mm|mm\W+dd)\W+yy/i.exec(source.fields.map(({ name }) => name).join(' '))?.[1];
  const stated = pattern && readings.find(({ order }) => order[0] === pattern[0]!.toLowerCase());
  if (stated) return stated;
  const unbroken = source.isDaily ? [] : readings.filter(hasEveryDay);
  const isDotted = first.order === 'dmy' && /^\D*\d\d?\. ?\d\d?\. ?\d{4}/.test(text);
  const likely =
    isDotted && (unbroken.length === 0 || unbroken.includes(first))
      ? first
      : unbroken.length === 1
        ? unbroken[0]
        : undefined;
  if (!likely) throw userError('AMBIGUOUS_INPUT', `${doubt}, and no row settles it. Set ${option}.`, 'dateOrder');
  const reason = unbroken.includes(likely)
    ? 'only then do the days follow one another'
    : 'dates with dots are written so';
  report.warn(`${doubt}. It is read ${ORDER_NAMES[likely.order]}, because ${reason}. To be sure, set ${option}.`);
  return likely;
}
