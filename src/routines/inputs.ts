import type { Context } from '../access/index.js';
import type { Database } from '../platform/database.js';
import type { Assets } from '../portfolios/index.js';
import { followsAuction, profileUses } from '../runs/index.js';
import { readResampled, type Axis } from '../series/index.js';

export interface Needs {
  portfolioId: string;
  assets: Assets;
  axis: Axis;
  /** A clearing gives the auction's prices. */
  isCleared?: boolean;
}

/** Of the series that a plan reads over its own periods, those with a gap as of a time. */
export function lackingInputs(db: Database, needs: Needs, asOf: Date): Promise<string[]> {
  const { portfolioId, assets, axis, isCleared } = needs;
  const keys = profileUses(assets)
    .filter(({ profile }) => !(isCleared && followsAuction(assets, profile)))
    // They are mostly published after the event, and a plan does without them.
    .filter(({ field }) => field !== 'imbalanceBuyPrice' && field !== 'imbalanceSellPrice')
    .flatMap(({ profile: { series, forecast } }) =>
      forecast ? [forecast.vendorSeries ?? [], forecast.knownAheadSeries].flat() : series,
    );
  return lackingSeries(db, portfolioId, keys, axis, asOf);
}

export async function lackingSeries(db: Database, portfolioId: string, keys: string[], axis: Axis, asOf: Date) {
  const stored = await db.series.findMany({ where: { portfolioId, key: { in: keys } } });
  const values = await readResampled(
    db,
    stored.map((series) => ({ series, axis, cutoff: { asOf } })),
  );
  const whole = new Set(stored.filter((_, index) => !values[index]!.some(Number.isNaN)).map(({ key }) => key));
  return [...new Set(keys)].filter((key) => !whole.has(key)).sort();
}

/** A run sees what was known as its plan began. Where data came only since, it has to see that too. */
export async function cutoffFor(context: Context, needs: Needs): Promise<Date | undefined> {
  const [start, now] = [new Date(needs.axis.startMs), context.now()];
  if (now <= start) return undefined;
  const lackedThen = await lackingInputs(context.db, needs, start);
  return lackedThen.length > (await lackingInputs(context.db, needs, now)).length ? now : undefined;
}
