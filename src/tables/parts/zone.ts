import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.js';

const FIXED_ZONE = /^(?:UTC|GMT)?\s*([+-])(0?\d|1[0-4])(?::?([0-5]\d))?$/i;

function fixedOffsetMinutes(name: string): number | undefined {
  const match = FIXED_ZONE.exec(name);
  return match ? (match[1] === '-' ? -1 : 1) * (Number(match[2]) * 60 + Number(match[3] ?? 0)) : undefined;
}

export function isZone(name: string): boolean {
  return fixedOffsetMinutes(name) !== undefined || IANAZone.isValidZone(name);
}

export function formatOffset(offsetMs: number): string {
  return FixedOffsetZone.instance(offsetMs / MINUTE_MS).formatOffset(0, 'short');
}

/** A time zone whose offsets are remembered by the day, since asking Intl costs microseconds a call. */
export class ZoneClock {
  private readonly zone: Zone;
  private readonly offsets = new Map<number, number>();

  constructor(readonly name: string) {
    const fixed = fixedOffsetMinutes(name);
    this.zone = fixed === undefined ? IANAZone.create(name) : FixedOffsetZone.instance(fixed);
  }

  offsetMs(utcMs: number): number {
    const dayMs = Math.floor(utcMs / DAY_MS) * DAY_MS;
    const offset = this.remembered(dayMs);
    if (offset === this.remembered(dayMs + DAY_MS)) return offset;
    return this.remembered(Math.floor(utcMs / (HOUR_MS / 4)) * (HOUR_MS / 4));
  }

  /** The first instant at which clocks show `wallMs`; NaN in a skipped hour. */
  earliest(wallMs: number): number {
    return this.instant(wallMs, wallMs - DAY_MS, wallMs + DAY_MS);
  }

  /** The last such instant, which differs from the first in a doubled hour. */
  latest(wallMs: number): number {
    return this.instant(wallMs, wallMs + DAY_MS, wallMs - DAY_MS);
  }

  /** Of the day that begins at `wallMs`. */
  dayLengthMs(wallMs: number): number {
    const atNight = (ms: number) => this.offsetMs(ms - this.offsetMs(ms) - MINUTE_MS);
    return DAY_MS + atNight(wallMs) - atNight(wallMs + DAY_MS);
  }

  private instant(wallMs: number, preferredMs: number, otherMs: number): number {
    const preferred = this.offsetMs(preferredMs);
    if (this.offsetMs(wallMs - preferred) === preferred) return wallMs - preferred;
    const other = this.offsetMs(otherMs);
    return this.offsetMs(wallMs - other) === other ? wallMs - other : NaN;
  }

  private remembered(utcMs: number): number {
    const key = (utcMs / MINUTE_MS) | 0;
    let offset = this.offsets.get(key);
    if (offset === undefined) {
      offset = Math.round(this.zone.offset(utcMs) * MINUTE_MS);
      this.offsets.set(key, offset);
    }
    return offset;
  }
}
