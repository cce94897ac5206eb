import { UserError, type Problem } from '../core/errors.js';
import { fieldOf } from '../dispatch/index.js';
import type { Database, Portfolio } from '../platform/database.js';
import type { AssetEntry } from './assets/entries.js';
import { profilesOf, seriesKeysOf } from './assets/profile.js';
import { unitMismatch } from './assets/units.js';

/** Checks what profiles name in the store. A series may come later, so one that is missing is no error yet. */
export async function checkReferences(db: Database, portfolio: Portfolio, entries: AssetEntry[]): Promise<void> {
  const uses = entries.flatMap(({ kind, key, fields }) =>
    profilesOf(fields).flatMap(([field, profile]) => ('series' in profile ? [{ kind, key, field, profile }] : [])),
  );
  if (uses.length === 0) return;
  const portfolioId = portfolio.id;
  const pinnedIds = uses.flatMap(({ profile }) => profile.forecast?.pinnedModelId ?? []);
  const models = await db.forecastModel.findMany({
    where: { portfolioId, id: { in: pinnedIds } },
    select: { id: true },
  });
  const seriesByKey = new Map((await db.series.findMany({ where: { portfolioId } })).map((row) => [row.key, row]));

  const problems = uses.flatMap(({ kind, key, field, profile }): Problem[] => {
    const { pinnedModelId, vendorSeries } = profile.forecast ?? {};
    const faults = [profile.series, profile.actualSeries, vendorSeries].map((seriesKey) => {
      const series = seriesKey === undefined ? undefined : seriesByKey.get(seriesKey);
      return series && unitMismatch(fieldOf(kind, field), profile, series, portfolio.currency);
    });
    if (pinnedModelId && !models.some((model) => model.id === pinnedModelId)) {
      faults.push(`pins the model ${pinnedModelId}, which this portfolio does not have; choose one of its models`);
    }
    return faults.flatMap((fault) =>
      fault ? { code: 'INVALID_INPUT', field: 'assets', message: `${field} of "${key}" ${fault}.` } : [],
    );
  });
  if (problems.length > 0) throw new UserError(problems);
}

/** The keys of the series that these assets name and that are not among the stored ones. */
export function missingSeriesKeys(entries: readonly AssetEntry[], stored: readonly { key: string }[]): string[] {
  const profiles = entries.flatMap((entry) => profilesOf(entry.fields));
  const missing = new Set(profiles.flatMap(([, profile]) => seriesKeysOf(profile)));
  for (const { key } of stored) missing.delete(key);
  return [...missing];
}
