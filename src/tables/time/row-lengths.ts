import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import type { Layout } from '../layout/layout.js';
import type { Axis, RowName } from './axis.js';
import type { TimeChoice } from './choose-source.js';
import type { DateOrder } from './date.js';
import type { ZoneClock } from './zone.js';

/**
 * Where the file gives both ends of each interval, describes the first row whose interval is not the step. Such a row
 * borders on a gap or on an end of the file, so no others are read again.
 */
export function findRowOfOtherLength(
  { grid }: Layout,
  { time, order, zone }: { time: TimeChoice; order: DateOrder; zone: ZoneClock | undefined },
  { slotOfRow, length, startMs, stepMs, isEnd, isGathered }: Axis,
  name: RowName,
): string | undefined {
  if (time.durationMs === undefined || isGathered || stepMs >= DAY_MS) return undefined;
  const hasRow = new Uint8Array(length);
  for (const slot of slotOfRow) if (slot !== -1) hasRow[slot] = 1;
  for (const [row, slot] of slotOfRow.entries()) {
    if (slot === -1 || hasRow[slot + (isEnd ? -1 : 1)]) continue;
    const lengthMs = time.lengthMsOf(grid.row(row), order);
    // An end may be written as 00:14 or 00:14:59, and is an hour off where the clocks change.
    if (!(lengthMs > 0) || Math.abs(lengthMs - stepMs) <= MINUTE_MS) continue;
    const atMs = startMs + slot * stepMs;
    if (zone && zone.offsetMs(atMs - HOUR_MS) !== zone.offsetMs(atMs + stepMs)) continue;
    return `${name(row)} lasts ${Math.round(lengthMs / MINUTE_MS)} minutes, but the file's step is ${stepMs / MINUTE_MS}`;
  }
  return undefined;
}
