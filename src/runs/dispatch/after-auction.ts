// A run that stands on a clearing: it keeps to that position, and its energy is paid at those prices.
import { userError } from '../../core/errors.js';
import { MINUTE_MS } from '../../core/time.js';
import { GRID_KEY } from '../../dispatch/index.js';
import { isId, type Clearing, type Database, type Run } from '../../platform/database.js';
import { assetEntries, profilesOf, type Assets } from '../../portfolios/index.js';
import { edgesOf, resample, spanOf, type Axis } from '../../series/index.js';
import { auctionPriceOf, followsAuction } from './auction-price.js';
import type { ProfileUse } from './profile-uses.js';

/** What a clearing keeps as its `outcome`, on the periods of its bid. */
export interface ClearingOutcome extends Axis {
  prices: number[];
  positionMw: number[];
}

/** What a run keeps of its clearing, so that it stands alone. */
export type PinnedClearing = Pick<Clearing, 'id' | 'number' | 'day'> & ClearingOutcome;

export function outcomeOf({ outcome }: Pick<Clearing, 'outcome'>): ClearingOutcome {
  return JSON.parse(outcome) as ClearingOutcome;
}

export function describeClearing({ number, day }: Pick<Clearing, 'number' | 'day'>): string {
  return `clearing ${number} of ${day}`;
}

export function currentClearing(db: Database, portfolioId: string, day: string): Promise<Clearing | null> {
  return db.clearing.findFirst({ where: { portfolioId, day }, orderBy: { number: 'desc' } });
}

export async function findClearing(db: Database, portfolioId: string, id: string) {
  const clearing = isId(id) && (await db.clearing.findFirst({ where: { id, portfolioId }, include: { bidRun: true } }));
  if (clearing) return clearing;
  throw userError('NOT_FOUND', `clearingId: this portfolio has no clearing with the id "${id}".`, 'clearingId');
}

export async function pinClearing(db: Database, clearing: Clearing): Promise<PinnedClearing> {
  const { id, number, day, portfolioId } = clearing;
  const current = (await currentClearing(db, portfolioId, day))!;
  if (current.id === id) return { id, number, day, ...outcomeOf(clearing) };
  const message = `clearingId: ${describeClearing(clearing)} has been corrected; plan on clearing ${current.number}, ${current.id}.`;
  throw userError('INVALID_STATE', message, 'clearingId');
}

/** A mean over several of the auction's periods would misstate both what was traded and what it cost. */
export function checkWithinClearing(clearing: PinnedClearing, horizon: Axis): void {
  const [cleared, planned] = [spanOf(clearing), spanOf(horizon)];
  if (planned.fromMs < cleared.fromMs || planned.toMs > cleared.toMs) {
    throw userError(
      'INVALID_INPUT',
      `day: the run reaches outside ${describeClearing(clearing)}; plan that day.`,
      'day',
    );
  }
  const startMinutes = (planned.fromMs - cleared.fromMs) / MINUTE_MS;
  if (clearing.stepMinutes % horizon.stepMinutes === 0 && startMinutes % horizon.stepMinutes === 0) return;
  const message = `stepMinutes: the auction cleared in periods of ${clearing.stepMinutes} minutes; plan in those, or in equal parts of them.`;
  throw userError('INVALID_INPUT', message, 'stepMinutes');
}

export function clearedOn(axis: Axis, clearing: ClearingOutcome, list: 'prices' | 'positionMw'): number[] {
  return [...resample({ ...clearing, values: clearing[list] }, edgesOf(axis)).values];
}

interface Source {
  assets: Assets;
  axis: Axis;
  clearing?: ClearingOutcome;
}

/** The numbers of the fields that follow from the clearing prices, each by its name and its asset's key. */
export function clearedFields({ assets, axis, clearing }: Source): Map<string, number[]> {
  if (!clearing) return new Map();
  const prices = clearedOn(axis, clearing, 'prices');
  const sell = auctionPriceOf(assets);
  const followers = assetEntries(assets).flatMap(({ key, fields }) =>
    profilesOf(fields).flatMap(([field, profile]) => {
      if (!sell || !followsAuction(assets, profile)) return [];
      const values = prices.map((price) => (profile.scale / sell.scale) * (price - sell.offset) + profile.offset);
      return [[`${field} ${key}`, values] as const];
    }),
  );
  return new Map([...followers, [`sellPrice ${GRID_KEY}`, prices]]);
}

/** The uses that are still to be read from their series. */
export function withoutCleared(source: Source, uses: ProfileUse[]): ProfileUse[] {
  const cleared = clearedFields(source);
  return uses.filter(({ field, assetKey }) => !cleared.has(`${field} ${assetKey}`));
}

/** Says so where a plan does not stand on the current clearing of its day. */
export async function describeDeparture(db: Database, run: Run, pinned: PinnedClearing | undefined) {
  const current = await currentClearing(db, run.portfolioId, run.day!);
  if (!current || current.id === pinned?.id) return undefined;
  const finding = pinned
    ? `stands on ${describeClearing(pinned)}, which has been corrected`
    : `does not stand on the position that cleared for ${run.day}`;
  return `${finding}; dispatch the day on clearing ${current.number}, ${current.id}`;
}
