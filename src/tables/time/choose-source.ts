import { userError } from '../../core/errors.js';
import { DAY_MS, HOUR_MS } from '../../core/time.js';
import { findColumn, listNames, quote } from '../parts/find-column.js';
import { mode, type Cell } from '../parts/grid.js';
import type { Field, Layout } from '../layout/layout.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import { dateSources } from './date-sources.js';
import { DATE_ORDERS } from '../cells/date.js';
import { daySources } from './day-sources.js';
import type { TimeSource } from './source.js';
import { parseOffset, type Stamp } from '../cells/stamp.js';
import { zoneInHeader } from './stated-zone.js';
import { NAMES } from '../cells/vocabulary.js';

export interface TimeChoice {
  source: TimeSource;
  /** The header says that the times are interval ends. */
  isEnd: boolean;
  /** The length of an interval, where the file gives both of its ends. */
  durationMs?: number;
  /** Gives the other end of each row's interval. */
  otherEnd?: TimeSource;
  /** All columns that tell the time, used or not. None of them holds values. */
  fields: Set<Field>;
}

const MAX_DATE_SOURCES = 12;
/** The bit that `isRegular` sets in a source's merit. */
const MERIT_OF_REGULARITY = 8;
const AEMO_OFFSET_MS = 10 * HOUR_MS;
const TIME_PARTS = ['year', 'month', 'day', 'hour', 'minute', 'second'];

function sampleStamps(source: TimeSource, sample: Cell[][], options: ReadOptions): (Stamp | undefined)[] {
  const readings = (options.dateOrder ? [options.dateOrder] : DATE_ORDERS).map((order) =>
    sample.map((cells) => source.read(cells, order)),
  );
  return readings.sort((a, b) => b.filter(Boolean).length - a.filter(Boolean).length)[0]!;
}

/** Interval times fall on the same second of a five-minute grid; times of publication or logging scatter. */
function isRegular(stamps: (Stamp | undefined)[]): boolean {
  const phases = stamps.map((stamp) => (stamp ? stamp.wallMs % 300_000 : NaN));
  const usual = mode(phases);
  return phases.filter((phase) => phase === usual).length >= 0.9 * phases.length;
}

function withOffsetColumn(source: TimeSource, field: Field | undefined): TimeSource {
  if (!field) return source;
  return {
    ...source,
    fields: [...source.fields, field],
    read(cells, order) {
      const stamp = source.read(cells, order);
      return stamp && { ...stamp, offsetMs: stamp.offsetMs ?? parseOffset(String(cells[field.index] ?? '')) };
    },
  };
}

function describe(source: TimeSource, stamps: (Stamp | undefined)[], place: number) {
  const named = (pattern: RegExp) => source.fields.some(({ words }) => pattern.test(words) && !NAMES.zone.test(words));
  const isAemoClock = stamps.every((stamp) => (stamp?.offsetMs ?? AEMO_OFFSET_MS) === AEMO_OFFSET_MS);
  const endsByCustom = source.fields.length === 1 && !source.isDaily && isAemoClock && named(NAMES.endByCustom);
  const isEnd = (named(NAMES.end) || endsByCustom) && !named(NAMES.start) && !stamps.some((stamp) => stamp?.durationMs);
  const times = new Set(stamps.map((stamp) => stamp && stamp.wallMs + (stamp.elapsedMs ?? 0)));
  const isZoned = zoneInHeader(source.fields) !== undefined || stamps.some((stamp) => stamp?.offsetMs !== undefined);
  const merits = [
    !named(NAMES.published),
    !source.isDaily,
    times.size > 1,
    !source.refusal,
    isRegular(stamps),
    isZoned,
    !isEnd,
    !named(NAMES.local),
  ];
  return {
    source,
    stamps,
    isEnd,
    endsByCustom,
    isZoned,
    place,
    merit: merits.reduce((sum, merit) => 2 * sum + Number(merit), 0),
  };
}

/** Three or more columns of numbers under unknown names are, in the order given, the parts of a time. */
function chosenFields(fields: Field[], names: string[]): Field[] {
  const chosen = names.map((name) => findColumn(fields, name, 'timeColumns'));
  const areParts =
    chosen.length >= 3 &&
    chosen.every(({ kind, words }) => kind === 'number' && !NAMES.time.test(words) && !NAMES.dayOfYear.test(words));
  return areParts ? chosen.map((field, place) => ({ ...field, words: TIME_PARTS[place] ?? '' })) : chosen;
}

