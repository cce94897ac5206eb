import { UserError, userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { fieldOf, kindNamed } from '../../dispatch/index.js';
import type { AssetKind, Database, Portfolio, Series } from '../../platform/database.js';
import { assetEntries, profilesOf, unitMismatch, type Assets, type SeriesProfile } from '../../portfolios/index.js';
import { readComplete, readResampled, requireSeries, type Axis, type Cutoff } from '../../series/index.js';
import { forecastProfiles } from '../forecasts/index.js';
import type { Execution } from '../lifecycle/execution.js';

/** A field of an asset that follows a series. */
export interface ProfileUse {
  assetKey: string;
  assetKind: AssetKind;
  field: string;
  profile: SeriesProfile;
}

export interface Quantile {
  level: number;
  values: number[];
}

/** The numbers for such a field, scaled to its unit, and where they came from. */
export interface ProfileValues extends ProfileUse {
  values: number[];
  quantiles?: Quantile[];
  source: { seriesId: string; valuesHash: string; forecastId?: string; modelId?: string; modelNumber?: number };
  warnings: string[];
}

/** For messages: `Load "town" (demandMw)`. */
export function describeUse({ assetKind, assetKey, field }: Omit<ProfileUse, 'profile'>): string {
  return `${kindNamed(assetKind).one} "${assetKey}" (${field})`;
}

export function profileUses(assets: Assets): ProfileUse[] {
  return assetEntries(assets).flatMap(({ kind, key, fields }) =>
    profilesOf(fields).flatMap(([field, profile]) =>
      'series' in profile ? [{ assetKey: key, assetKind: kind, field, profile }] : [],
    ),
  );
}

export function scaled({ scale, offset }: SeriesProfile, values: ArrayLike<number>): number[] {
  return Array.from(values, (value) => scale * value + offset);
}

/** The series of each use, by key. One may have been created after its asset, so its unit is checked here again. */
async function seriesOf(db: Database, portfolio: Portfolio, uses: ProfileUse[]): Promise<Map<string, Series>> {
  const keys = [...new Set(uses.map((use) => use.profile.series))];
  const rows = await db.series.findMany({ where: { portfolioId: portfolio.id, key: { in: keys } } });
  const byKey = new Map(rows.map((series) => [series.key, series]));
  for (const use of uses) {
    const key = use.profile.series;
    const series = byKey.get(key) ?? (await requireSeries(db, portfolio.id, key, describeUse(use)));
    const mismatch = unitMismatch(fieldOf(use.assetKind, use.field), use.profile, series, portfolio.currency);
    if (mismatch) throw userError('INVALID_INPUT', `${describeUse(use)} ${mismatch}.`);
    byKey.set(key, series);
  }
  return byKey;
}

const MAX_GAPS_NAMED = 10;

/** Reads series as they are, as known at the cut-off. Throws MISSING_DATA, naming every series that has a gap. */
export async function readProfiles(
  db: Database,
  { portfolio, axis, cutoff }: { portfolio: Portfolio; axis: Axis; cutoff: Cutoff },
  uses: ProfileUse[],
): Promise<ProfileValues[]> {
  const queries = [...(await seriesOf(db, portfolio, uses)).values()].map((series) => ({ series, axis, cutoff }));
  const read = await readResampled(db, queries);
  const gaps = [];
  for (const query of queries.filter((_, index) => read[index]!.some(Number.isNaN)).slice(0, MAX_GAPS_NAMED)) {
    const use = uses.find(({ profile }) => profile.series === query.series.key)!;
    try {
      await readComplete(db, query, describeUse(use));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      gaps.push(...error.problems);
    }
  }
  if (gaps.length > 0) throw new UserError(gaps);
  const byKey = new Map(
    queries.map(({ series }, index) => {
      const values = Array.from(read[index]!);
      return [series.key, { values, source: { seriesId: series.id, valuesHash: contentHash(values) } }];
    }),
  );
  return uses.map((use) => {
    const { values, source } = byKey.get(use.profile.series)!;
    return { ...use, values: scaled(use.profile, values), source, warnings: [] };
  });
}

function scaledQuantiles(profile: SeriesProfile, quantiles: Quantile[]): Quantile[] {
  // A negative scale turns the low outcomes into the high ones.
  return quantiles
    .map(({ level, values }) => ({ level: profile.scale < 0 ? 1 - level : level, values: scaled(profile, values) }))
    .sort((a, b) => a.level - b.level);
}

/** Forecasts series from what was known at the run's `asOf`, training first where no model fits. */
export async function forecastUses(
  execution: Execution,
  { portfolio, axis }: { portfolio: Portfolio; axis: Axis },
  uses: ProfileUse[],
): Promise<ProfileValues[]> {
  if (uses.length === 0) return [];
  const series = await seriesOf(execution.context.db, portfolio, uses);
  const { startMs, stepMinutes, periods } = axis;
  const requests = uses.map((use) => ({ ...use, kind: fieldOf(use.assetKind, use.field).forecastAs }));
  const forecasts = await forecastProfiles(execution, { portfolio, startMs, stepMinutes, periods }, requests);
  return uses.map((use, index) => {
    const { mean, quantiles, forecastId, modelId, modelNumber, warnings } = forecasts[index]!;
    const seriesId = series.get(use.profile.series)!.id;
    return {
      ...use,
      values: scaled(use.profile, mean),
      quantiles: scaledQuantiles(use.profile, quantiles),
      source: { seriesId, valuesHash: contentHash(mean), forecastId, modelId, modelNumber },
      warnings,
    };
  });
}
