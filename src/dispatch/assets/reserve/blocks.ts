import { DAY_MS, MINUTE_MS } from '../../../core/time.js';
import { periodStart, type TimeAxis } from '../../parts/calendar.js';

/** Tells the instants at which a block begins, on the clock of the axis. */
export function blockEdges(axis: TimeAxis, blockHours: number): (timeMs: number) => boolean {
  const { zone } = periodStart(axis, 0);
  const blockMs = Math.round(blockHours * 60) * MINUTE_MS;
  const blockOf = (timeMs: number) => {
    const localMs = timeMs + zone.offset(timeMs) * MINUTE_MS;
    const midnightMs = Math.floor(localMs / DAY_MS) * DAY_MS;
    return midnightMs + Math.floor((localMs - midnightMs) / blockMs) * blockMs;
  };
  return (timeMs) => blockOf(timeMs) !== blockOf(timeMs - 1);
}

/** Whether a block begins with each period. Two blocks that share a period thus share their amount. */
export function beginsBlock(axis: TimeAxis & { periods: number }, blockHours: number): Uint8Array {
  const isEdge = blockEdges(axis, blockHours);
  const startMs = periodStart(axis, 0).toMillis();
  return new Uint8Array(axis.periods).map((_, t) => Number(isEdge(startMs + t * axis.stepMinutes * MINUTE_MS)));
}

/** The periods of each block. The first and the last may be parts of one. */
export function periodsOfBlocks(begins: Uint8Array): number[][] {
  const blocks: number[][] = [];
  begins.forEach((isFirst, t) => (isFirst || t === 0 ? blocks.push([t]) : blocks.at(-1)!.push(t)));
  return blocks;
}
