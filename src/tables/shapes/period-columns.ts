import { cellKind } from '../cells/kind.js';
import type { Cell } from '../parts/grid.js';
import type { ReadOptions } from '../parts/options.js';
import { toWords } from '../layout/layout.js';

/** Columns that stand for the periods of a day. */
export interface PeriodColumns {
  /** Names of the columns into which a period's labels go. */
  headings: string[];
  /** `isSpare`: only the long day of the year has the period. */
  periods: { index: number; labels: Cell[]; isSpare: boolean }[];
}

const MIN_PERIODS_A_DAY = 12;
export const DAY_MINUTES = 1440;
const USUAL_STEPS_MINUTES = [60, 30, 15, 10, 5];
const HOUR_WORDS = /^(h|hr|hour|hora|stunde|heure|ora|uur|godz(ina)?)$/;
const HOUR_ENDING_WORDS = /^(he|hour ending)$/;
const PERIOD_WORDS = /^(p|q|qh|hh|half ?hour|sp|tp|period[eo]?|interval|pt[ue]|isp|mtu|)$/;
/** Words, a number, a mark for a pass through the doubled hour, a quarter, and more words. */
const NUMBERED = /^(\D*?) ?(\d{1,3})[時时点시]?(?: ?([abx]))?(?: ?q ?([1-4]))?(?: (\D+))?$/;

function clockColumns(names: string[]): PeriodColumns | undefined {
  const clockOf = (name: string) => name.replace(/^[a-z]?([01]\d|2[0-4])([03]0|[14]5)$/i, '$1:$2');
  const clocks = names.flatMap((name, index) =>
    cellKind(clockOf(name)) === 'clock' ? { index, clock: clockOf(name) } : [],
  );
  if (clocks.length < MIN_PERIODS_A_DAY) return undefined;
  const seen = new Set<string>();
  const periods = clocks.map(({ index, clock }, place) => {
    // Midnight after other times of day is the day's end.
    const label = place > 0 ? clock.replace(/^(0?0:00(:00)?|12:00(:00)? ?am)$/i, '24:00') : clock;
    const isSpare = seen.has(label) || /^0?2b/i.test(label);
    seen.add(label);
    return { index, labels: [label], isSpare };
  });
  return { headings: ['time'], periods };
}

/** The largest set of names that differ only in numbers which count up from 0 or 1, as `Hour 1, Hour 2, Hour 3A` do. */
export function countedColumns(names: string[]) {
  const numbered = names.flatMap((name, index) => {
    const [, words, number, pass = '', quarter, after = ''] = NUMBERED.exec(toWords(name.replace(/\*$/, 'x'))) ?? [];
    return words === undefined
      ? []
      : { index, words, after, number: Number(number), pass, quarter: Number(quarter ?? 0) };
  });
  const kinds = [...new Set(numbered.map(({ words, after }) => `${words}|${after}`))];
  const [columns = []] = kinds
    .map((kind) => numbered.filter(({ words, after }) => `${words}|${after}` === kind))
    .sort((a, b) => b.length - a.length);
  const numbers = [...new Set(columns.map(({ number }) => number))];
  const countsUp =
    numbers.length >= MIN_PERIODS_A_DAY && numbers.every((number, place) => number === numbers[0]! + place);
  return countsUp && numbers[0]! <= 1 ? { columns, count: numbers.length, words: columns[0]!.words } : undefined;
}

/** The length of a period, if this many make a normal, a short or a long day. */
export function stepOfCount(count: number, stepsMinutes = USUAL_STEPS_MINUTES): number | undefined {
  return stepsMinutes.find((minutes) => [-60, 0, 60].includes(count * minutes - DAY_MINUTES));
}

/** Numbered columns under words of no known meaning may be turbines, so they are periods only with a stated step. */
export function periodColumns(names: string[], { stepMinutes }: ReadOptions): PeriodColumns | undefined {
  const counted = countedColumns(names);
  const clocks = clockColumns(names);
  if (clocks || !counted) return clocks;
  const { columns, count, words } = counted;
  const hasQuarters = columns.every(({ quarter }) => quarter > 0);
  const isKnown = [HOUR_WORDS, HOUR_ENDING_WORDS, PERIOD_WORDS].some((pattern) => pattern.test(words));
  const minutes = stepOfCount(count, isKnown ? undefined : stepMinutes ? [stepMinutes] : []);
  if (minutes === undefined) return undefined;
  const hour = HOUR_ENDING_WORDS.test(words) ? 'hour ending' : 'hour';
  const seen = new Set<string>();
  const periods = columns.map(({ index, number, pass, quarter }) => {
    const isRepeated = seen.has(`${number} ${quarter}`);
    seen.add(`${number} ${quarter}`);
    const label = isRepeated ? `${number}${pass || 'x'}` : number;
    const isSpare = isRepeated || (number - columns[0]!.number) * minutes >= DAY_MINUTES;
    return { index, labels: hasQuarters ? [label, quarter] : [label], isSpare };
  });
  return { headings: minutes !== 60 ? ['period'] : hasQuarters ? [hour, 'quarter'] : [hour], periods };
}
