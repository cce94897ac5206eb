import { dayBounds, localDay } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import { CASE_LIMITS } from '../../dispatch/index.js';
import { spanOf, type Axis } from '../../series/index.js';

export interface Horizon extends Axis {
  /** The local day on which it starts. */
  day: string;
  /** It is that day, no more and no less. */
  wholeDay: boolean;
}

export interface HorizonInput {
  day?: string;
  start?: Date;
  periods?: number;
  stepMinutes: number;
}

function axisOf({ day, start, periods, stepMinutes }: HorizonInput, timeZone: string): Axis {
  if (day === undefined) {
    if (!start || periods === undefined) {
      const missing = start ? 'periods' : periods === undefined ? 'day' : 'start';
      throw userError('INVALID_INPUT', `${missing}: give a day, or a start and a number of periods.`, missing);
    }
    if (start.getTime() % MINUTE_MS !== 0) throw userError('INVALID_INPUT', 'start: must be a whole minute.', 'start');
    return { startMs: start.getTime(), stepMinutes, periods };
  }
  if (start || periods !== undefined) {
    throw userError('INVALID_INPUT', 'day: give either a day, or a start and a number of periods, not both.', 'day');
  }
  const { startMs, endMs } = dayBounds(day, timeZone);
  const minutes = (endMs - startMs) / MINUTE_MS;
  if (localDay(startMs, timeZone) !== day) throw userError('INVALID_INPUT', `day: ${timeZone} skipped ${day}.`, 'day');
  if (minutes % stepMinutes !== 0) {
    const message = `stepMinutes: ${day} has ${minutes / 60} hours in ${timeZone}, which steps of ${stepMinutes} minutes do not fill; choose a step that does, such as 15.`;
    throw userError('INVALID_INPUT', message, 'stepMinutes');
  }
  return { startMs, stepMinutes, periods: minutes / stepMinutes };
}

export function resolveHorizon(input: HorizonInput, timeZone: string): Horizon {
  const axis = axisOf(input, timeZone);
  const maxPeriods = Math.floor((CASE_LIMITS.maxHorizonHours * 60) / axis.stepMinutes);
  if (axis.periods > maxPeriods) {
    const message = `periods: the horizon is at most 7 days, which is ${maxPeriods} periods of this step.`;
    throw userError('LIMIT_EXCEEDED', message, 'periods');
  }
  if (input.day !== undefined) return { ...axis, day: input.day, wholeDay: true };
  const day = localDay(axis.startMs, timeZone);
  const bounds = dayBounds(day, timeZone);
  return { ...axis, day, wholeDay: axis.startMs === bounds.startMs && spanOf(axis).toMs === bounds.endMs };
}
