import { z } from 'zod';
import { addDays, localDay } from '../../core/days.js';
import { userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import { listAssets, quantitiesOf, type CaseFile, type Schedule } from '../../dispatch/index.js';
import type { Portfolio, Publication } from '../../platform/database.js';
import { enforceLimit, LIMITS } from '../../platform/limits.js';
import { periodStartMs, spanOf, type Span } from '../../series/index.js';
import { axisOfCase } from '../dispatch/parent.js';
import { timeSchema } from '../lifecycle/fields.js';
import { overlap } from '../lifecycle/spans.js';
import { stillInForce } from './in-force.js';

export const MAX_SETPOINT_DAYS = 32;

const querySchema = strictObject({
  from: timeSchema,
  to: timeSchema,
  assets: z.array(keySchema).min(1, 'must name an asset; leave it out for all').max(LIMITS.assets).optional(),
});

export interface AssetSetpoints {
  asset: string;
  quantity: string;
  unit?: string;
  values: number[];
}

export interface SetpointSpan {
  publication: Publication;
  start: Date;
  end: Date;
  stepMinutes: number;
  setpoints: AssetSetpoints[];
}

interface StoredSchedule {
  caseFile: CaseFile;
  schedule: Schedule;
}

/** The API batches and caches these reads. */
interface PlanSource {
  /** Newest first. */
  publicationsOn(day: string): Promise<Publication[]>;
  scheduleOf(runId: string): Promise<StoredSchedule>;
}

function daysOf({ fromMs, toMs }: Span, timeZone: string): string[] {
  if (toMs <= fromMs) throw userError('INVALID_INPUT', 'to: must be after from.', 'to');
  const days = [localDay(fromMs, timeZone)];
  for (const last = localDay(toMs - 1, timeZone); days.at(-1)! < last;) {
    if (days.push(addDays(days.at(-1)!, 1)) <= MAX_SETPOINT_DAYS) continue;
    throw userError('LIMIT_EXCEEDED', `to: the limit is ${MAX_SETPOINT_DAYS} local days; take it in parts.`, 'to');
  }
  return days;
}

/** The periods of a plan that overlap the span asked for and begin before the next plan takes over. */
function partInForce({ caseFile, schedule }: StoredSchedule, asked: Span, untilMs: number, keys?: Set<string>) {
  const axis = axisOfCase(caseFile);
  const periodAt = (timeMs: number) => (timeMs - axis.startMs) / (axis.stepMinutes * MINUTE_MS);
  const held = { fromMs: axis.startMs, toMs: Math.min(untilMs, spanOf(axis).toMs) };
  if (!overlap(held, asked)) return undefined;
  const first = Math.max(0, Math.floor(periodAt(asked.fromMs)));
  const end = Math.ceil(periodAt(Math.min(held.toMs, asked.toMs)));
  const setpoints = listAssets(caseFile)
    .filter(({ key }) => keys?.has(key) ?? true)
    .flatMap(({ key, kind }) => [
      ...quantitiesOf(kind).flatMap(([quantity, { from, unit }]) => {
        if (from !== 'decision') return [];
        const values = (schedule[key] as Record<string, (number | boolean)[]>)[quantity]!;
        return { asset: key, quantity, unit, values: values.slice(first, end).map(Number) };
      }),
      ...Object.entries(schedule[key]?.reserveMw ?? {}).map(([product, values]) => ({
        asset: key,
        quantity: `reserveMw.${product}`,
        unit: 'MW',
        values: values.slice(first, end),
      })),
    ]);
  const [startMs, endMs] = [periodStartMs(axis, first), Math.min(held.toMs, periodStartMs(axis, end))];
  return { start: new Date(startMs), end: new Date(endMs), stepMinutes: axis.stepMinutes, setpoints };
}

/** A mistyped key must not pass for an asset that has nothing to do. */
function checkAssets(keys: readonly string[], plans: readonly StoredSchedule[]): void {
  const known = new Set(plans.flatMap(({ caseFile }) => listAssets(caseFile).map(({ key }) => key)));
  const unknown = keys.findIndex((key) => !known.has(key));
  if (unknown < 0 || plans.length === 0) return;
  const field = `assets[${unknown}]`;
  throw userError('NOT_FOUND', `${field}: no plan in force on these days has an asset "${keys[unknown]}".`, field);
}

/** In order of time. Where no plan is in force there is a gap. */
export async function readSetpoints(source: PlanSource, { timeZone }: Portfolio, query: unknown) {
  const { from, to, assets } = parseInput(querySchema, query);
  const asked = { fromMs: from.getTime(), toMs: to.getTime() };
  const ofDays = await Promise.all(daysOf(asked, timeZone).map((day) => source.publicationsOn(day)));
  const inForce = ofDays.flatMap((ofDay) => stillInForce(ofDay));
  const plans = await Promise.all(inForce.map(({ runId }) => source.scheduleOf(runId)));
  checkAssets(assets ?? [], plans);
  const keys = assets && new Set(assets);
  const spans = inForce.flatMap((publication, position): SetpointSpan[] => {
    const untilMs = inForce[position + 1]?.startsAt?.getTime() ?? Infinity;
    const part = partInForce(plans[position]!, asked, untilMs, keys);
    return part ? [{ publication, ...part }] : [];
  });
  const points = spans.flatMap(({ setpoints }) => setpoints).reduce((count, { values }) => count + values.length, 0);
  enforceLimit('pointsPerRead', points, 'to');
  return spans;
}
