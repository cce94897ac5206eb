import { DateTime } from 'luxon';
import type { Context } from '../access/index.js';
import { userError } from '../core/errors.js';
import { MINUTE_MS } from '../core/time.js';
import { checkMeasuredState, type AssetState } from '../dispatch/index.js';
import type { Database, Portfolio, Series } from '../platform/database.js';
import type { Assets } from '../portfolios/index.js';
import { axisCovering, periodStartMs, readEach } from '../series/index.js';
import { unitConverter } from '../tables/index.js';
import type { Intraday } from './definition.js';

const FIELD = 'intraday.state';
const FULL_CHARGE: Partial<Record<string, number>> = { '%': 100, '': 1, '1': 1, '-': 1, share: 1, 'p.u.': 1, pu: 1 };
const READINGS_NAMED = 20;

interface Meter {
  key: string;
  quantity: 'soc' | 'powerMw';
  seriesKey: string;
  field: string;
  /** Undefined until the series exists. */
  series?: Series;
}

async function findMeters(db: Database, portfolioId: string, { state }: Intraday): Promise<Meter[]> {
  const meters = state.flatMap(({ key, ...named }, index) =>
    (['socSeries', 'powerSeries'] as const).flatMap((name): Meter[] => {
      const [seriesKey, field] = [named[name], `${FIELD}[${index}].${name}`];
      return seriesKey === undefined
        ? []
        : [{ key, seriesKey, field, quantity: name === 'socSeries' ? 'soc' : 'powerMw' }];
    }),
  );
  const stored = await db.series.findMany({
    where: { portfolioId, key: { in: meters.map((each) => each.seriesKey) } },
  });
  return meters.map((meter) => ({ ...meter, series: stored.find(({ key }) => key === meter.seriesKey) }));
}

function converterOf({ quantity, field }: Meter, { key, unit, stepMinutes }: Series): (value: number) => number {
  const full = FULL_CHARGE[unit.toLowerCase()];
  const convert =
    quantity === 'soc'
      ? typeof full === 'number' && ((value: number) => value / full)
      : unitConverter(unit, 'MW', stepMinutes);
  if (convert) return convert;
  const needed = quantity === 'soc' ? '% or, from 0 to 1, with the unit "share"' : 'a unit of power, such as MW';
  throw userError('INVALID_INPUT', `${field}: series "${key}" is in ${unit}; name one in ${needed}.`, field);
}

/** Refuses now what every try would fail on. A series may come later. */
export async function checkMeters(db: Database, portfolioId: string, assets: Assets, intraday: Intraday) {
  const states = intraday.state.map(({ key, socSeries, powerSeries }) => ({
    key,
    ...(socSeries && { soc: 0 }),
    ...(powerSeries && { powerMw: 0 }),
  }));
  checkMeasuredState(assets, states, FIELD);
  for (const meter of await findMeters(db, portfolioId, intraday)) if (meter.series) converterOf(meter, meter.series);
}

/** Of each meter, the newest value whose period has begun by `at`, and ended no longer before it than is allowed. */
async function readMeters(context: Context, portfolioId: string, intraday: Intraday, at: Date) {
  const meters = await findMeters(context.db, portfolioId, intraday);
  const span = { fromMs: at.getTime() - intraday.maxAgeMinutes * MINUTE_MS - 1, toMs: at.getTime() + 1 };
  const queries = meters.flatMap(({ series, ...meter }) =>
    series ? { meter, series, axis: axisCovering(series, span), cutoff: { asOf: context.now() } } : [],
  );
  const found = await readEach(context.db, queries, (stored, { meter, series }) => {
    const period = stored.values.findLastIndex(
      (value, period) => !Number.isNaN(value) && periodStartMs(stored, period) < span.toMs,
    );
    if (period < 0 || periodStartMs(stored, period + 1) <= span.fromMs) return [];
    return [
      { ...meter, value: converterOf(meter, series)(stored.values[period]!), atMs: periodStartMs(stored, period) },
    ];
  });
  const readings = found.flat();
  const silent = meters.filter(({ field }) => !readings.some((reading) => reading.field === field));
  return { readings, silent: [...new Set(silent.map(({ seriesKey }) => seriesKey))] };
}

export async function silentMeters(...query: Parameters<typeof readMeters>): Promise<string[]> {
  return (await readMeters(...query)).silent;
}

/** The state at a time, with a note of the readings behind it. Nothing is guessed or clipped. */
export async function readMeasuredState(context: Context, portfolio: Portfolio, intraday: Intraday, at: Date) {
  const clock = (timeMs: number) => DateTime.fromMillis(timeMs, { zone: portfolio.timeZone }).toFormat('HH:mm');
  const { readings, silent } = await readMeters(context, portfolio.id, intraday, at);
  if (silent.length > 0) {
    const names = silent.map((key) => `"${key}"`).join(', ');
    const message = `No value of series ${names} is at most ${intraday.maxAgeMinutes} minutes old at ${clock(at.getTime())}.`;
    throw userError('MISSING_DATA', message);
  }
  const states = new Map<string, AssetState>();
  const notes = readings.map(({ key, quantity, value, seriesKey, atMs }) => {
    const shown = Number(value.toPrecision(6));
    const reading = `${quantity === 'soc' ? `SOC ${shown}` : `${shown} MW`} (series "${seriesKey}" at ${clock(atMs)})`;
    if (value < 0 || (quantity === 'soc' && value > 1)) {
      throw userError('INVALID_INPUT', `"${key}" cannot have ${reading}. Correct the value, or the series' unit.`);
    }
    states.set(key, { key, ...states.get(key), [quantity]: value });
    return `"${key}" at ${reading}`;
  });
  if (notes.length === 0) return {};
  const others = notes.length > READINGS_NAMED ? `, and ${notes.length - READINGS_NAMED} more` : '';
  return { state: [...states.values()], note: `Starts from ${notes.slice(0, READINGS_NAMED).join(', ')}${others}.` };
}
