import { UserError, userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import { MINUTE_MS } from '../../core/time.js';
import { fieldOf } from '../../dispatch/index.js';
import type { Database, Portfolio, Series } from '../../platform/database.js';
import { unitMismatch, type Assets, type SeriesProfile } from '../../portfolios/index.js';
import {
  readComplete,
  readExtremes,
  readFinestSteps,
  readResampled,
  requireSeries,
  type Axis,
  type Cutoff,
} from '../../series/index.js';
import { forecastProfiles, forecastUsesOf } from '../forecasts/index.js';
import type { Execution } from '../lifecycle/execution.js';
import { describeUse, scaled, type ProfileUse, type ProfileValues, type Quantile } from './profile-uses.js';
import { sharedStepMinutes, valuesFor, variesWithinPeriods } from './steps.js';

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
  const periodValues = (await readExtremes(db, queries)).map((extremes, index) => ({
    ...extremes,
    mean: read[index]!,
  }));
  const varying = queries.filter((_, index) => variesWithinPeriods(periodValues[index]!));
  const steps = (await readFinestSteps(db, varying)).map((stepMinutes, index) => {
    const { key, offsetMinutes } = varying[index]!.series;
    return [key, sharedStepMinutes(axis, { stepMinutes, startMs: (offsetMinutes ?? 0) * MINUTE_MS })] as const;
  });
  const stepByKey = new Map(steps);
  const positionByKey = new Map(queries.map(({ series }, index) => [series.key, index]));
  return uses.map((use) => {
    const position = positionByKey.get(use.profile.series)!;
    const values = valuesFor(use, periodValues[position]!);
    return {
      ...use,
      values: scaled(use.profile, values),
      source: { seriesId: queries[position]!.series.id, valuesHash: contentHash(values) },
      changesEveryMinutes: stepByKey.get(use.profile.series),
      warnings: [],
    };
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
  { portfolio, axis, assets }: { portfolio: Portfolio; axis: Axis; assets: Assets },
  uses: ProfileUse[],
): Promise<ProfileValues[]> {
  if (uses.length === 0) return [];
  const series = await seriesOf(execution.context.db, portfolio, uses);
  const { startMs, stepMinutes, periods } = axis;
  const byName = new Map(forecastUsesOf(assets).map((use) => [`${use.field} ${use.assetKey}`, use]));
  const requests = uses.map((use) => byName.get(`${use.field} ${use.assetKey}`)!);
  const forecasts = await forecastProfiles(execution, { portfolio, startMs, stepMinutes, periods }, requests);
  return uses.map((use, index) => {
    const { quantiles, issuedAxis, forecastId, modelId, modelNumber, warnings, isNotable, ...periodValues } =
      forecasts[index]!;
    const values = valuesFor(use, periodValues);
    const seriesId = series.get(use.profile.series)!.id;
    return {
      ...use,
      values: scaled(use.profile, values),
      quantiles: scaledQuantiles(use.profile, quantiles),
      source: { seriesId, valuesHash: contentHash(values), forecastId, modelId, modelNumber },
      changesEveryMinutes: variesWithinPeriods(periodValues) ? sharedStepMinutes(axis, issuedAxis) : undefined,
      warnings,
      isNotable,
    };
  });
}
