import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.js';
import { takeDate, type DateOrder } from './date.js';

export interface Stamp {
  /** What the clock showed, as if that were UTC. */
  wallMs: number;
  /** The UTC offset, if the cell states one. */
  offsetMs?: number;
  /** The length of a "from - to" range. */
  durationMs?: number;
  /** Time that passed after `wallMs`, for periods counted from midnight through a clock change. */
  elapsedMs?: number;
}

export interface StampStyle {
  order: DateOrder;
  /** `04:00-05:00` is an hour's range in some files, and four o'clock in New York in others. */
  dashIsRange?: boolean;
}

const MAX_STAMP_LENGTH = 120;
/** Only abbreviations with one meaning: CST and IST have several. */
const ZONE_HOURS = new Map(
  Object.entries({
    z: 0,
    utc: 0,
    gmt: 0,
    wet: 0,
    west: 1,
    bst: 1,
    cet: 1,
    mez: 1,
    cest: 2,
    mesz: 2,
    eet: 2,
    eest: 3,
    est: -5,
    edt: -4,
    cdt: -5,
    mst: -7,
    mdt: -6,
    pst: -8,
    pdt: -7,
    aest: 10,
    aedt: 11,
    jst: 9,
  }),
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so)[a-z]*\.?,? (?=\w)/;
const CLOCK_FIRST = /^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (\d+[-/.]\w+[-/.]\d+)$/;
const YEAR_AFTER_CLOCK = /^([a-z]{3} \d\d?) (\d\d:\d\d:\d\d(?: [a-z+\d-]{3,5})?) (\d{4})$/;
const COMPACT_CLOCK = /^()(\d\d)(\d\d)(\d\d)?(?!\d)()()/;
const CLOCK =
  /^([上下]午)? ?(\d\d?)(?!\d)(?:[:.h时点](\d\d?)(?:[:.分](\d\d?)([.,]\d+)?秒?|分)?|[h时点])?(?: ?([ap])\.?m\b\.?| ?uhr| ?h\b)?/;
const OFFSET =
  /^ ?\(?(?:utc|gmt)? ?([+-])(\d\d?)(?::?([0-5]\d))?\)?(?![\d:]|[-/.]\d)(?: ?(?:[([][\w/ +-]+[)\]]|[a-z]{3,4}$))?/;
const ZONE_NAME = /^ ?\(?(z|utc|gmt|[a-z]{1,3}[tz](?:\/[a-z]{1,3}[tz])?)\b\)?(?:\[utc\])?/;
const RANGE = /^ ?(?:[-~/至到]|to|bis) ?/;