/** Of all the ways in which the columns tell the time, picks the one that marks the intervals with least doubt. */
export function chooseTimeSource(layout: Layout, options: ReadOptions, report: Report, knownAt?: Field): TimeChoice {
  const { sample } = layout;
  const others = layout.fields.filter((field) => field !== knownAt);
  const chosen = options.timeColumns?.length ? chosenFields(others, options.timeColumns) : undefined;
  const offsets = others.find(
    (field) => NAMES.zone.test(field.words) && parseOffset(String(sample[0]![field.index] ?? '') || '?') !== undefined,
  );
  const dates = dateSources(chosen ?? others, sample, chosen !== undefined).slice(0, MAX_DATE_SOURCES);
  const sources = dates.flatMap((date) => [
    ...(date.isDaily ? daySources(layout, date, chosen ?? others, options) : []),
    date,
  ]);
  const candidates = sources
    .map((source) => withOffsetColumn(source, offsets))
    .map((source, place) => describe(source, sampleStamps(source, sample, options), place));
  const [best, runnerUp] = candidates.toSorted((a, b) => b.merit - a.merit || a.place - b.place);
  if (!best) {
    const names = listNames((chosen ?? others).map((field) => field.name));
    throw userError(
      'INVALID_INPUT',
      `None of the columns ${names} holds dates that can be read. Name the right ones with ${optionName('timeColumns')}.`,
      'timeColumns',
    );
  }
  if (best.source.refusal) throw best.source.refusal;
  if (best.source.warning) report.warn(best.source.warning);
  const instant = (stamp?: Stamp) => (stamp ? stamp.wallMs + (stamp.elapsedMs ?? 0) - (stamp.offsetMs ?? 0) : NaN);
  const lags = (other: typeof best) =>
    other.stamps.map((stamp, row) => instant(stamp) - instant(best.stamps[row])).filter(Number.isFinite);
  const name = ({ source }: typeof best) => quote(source.fields.map((field) => field.name).join(' + '));
  const isSameClock = (other: typeof best) =>
    other.isZoned === best.isZoned && zoneInHeader(other.source.fields) === zoneInHeader(best.source.fields);
  const uneven = candidates.slice(0, best.place).find(({ merit }) => merit === best.merit - MERIT_OF_REGULARITY);
  const rival = runnerUp?.merit === best.merit ? runnerUp : uneven;
  if (rival && isSameClock(rival) && lags(rival).some((lag) => lag !== 0)) {
    report.warn(
      `Both ${name(best)} and ${name(rival)} hold times; ${name(best)} is used. To use the other, set ${optionName('timeColumns')}.`,
    );
  }
  if (best.endsByCustom && best.isEnd && !options.stamp) {
    report.warn(
      `${name(best)} is read as the end of each interval, as AEMO writes it. If it is the start, set ${optionName('stamp', 'start')}.`,
    );
  }
  report.note(`Time from ${name(best)}.`);

  const isOtherEnd = ({ isEnd, source }: typeof best) =>
    best.isEnd ? source.fields.some(({ words }) => NAMES.start.test(words)) : isEnd;
  const partner = candidates.find(
    (other) => isOtherEnd(other) && isSameClock(other) && other.source.fields.length === best.source.fields.length,
  );
  const lengthMs = (own?: Stamp, otherEnd?: Stamp) =>
    partner ? (best.isEnd ? -1 : 1) * (instant(otherEnd) - instant(own)) : (own?.durationMs ?? NaN);
  const durations = best.stamps.map((stamp, row) => lengthMs(stamp, partner?.stamps[row]));
  // A column of values can pass for times, but it does not keep pace with them.
  const keepsPace = (other: typeof best) =>
    lags(other).filter((lag) => Math.abs(lag) <= 2 * DAY_MS).length > sample.length / 2;
  const telling = [best, ...candidates.filter(keepsPace)].flatMap(({ source }) => source.fields);
  const fields = new Set(telling.map(({ index }) => layout.fields[index]!));
  return {
    source: best.source,
    isEnd: best.isEnd,
    durationMs: best.source.stepMs ?? mode(durations.filter((ms) => ms > 0)),
    otherEnd: partner?.source,
    fields,
  };
}
