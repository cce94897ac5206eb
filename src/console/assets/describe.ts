import { exact, NO_VALUE } from '../text/numbers.js';
import { formatExactTime } from '../text/times.js';
import { CLEANING_RULES, MODELS } from '../text/words.js';
import type { Profile } from './fragments.js';
import { WEEKDAYS } from './weekly-input.js';

export function describeScaling(source: string, scale?: number | null, offset?: number | null): string {
  const scaled = scale == null || scale === 1 ? source : `${exact(scale)} × ${source}`;
  return offset ? `${scaled} ${offset < 0 ? '−' : '+'} ${exact(Math.abs(offset))}` : scaled;
}

const yesOrNo = (flag?: boolean | null) => flag != null && (flag ? 'yes' : 'no');

function describeWindow({ days, from, to, value }: NonNullable<Profile['weekly']>[number]): string {
  return `${exact(value)} from ${from} to ${to}${days.length < 7 ? ` on ${days.map((day) => WEEKDAYS[day]).join(', ')}` : ''}`;
}

function describeProfile({
  weekly,
  otherwise,
  constant,
  series,
  scale,
  offset,
  actualSeries,
  forecast,
}: Partial<Profile>): string {
  if (weekly) return `${weekly.map(describeWindow).join('; ')}; otherwise ${exact(otherwise)}`;
  if (series == null) return exact(constant);
  const notes = Object.entries({
    model: forecast && MODELS[forecast.model],
    vendor: forecast?.vendorSeries,
    'known ahead': forecast?.knownAheadSeries?.join(', '),
    past: forecast?.pastSeries?.join(', '),
    curtailed: forecast?.curtailedSeries,
    'in service': forecast?.capacitySeries,
    'vendor allows for it': yesOrNo(forecast?.vendorIsDerated),
    'linear expert': yesOrNo(forecast?.linearExpert),
    'own model': yesOrNo(forecast?.ownModel),
    'not cleaned of': forecast?.cleaningOff?.map((rule) => CLEANING_RULES[rule]).join(', '),
    pinned: forecast?.pinnedModelId,
    actuals: actualSeries,
  }).flatMap(([label, text]) => (text ? [`${label}: ${text}`] : []));
  return (
    describeScaling(forecast ? `forecast of ${series}` : series, scale, offset) +
    (notes.length > 0 ? ` (${notes.join('; ')})` : '')
  );
}

/** Any value of an asset or of a run's settings, in words. */
export function describe(value: unknown, zone: string): string {
  if (typeof value === 'number') return exact(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value) ? formatExactTime(value, zone) : value;
  if (typeof value !== 'object' || value === null) return NO_VALUE;
  if (Array.isArray(value)) return value.map((item) => describe(item, zone)).join('; ') || NO_VALUE;
  if ('days' in value && 'value' in value) return describeWindow(value as NonNullable<Profile['weekly']>[number]);
  if ('constant' in value || 'weekly' in value || 'series' in value) return describeProfile(value as Partial<Profile>);
  if ('start' in value && 'end' in value) return `${describe(value.start, zone)} to ${describe(value.end, zone)}`;
  if ('afterHoursOff' in value && 'cost' in value)
    return `${describe(value.cost, zone)} after ${describe(value.afterHoursOff, zone)} h off`;
  const parts = Object.entries(value).filter(([name, part]) => part != null && name !== '__typename');
  if ('mw' in value)
    return `${describe(parts.find(([name]) => name !== 'mw')?.[1], zone)} at ${describe(value.mw, zone)} MW`;
  return parts.map(([name, part]) => `${name} ${describe(part, zone)}`).join(', ') || NO_VALUE;
}
