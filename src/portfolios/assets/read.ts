import type { AssetProfile, AssetRevision, Database, GasUnit, ScenarioVersion } from '../../platform/database.js';
import { assetsFromEntries, type AssetEntry, type Fields } from './entries.js';
import type { Assets } from './schema.js';

interface Revision extends AssetRevision {
  /** The row of its kind's own table. */
  columns: object | null;
  profiles: AssetProfile[] | null;
  outages: [startMs: number, endMs: number][] | null;
}

export type StoredEntry = AssetEntry & { revisionId: string };
type VersionAssets = Pick<ScenarioVersion, 'assetRevisionIds'>;

/** Nulls are dropped, so that a column added later leaves older assets, and their hashes, as they are. */
function filled(columns: object): Fields {
  return Object.fromEntries(Object.entries(columns).filter(([name, value]) => value !== null && name !== 'revisionId'));
}

function gasUnitColumns(row: GasUnit): object {
  const { initiallyOn, hoursInState, startupCost, minUpHours, minDownHours, ...rest } = row;
  const { valvePointAmplitude: amplitude, valvePointFrequency: frequency, ...plain } = rest;
  const commitment = filled({ initiallyOn, hoursInState, startupCost, minUpHours, minDownHours });
  return {
    ...plain,
    commitment: initiallyOn === null ? null : commitment,
    valvePoint: amplitude === null ? null : { amplitude, frequency },
  };
}

function profileFields(row: AssetProfile): Fields {
  const { field, constant, series, scale, offset, actualSeries, forecastModel: model, ...inputs } = row;
  const forecast = model === null ? null : filled({ model, ...inputs });
  return filled({ constant, series, scale, offset, actualSeries, forecast });
}

function entryOf({ id, kind, key, name, columns, profiles, outages }: Revision): StoredEntry {
  const iso = (timeMs: number) => new Date(timeMs).toISOString();
  const fields = filled({
    name,
    ...(columns && kind === 'GAS_UNIT' ? gasUnitColumns(columns as GasUnit) : columns),
    ...Object.fromEntries((profiles ?? []).map((profile) => [profile.field, profileFields(profile)])),
    outages: outages && outages.map(([startMs, endMs]) => ({ start: iso(startMs), end: iso(endMs) })),
  });
  return { revisionId: id, kind, key, fields };
}

/** One statement, where Prisma's `include` would send one for each table. JSON carries floats to their last bit. */
function readRevisions(db: Database, ids: string[]) {
  return db.$queryRaw<Revision[]>`
    SELECT r."id", r."kind"::text, r."key", r."name",
      CASE r."kind"
        WHEN 'GRID_CONNECTION' THEN (SELECT to_json(t) FROM "GridConnection" t WHERE "revisionId" = r."id")
        WHEN 'LOAD' THEN (SELECT to_json(t) FROM "Load" t WHERE "revisionId" = r."id")
        WHEN 'GAS_UNIT' THEN (SELECT to_json(t) FROM "GasUnit" t WHERE "revisionId" = r."id")
        WHEN 'WIND_FARM' THEN (SELECT to_json(t) FROM "WindFarm" t WHERE "revisionId" = r."id")
        WHEN 'PV_PLANT' THEN (SELECT to_json(t) FROM "PvPlant" t WHERE "revisionId" = r."id")
        WHEN 'HVDC_LINK' THEN (SELECT to_json(t) FROM "HvdcLink" t WHERE "revisionId" = r."id")
        WHEN 'STORAGE_UNIT' THEN (SELECT to_json(t) FROM "StorageUnit" t WHERE "revisionId" = r."id")
        WHEN 'INTERRUPTIBLE_LOAD' THEN (SELECT to_json(t) FROM "InterruptibleLoad" t WHERE "revisionId" = r."id")
      END AS "columns",
      (SELECT json_agg(t ORDER BY "field") FROM "AssetProfile" t WHERE "revisionId" = r."id") AS "profiles",
      (SELECT json_agg(ARRAY[extract(epoch FROM "start") * 1000, extract(epoch FROM "end") * 1000] ORDER BY "position")
        FROM "AssetOutage" WHERE "revisionId" = r."id") AS "outages"
    FROM "AssetRevision" r WHERE r."id" = ANY(${ids}::uuid[])`;
}

/** The entries of several versions. A revision that is gone is left out. */
export async function readEntries(db: Database, versions: readonly VersionAssets[]): Promise<StoredEntry[][]> {
  const ids = [...new Set(versions.flatMap((version) => version.assetRevisionIds))];
  const revisions = await readRevisions(db, ids);
  const entries = new Map(revisions.map((revision) => [revision.id, entryOf(revision)]));
  return versions.map((version) => version.assetRevisionIds.flatMap((id) => entries.get(id) ?? []));
}

export async function readAssetsOfVersions(db: Database, versions: readonly VersionAssets[]): Promise<Assets[]> {
  return (await readEntries(db, versions)).map(assetsFromEntries);
}

export async function readAssets(db: Database, version: VersionAssets): Promise<Assets> {
  return (await readAssetsOfVersions(db, [version]))[0]!;
}