function normalize(text: string): string {
  const ascii = /[^ -~]| {2}/.test(text) ? text.normalize('NFKC').replace(/[–—−]/g, '-').replace(/\s+/g, ' ') : text;
  // 2A and 2B are the two passes through a doubled hour, which the order of the rows tells apart as well.
  return ascii.toLowerCase().replace(/^'|(?<=\b0?2)[ab](?=:)/g, '');
}

function takeClock(text: string): { ms: number; rest: string } | undefined {
  const match = COMPACT_CLOCK.exec(text) ?? CLOCK.exec(text);
  if (!match) return undefined;
  const [hour, minute, second] = [Number(match[2]), Number(match[3] ?? 0), Number(match[4] ?? 0)];
  const half = match[1] || match[6];
  const hours = half ? (hour % 12) + (half === 'p' || half === '下午' ? 12 : 0) : hour;
  const ms =
    hours * HOUR_MS + minute * MINUTE_MS + second * 1000 + Math.round(Number(`0.${match[5]?.slice(1) ?? ''}`) * 1000);
  return minute > 59 || second > 59 || ms > DAY_MS || (half && hour > 12)
    ? undefined
    : { ms, rest: text.slice(match[0].length) };
}

function takeZone(text: string, dashIsRange = false): { offsetMs?: number; rest: string } {
  const offset = text === '' || (dashIsRange && /^ ?-/.test(text)) ? null : OFFSET.exec(text);
  if (offset && Number(offset[2]) <= 14) {
    const offsetMs = Number(offset[2]) * HOUR_MS + Number(offset[3] ?? 0) * MINUTE_MS;
    return { offsetMs: offset[1] === '-' ? 0 - offsetMs : offsetMs, rest: text.slice(offset[0].length) };
  }
  const name = ZONE_NAME.exec(text);
  const hours = name ? ZONE_HOURS.get(name[1]!) : undefined;
  return { offsetMs: hours === undefined ? undefined : hours * HOUR_MS, rest: text.slice(name?.[0].length ?? 0) };
}

/** A cell that holds only a UTC offset or a zone's abbreviation. */
export function parseOffset(text: string): number | undefined {
  const { offsetMs, rest } = takeZone(normalize(text.slice(0, MAX_STAMP_LENGTH)));
  return rest === '' ? offsetMs : undefined;
}

function takeTime(text: string, style: StampStyle): (Stamp & { rest: string }) | undefined {
  const date = takeDate(text, style.order);
  if (!date) return undefined;
  const isRangeOfDays = RANGE.test(date.rest) && takeDate(date.rest.replace(RANGE, ''), style.order);
  const clock = isRangeOfDays
    ? undefined
    : takeClock(date.rest.replace(/^(?:t|,? (?:at |kl\.? |klo |- )?|[,_:-])/, ''));
  if (!clock) return { wallMs: date.ms, rest: date.rest };
  const { offsetMs, rest } = takeZone(clock.rest, style.dashIsRange);
  return { wallMs: date.ms + clock.ms, offsetMs, rest };
}

/** Completes a stamp with what follows it: nothing, or the end of its range. */
function withRange(start: Stamp, rest: string, style: StampStyle): Stamp | undefined {
  if (rest === '') return start;
  if (!RANGE.test(rest)) return undefined;
  const text = rest.replace(RANGE, '');
  const end = takeTime(text, style);
  // UTC after the end holds for the start too; a local zone's name may not, across a clock change.
  const offsetMs = start.offsetMs ?? (end?.offsetMs === 0 && /utc\)?$/.test(text) ? 0 : undefined);
  const shiftMs = (endOffsetMs?: number) => (endOffsetMs ?? NaN) - (start.offsetMs ?? NaN) || 0;
  if (end?.rest) return undefined;
  if (end) return { ...start, offsetMs, durationMs: end.wallMs - start.wallMs - shiftMs(end.offsetMs) };
  const clock = takeClock(text);
  const zone = clock && takeZone(clock.rest);
  if (!clock || zone?.rest !== '') return undefined;
  const durationMs = (((clock.ms - start.wallMs - shiftMs(zone.offsetMs)) % DAY_MS) + DAY_MS) % DAY_MS;
  return { ...start, offsetMs: start.offsetMs ?? zone.offsetMs, durationMs };
}

/** A date with or without a time, an offset and the end of a range, as people write them. */
export function parseStamp(written: string, style: StampStyle): Stamp | undefined {
  if (written.length > MAX_STAMP_LENGTH) return undefined;
  const text = normalize(written);
  const start =
    takeTime(text, style) ??
    takeTime(text.replace(WEEKDAY, '').replace(CLOCK_FIRST, '$2 $1').replace(YEAR_AFTER_CLOCK, '$1 $3 $2'), style);
  return start && withRange(start, start.rest, style);
}

/** A time of day, or a range of them, as a stamp on day zero. */
export function parseClockCell(written: string, dashIsRange = true): Stamp | undefined {
  if (written.length > MAX_STAMP_LENGTH) return undefined;
  const clock = takeClock(normalize(written));
  if (!clock) return undefined;
  const { offsetMs, rest } = takeZone(clock.rest, dashIsRange);
  const isBareNumber = !/[:h时点m]/i.test(written.normalize('NFKC')) && rest === '';
  return isBareNumber ? undefined : withRange({ wallMs: clock.ms, offsetMs }, rest, { order: 'dmy' });
}
