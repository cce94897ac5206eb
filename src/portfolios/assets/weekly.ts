import { z } from 'zod';
import { strictObject } from '../../core/validation.js';

export const WEEKDAYS = ['MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT', 'SUN'] as const;
export const DAY_MINUTES = 24 * 60;
export const WEEK_MINUTES = 7 * DAY_MINUTES;
const MAX_WINDOWS = 7 * 24;

/** On the local clock. One that ends before it begins runs past midnight; `days` are those on which it begins. */
export interface WeeklyWindow {
  days: (typeof WEEKDAYS)[number][];
  from: string;
  to: string;
  value: number;
}

export interface WeeklyProfile {
  weekly: WeeklyWindow[];
  /** The value outside the windows. */
  otherwise: number;
}

const minutesOf = (time: string) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));

/** Counted from Monday's midnight. */
function* minutesIn({ days, from, to }: WeeklyWindow): Generator<number> {
  const length = minutesOf(to) - minutesOf(from) + (to < from ? DAY_MINUTES : 0);
  for (const day of days) {
    const first = WEEKDAYS.indexOf(day) * DAY_MINUTES + minutesOf(from);
    for (let minute = first; minute < first + length; minute++) yield minute % WEEK_MINUTES;
  }
}

export function valueByMinuteOfWeek({ weekly, otherwise }: WeeklyProfile): Float64Array {
  const values = new Float64Array(WEEK_MINUTES).fill(otherwise);
  for (const window of weekly) for (const minute of minutesIn(window)) values[minute] = window.value;
  return values;
}

function refuseOverlaps(windows: WeeklyWindow[], context: z.RefinementCtx): void {
  const owners = new Int16Array(WEEK_MINUTES).fill(-1);
  for (const [index, window] of windows.entries()) {
    for (const minute of minutesIn(window)) {
      const other = windows[owners[minute]!];
      if (other) {
        const day = WEEKDAYS[Math.floor(minute / DAY_MINUTES)]!;
        const message = `overlaps the window from ${other.from} to ${other.to} on ${day}; shorten one of them`;
        return context.addIssue({ code: 'custom', path: [index], message });
      }
      owners[minute] = index;
    }
  }
}

export function windowsSchema(value: z.ZodNumber): z.ZodType<WeeklyWindow[]> {
  const rule = 'must be a time such as "07:00", in quotes';
  const window = strictObject({
    days: z
      .array(z.enum(WEEKDAYS, `must be one of ${WEEKDAYS.join(', ')}`))
      .min(1, 'must name a day; leave it out for every day')
      .default([...WEEKDAYS])
      .transform((days) => WEEKDAYS.filter((day) => days.includes(day))),
    from: z.string(rule).regex(/^([01]\d|2[0-3]):[0-5]\d$/, rule),
    to: z.string(rule).regex(/^(([01]\d|2[0-3]):[0-5]\d|24:00)$/, rule),
    value,
  }).refine(({ from, to }) => from !== to, {
    path: ['to'],
    error: 'must differ from the start; a whole day is 00:00 to 24:00',
  });
  return z
    .array(window)
    .min(1, 'needs a window; give a constant instead')
    .max(MAX_WINDOWS)
    .superRefine(refuseOverlaps, { when: ({ issues }) => issues.length === 0 });
}
