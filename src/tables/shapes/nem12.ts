import { userError } from '../../core/errors.js';
import { DAY_MS, MINUTE_MS } from '../../core/time.js';
import { quote } from '../parts/find-column.js';
import { gridOf, tooMany, type Cell, type Grid } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { andMore, type Report } from '../parts/report.js';
import { takeDate } from '../cells/date.js';

/** A day of one meter's channel. */
interface MeterDay {
  rowNumber: number;
  channel: string;
  unit: string;
  dayMs: number;
  values: Cell[];
  /** A letter for each value: A is actual, N no value at all, and others are estimates. */
  qualities: string[];
}

const wallTime = (ms: number) => new Date(ms).toISOString().slice(0, 16);

function meterDays(grid: Grid): MeterDay[] {
  const days: MeterDay[] = [];
  let details: string[] = [];
  for (let index = 0, total = 0; index < grid.length; index++) {
    const [cells, rowNumber] = [grid.row(index).map(String), grid.rowNumber(index)];
    if (cells[0] === '200') details = cells;
    if (cells[0] === '400') days.at(-1)?.qualities.fill(cells[3]?.[0] ?? '', Number(cells[1]) - 1, Number(cells[2]));
    if (cells[0] !== '300') continue;
    const count = DAY_MS / MINUTE_MS / Number(details[8]);
    const [dayMs, quality = ''] = [takeDate(cells[1] ?? '', 'ymd')?.ms, cells[2 + count]];
    if (dayMs === undefined || !/^[AEFNSV]/.test(quality)) {
      throw userError(
        'INVALID_INPUT',
        `Row ${rowNumber} is no whole NEM12 day: it needs a date, a value for each interval of the "200" row above (${quote(details[8] ?? '')} minutes), and a quality. Export the file again.`,
      );
    }
    if ((total += count) > TABLE_LIMITS.rows) throw tooMany('rows', 'With a row for each interval, the file');
    const [channel, unit] = [`${details[1]} ${details[4]}`, details[7] ?? ''];
    const qualities = Array<string>(count).fill(quality[0]!);
    days.push({ rowNumber, channel, unit, dayMs, values: cells.slice(2, 2 + count), qualities });
  }
  return days;
}

/** AEMO's NEM12 meter data as a long table; undefined for any other file. */
export function nem12Grid(grid: Grid, report: Report): Grid | undefined {
  const [top = [], next = []] = [0, 1]
    .filter((index) => index < grid.length)
    .map((index) => grid.row(index).map(String));
  if (!(top[0] === '100' && top[1] === 'NEM12') && !(top[0] === '200' && next[0] === '300')) return undefined;
  const days = meterDays(grid);
  const estimated = days.filter(({ qualities }) => qualities.some((quality) => 'EFS'.includes(quality)));
  if (estimated[0]) {
    report.warn(
      `Row ${estimated[0].rowNumber}${andMore(estimated.length)} has estimated or substituted values, which are read like measured ones.`,
    );
  }
  report.note('NEM12 meter data: a series for each meter and channel.');
  const rows = days.flatMap(({ channel, unit, dayMs, values, qualities }) => {
    const timeOf = (place: number) => wallTime(dayMs + (place * DAY_MS) / values.length);
    return values.map((value, place) => [
      timeOf(place),
      timeOf(place + 1),
      channel,
      unit,
      qualities[place] === 'N' ? '' : value,
    ]);
  });
  const numbers = days.flatMap(({ rowNumber, values }) => values.map(() => rowNumber));
  // The market's clock never changes.
  const head = [['Time zone: UTC+10:00'], ['start', 'end', 'channel', 'unit', 'value']];
  return { ...gridOf([...head, ...rows], [0, 1, ...numbers]), separator: ',', headerRow: 1, keyColumn: 'channel' };
}
