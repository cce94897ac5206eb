import { randomUUID } from 'node:crypto';
import { contentHash } from '../../core/hash.js';
import { kindNamed } from '../../dispatch/index.js';
import type { Database } from '../../platform/database.js';
import { columnsOf, tableOfList, toRow } from './columns.js';
import { assetEntries, type AssetEntry, type Fields } from './entries.js';
import type { Profile } from './profile.js';
import type { StoredEntry } from './read.js';
import type { Assets } from './schema.js';

function profileColumns(profile: Profile): object {
  if ('constant' in profile) return profile;
  if ('weekly' in profile) return { constant: profile.otherwise };
  const { forecast, ...source } = profile;
  const { model: forecastModel, ...inputs } = forecast ?? {};
  return { ...source, forecastModel, ...inputs };
}

/** The rows that hold a revision, each with the name of its table. Those that others refer to come first. */
function rowsOf({ revisionId, kind, key, fields }: StoredEntry): [table: string, row: object][] {
  const declared = kindNamed(kind);
  const values = toRow(declared, fields);
  const own: Fields = { revisionId };
  const parts = columnsOf(declared).flatMap(([name, field]): [string, object][] => {
    const value = values[name];
    if (value === undefined) return [];
    if (field.type === 'profile') {
      const [profile, owner] = [value as Profile, { revisionId, field: name }];
      const windows = 'weekly' in profile ? profile.weekly : [];
      return [
        ['AssetProfile', { ...owner, ...profileColumns(profile) }],
        ...windows.map((window, position): [string, object] => ['AssetWindow', { ...owner, position, ...window }]),
      ];
    }
    if (field.type === 'list') {
      return (value as Fields[]).map((item, position) => [tableOfList(field), { revisionId, position, ...item }]);
    }
    own[name] = value;
    return [];
  });
  return [['AssetRevision', { id: revisionId, kind, key, name: fields.name }], [declared.typeName, own], ...parts];
}

type Tables = Record<string, { createMany(rows: { data: object[] }): Promise<unknown> }>;

async function insertRevisions(db: Database, entries: StoredEntry[]): Promise<void> {
  const rows = entries.flatMap(rowsOf);
  for (const table of new Set(rows.map(([table]) => table))) {
    const data = rows.flatMap(([other, row]) => (other === table ? [row] : []));
    await (db as unknown as Tables)[table[0]!.toLowerCase() + table.slice(1)]!.createMany({ data });
  }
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
  await insertRevisions(db, added);
  return entries;
}
