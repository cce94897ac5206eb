// What the linear expert reads. Row k is the same forecast, k days earlier; all series lie on the local clock.
import { indices } from '../data/statistics.js';
import { tamed, WEEK_DAYS, type EarlierDays, type Scale } from './earlier-days.js';

export interface DaySeries {
  target: EarlierDays;
  usualUnrest: number;
  vendor: EarlierDays | null;
  /** Standardised, the most telling first. */
  inputs: EarlierDays[];
  /** 1 on a public holiday. */
  holidays: EarlierDays | null;
}

/** Of these inputs whole days are read, and of the others only the period itself. */
const FULL_INPUTS = 3;
const MONTH_DAYS = 28;
const BLOCKS = { target: 4, input: 6, earlierInput: 3 };
const NEIGHBOUR_HOURS = 2;

type Read = (shift: number, row: number) => number;

function blocksOf(from: number, to: number, most: number): [number, number][] {
  const count = Math.min(most, to - from);
  const edge = (block: number) => from + Math.round(((to - from) * block) / count);
  return indices(count).map((block) => [edge(block), edge(block + 1)]);
}

/** The values at one time of day, from `at` backwards, less their levels. */
function daily(values: Float64Array, at: number, perDay: number, levels: Float64Array): Float64Array {
  const column = new Float64Array(levels.length);
  for (let row = 0; row < column.length; row++) column[row] = values[Math.max(0, at - row * perDay)]! - levels[row]!;
  return column;
}

/** Zero but in every seventh row. */
function weekly(values: Float64Array, first: number): Float64Array {
  const column = new Float64Array(values.length);
  for (let row = first; row < column.length; row += WEEK_DAYS) column[row] = values[row]!;
  return column;
}

export class DayTable {
  readonly scales: Scale[];
  private readonly perDay: number;
  private readonly levels: Float64Array[];
  private readonly weekMeans: Float64Array[];
  private readonly monthMeans: Float64Array[];
  private readonly weekdayMeans: Float64Array;

  /** `issue` is the first period not yet observed, and `end` that after the forecast. */
  constructor(
    private readonly series: DaySeries,
    private readonly issue: number,
    private readonly end: number,
    private readonly rows: number,
  ) {
    const { target, inputs, usualUnrest } = series;
    this.perDay = target.perDay;
    this.scales = indices(rows).map((row) => target.scale(issue - row * this.perDay, usualUnrest));
    this.levels = inputs.map((input) => this.column((shift) => input.level(issue - shift)));
    const full = [target, ...inputs.slice(0, FULL_INPUTS)];
    this.weekMeans = full.map((days) => days.cycleMeans(1, WEEK_DAYS));
    this.monthMeans = full.map((days) => days.cycleMeans(1, MONTH_DAYS));
    this.weekdayMeans = target.cycleMeans(WEEK_DAYS, MONTH_DAYS / WEEK_DAYS);
  }

  column(read: Read): Float64Array {
    const values = new Float64Array(this.rows);
    for (let row = 0; row < this.rows; row++) values[row] = read(row * this.perDay, row);
    return values;
  }

  tamedColumn(read: Read): Float64Array {
    return this.column((shift, row) => tamed(read(shift, row), this.scales[row]!));
  }

  /** The columns that serve all periods of a span of at most a day. */
  ofSpan(from: number, to: number): Float64Array[] {
    const { issue, perDay, series } = this;
    const { target } = series;
    const mean = (first: number, end: number) => this.tamedColumn((shift) => target.mean(first - shift, end - shift));
    const day = (back: number) => mean(issue - back * perDay, issue - (back - 1) * perDay);
    const hour = Math.ceil(perDay / 24);
    const back = this.daysBack(to - 1) * perDay;
    return [
      ...[mean(issue - 1, issue), mean(issue - hour - 1, issue - 1), day(2), day(WEEK_DAYS)],
      mean(issue - MONTH_DAYS * perDay, issue),
      this.tamedColumn((shift) => this.weekMeans[0]![issue - 1 - shift]!),
      ...[0, 1].map((side) => this.tamedColumn((shift) => target.range(issue - perDay - shift, issue - shift)[side]!)),
      ...blocksOf(issue - perDay, issue, BLOCKS.target).map((block) => mean(...block)),
      ...series.inputs.slice(0, FULL_INPUTS).flatMap((input, at) => {
        const blocks: [number, number][] = [
          ...blocksOf(from, to, BLOCKS.input),
          ...blocksOf(from - back, to - back, BLOCKS.earlierInput),
          [issue - 1, issue],
        ];
        return [
          ...blocks.map(([first, end]) => this.unusual(at, (shift) => input.mean(first - shift, end - shift))),
          ...[0, 1].map((side) => this.unusual(at, (shift) => input.range(from - shift, to - shift)[side]!)),
        ];
      }),
      ...indices(WEEK_DAYS).map((weekday) => this.column((_, row) => Number(row % WEEK_DAYS === weekday))),
      this.column(() => 1),
    ];
  }

  /** The columns of one period, and the plain guess from which the expert learns to depart. */
  ofPeriod(index: number): { columns: Float64Array[]; guess: Float64Array } {
    const { perDay, series, end } = this;
    const { target, vendor, holidays } = series;
    const last = index - this.daysBack(index) * perDay;
    const week = index - Math.ceil(this.daysBack(index) / WEEK_DAYS) * WEEK_DAYS * perDay;
    const own = (values: Float64Array, at: number) => this.tamedColumn((shift) => values[Math.max(0, at - shift)]!);
    const [latest, usual] = [own(target.values, last), own(this.weekMeans[0]!, last)];
    const vendors = vendor ? [index, last].map((at) => own(vendor.values, at)) : [];
    const near = Math.ceil((NEIGHBOUR_HOURS * perDay) / 24);
    const columns = [
      usual,
      ...vendors,
      ...[last - perDay, last - 2 * perDay, week].map((at) => own(target.values, at)),
      ...[own(this.monthMeans[0]!, last), own(this.weekdayMeans, week), latest],
      // How far a day repeats the last one depends on the day of the week.
      ...indices(WEEK_DAYS).map((weekday) => weekly(latest, weekday)),
      ...(holidays ? [index, last, week].map((at) => this.column((shift) => holidays.at(at - shift))) : []),
      ...series.inputs.flatMap((input, place) => {
        const read = (at: number, values = input.values) => daily(values, at, perDay, this.levels[place]!);
        if (place >= FULL_INPUTS) return [read(index), read(last)];
        return [
          ...[index, last, last - perDay, week, index - near, Math.min(end - 1, index + near)].map((at) => read(at)),
          ...[this.weekMeans, this.monthMeans].map((means) => read(last, means[place + 1])),
          this.column((shift) => input.at(index - shift) ** 2 / 2),
        ];
      }),
    ];
    return { columns, guess: vendors[0]?.slice() ?? latest.map((value, row) => (value + usual[row]!) / 2) };
  }

  /** To the last day that was observed at a period's time of day. */
  private daysBack(index: number): number {
    return Math.max(1, Math.ceil((index + 1 - this.issue) / this.perDay));
  }

  /** An input's distance from its mean in the week before the issue time. */
  private unusual(input: number, read: Read): Float64Array {
    const levels = this.levels[input]!;
    return this.column((shift, row) => read(shift, row) - levels[row]!);
  }
}
