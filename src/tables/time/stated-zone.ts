import { MINUTE_MS } from '../../core/time.js';
import { foldName } from '../parts/find-column.js';
import type { Field } from '../layout/layout.js';
import { statedFacts } from '../layout/metadata.js';
import { formatOffset, isZone } from '../parts/zone.js';

/** A pair of abbreviations names a zone with its clock changes; one alone may or may not. */
const ZONE_PAIRS = [
  [/\b(cet\W{1,3}cest|mez\W{1,3}mesz)\b/i, 'Europe/Brussels'],
  [/\beet\W{1,3}eest\b/i, 'Europe/Helsinki'],
  [/\bwet\W{1,3}west\b/i, 'Europe/Lisbon'],
  [/\b(gmt|utc)\W{1,3}bst\b/i, 'Europe/London'],
  [/北京时间/, 'Asia/Shanghai'],
] as const;

export function zoneInText(written: string): string | undefined {
  const text = written.normalize('NFKC').replace('−', '-');
  const pair = ZONE_PAIRS.find(([pattern]) => pattern.test(text));
  const offset = /(?:UTC|GMT) ?([+-]) ?(\d\d?(?::?\d\d)?)(?![\d.,])/i.exec(text);
  const named = /\b[A-Z][a-z]+\/[A-Z][\w/+-]+/.exec(text)?.[0];
  return [named, pair?.[1], offset && `UTC${offset[1]}${offset[2]}`].find((zone) => zone && isZone(zone)) ?? undefined;
}

/** The zone in a time column's name, as in `HourUTC` or `Time (CET/CEST)`. */
export function zoneInHeader(fields: Field[]): string | undefined {
  const isUtc = fields.some(
    (field) =>
      /(^| )(utc|gmt)( |$)|[a-z](utc|gmt)$/.test(field.words) && !/(utc|gmt) ?([+−-] ?\d|offset)/i.test(field.name),
  );
  return zoneInText(fields.map((field) => field.name).join(' ')) ?? (isUtc ? 'UTC' : undefined);
}

/** The zone that a line above the header gives to this very column, as in `local_time in Europe/London`. */
export function zoneInLegend(preamble: string[][], { name }: Field): string | undefined {
  const lines = preamble.map((cells) => cells.join(',').slice(0, 1000)).join('\n');
  const zones = [...lines.matchAll(/\b(\w+) in ([\w/+:-]*\w)(?= *(?:[,;.]|$))/gm)].filter(
    ([, subject]) => foldName(subject!) === foldName(name),
  );
  return zones.map(([, , zone]) => (/^(utc|gmt)$/i.test(zone!) ? 'UTC' : zoneInText(zone!))).find(Boolean);
}

function fixedZone(offsetMinutes: number): string | undefined {
  const zone = Number.isInteger(offsetMinutes) ? `UTC${formatOffset(offsetMinutes * MINUTE_MS)}` : '';
  return isZone(zone) ? zone : undefined;
}

/** The offset that was applied to every row. It outranks a zone's name beside it, which only says where it came from. */
export function offsetInPreamble(preamble: string[][]): string | undefined {
  const seconds = statedFacts(preamble, /^utc offset seconds$/).find((text) => /^[+-]?\d+$/.test(text));
  return seconds ? fixedZone(Number(seconds) / 60) : undefined;
}

/** A zone among the lines above the header, as a name or as hours from UTC. */
export function zoneInPreamble(preamble: string[][]): string | undefined {
  for (const fact of statedFacts(preamble, /^(time ?zone|tz|zeitzone|fuseau horaire|时区)$/)) {
    if (/^[+-]?\d\d?(\.\d+)?$/.test(fact)) return fixedZone(Number(fact) * 60);
    const zone = /^(utc|gmt)$/i.test(fact) ? 'UTC' : zoneInText(fact);
    if (zone) return zone;
  }
  const saysUtc = /\b(times?|dates|timestamps?)\b[^,;]{0,60}\bin (UTC|GMT)\b(?! ?[+-] ?\d)/i;
  return preamble.some((cells) => saysUtc.test(cells.join(',').slice(0, 1000))) ? 'UTC' : undefined;
}
