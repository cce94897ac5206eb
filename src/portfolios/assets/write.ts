import { randomUUID } from 'node:crypto';
import { contentHash } from '../../core/hash.js';
import type { AssetKind, Database } from '../../platform/database.js';
import { assetEntries, type AssetEntry, type Fields } from './entries.js';
import { isProfile, profilesOf } from './profile.js';
import type { StoredEntry } from './read.js';
import type { Assets } from './schema.js';

const TABLE_OF_KIND = {
  GRID_CONNECTION: 'gridConnection',
  LOAD: 'load',
  GAS_UNIT: 'gasUnit',
  WIND_FARM: 'windFarm',
  PV_PLANT: 'pvPlant',
  HVDC_LINK: 'hvdcLink',
  STORAGE_UNIT: 'storageUnit',
  INTERRUPTIBLE_LOAD: 'interruptibleLoad',
} as const satisfies Record<AssetKind, keyof Database>;

/** The fields that are not plain columns of the kind's own table. */
type NestedFields = Partial<Pick<Assets['gasUnits'][number], 'name' | 'outages' | 'commitment' | 'valvePoint'>>;

function kindRow({ revisionId, fields }: StoredEntry): Fields {
  const { name, outages, commitment, valvePoint, ...rest } = fields as NestedFields;
  return {
    revisionId,
    ...Object.fromEntries(Object.entries(rest).filter(([, value]) => !isProfile(value))),
    ...commitment,
    ...(valvePoint && { valvePointAmplitude: valvePoint.amplitude, valvePointFrequency: valvePoint.frequency }),
  };
}

function profileRows({ revisionId, fields }: StoredEntry) {
  return profilesOf(fields).map(([field, profile]) => {
    if ('constant' in profile) return { revisionId, field, ...profile };
    const { forecast, ...source } = profile;
    const { model: forecastModel, ...inputs } = forecast ?? {};
    return { revisionId, field, ...source, forecastModel, ...inputs };
  });
}

function outageRows({ revisionId, fields }: StoredEntry) {
  return ((fields as NestedFields).outages ?? []).map((outage, position) => ({ revisionId, position, ...outage }));
}

async function insertRevisions(db: Database, entries: StoredEntry[]): Promise<void> {
  await db.assetRevision.createMany({
    data: entries.map(({ revisionId: id, kind, key, fields }) => ({
      id,
      kind,
      key,
      name: (fields as NestedFields).name,
    })),
  });
  for (const kind of new Set(entries.map((entry) => entry.kind))) {
    const table: { createMany(rows: { data: never[] }): Promise<unknown> } = db[TABLE_OF_KIND[kind]];
    await table.createMany({ data: entries.filter((entry) => entry.kind === kind).map(kindRow) as never[] });
  }
  await db.assetProfile.createMany({ data: entries.flatMap(profileRows) });
  await db.assetOutage.createMany({ data: entries.flatMap(outageRows) });
}

/** Stores the assets that none of the `reusable` revisions holds already, and returns all with their revisions. */
export async function writeAssets(db: Database, assets: Assets, reusable: StoredEntry[]): Promise<StoredEntry[]> {
  const identity = ({ kind, key, fields }: AssetEntry) => contentHash({ kind, key, fields });
  const stored = new Map(reusable.map((entry) => [identity(entry), entry]));
  const added: StoredEntry[] = [];
  const entries = assetEntries(assets).map((entry) => {
    const existing = stored.get(identity(entry));
    if (existing) return existing;
    added.push({ ...entry, revisionId: randomUUID() });
    return added.at(-1)!;
  });
  if (added.length > 0) await insertRevisions(db, added);
  return entries;
}
