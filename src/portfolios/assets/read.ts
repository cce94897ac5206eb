import type { AssetProfile, Database, GasUnit, Prisma, ScenarioVersion } from '../../platform/database.js';
import { assetsFromEntries, type AssetEntry, type Fields } from './entries.js';
import type { Assets } from './schema.js';

const WHOLE_REVISION = {
  gridConnection: true,
  load: true,
  gasUnit: true,
  windFarm: true,
  pvPlant: true,
  hvdcLink: true,
  storageUnit: true,
  interruptibleLoad: true,
  profiles: { orderBy: { field: 'asc' } },
  outages: { orderBy: { position: 'asc' } },
} as const;

type Revision = Prisma.AssetRevisionGetPayload<{ include: typeof WHOLE_REVISION }>;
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

function entryOf(revision: Revision): StoredEntry {
  const { id, kind, key, name, profiles, outages, gasUnit, ...otherKinds } = revision;
  const columns = gasUnit ? gasUnitColumns(gasUnit) : Object.values(otherKinds).find((row) => row !== null);
  const spans = outages.map(({ start, end }) => ({ start: start.toISOString(), end: end.toISOString() }));
  const fields = filled({
    name,
    ...columns,
    ...Object.fromEntries(profiles.map((profile) => [profile.field, profileFields(profile)])),
    outages: spans.length > 0 ? spans : null,
  });
  return { revisionId: id, kind, key, fields };
}

/** The entries of several versions, in a fixed number of statements. A revision that is gone is left out. */
export async function readEntries(db: Database, versions: readonly VersionAssets[]): Promise<StoredEntry[][]> {
  const ids = [...new Set(versions.flatMap((version) => version.assetRevisionIds))];
  const revisions = await db.assetRevision.findMany({ where: { id: { in: ids } }, include: WHOLE_REVISION });
  const entries = new Map(revisions.map((revision) => [revision.id, entryOf(revision)]));
  return versions.map((version) => version.assetRevisionIds.flatMap((id) => entries.get(id) ?? []));
}

export async function readAssetsOfVersions(db: Database, versions: readonly VersionAssets[]): Promise<Assets[]> {
  return (await readEntries(db, versions)).map(assetsFromEntries);
}

export async function readAssets(db: Database, version: VersionAssets): Promise<Assets> {
  return (await readAssetsOfVersions(db, [version]))[0]!;
}
