import { kindNamed, KINDS, type ListField } from '../../dispatch/index.js';
import type { AssetProfile, AssetRevision, AssetWindow, Database, ScenarioVersion } from '../../platform/database.js';
import { columnsOf, fromRow, tableOfList } from './columns.js';
import { assetsFromEntries, type AssetEntry, type Fields } from './entries.js';
import type { Assets } from './schema.js';

interface Revision extends AssetRevision {
  /** The row of its kind's own table. */
  columns: object | null;
  profiles: AssetProfile[] | null;
  windows: AssetWindow[] | null;
  lists: object;
}

export type StoredEntry = AssetEntry & { revisionId: string };
type VersionAssets = Pick<ScenarioVersion, 'assetRevisionIds'>;

/** Nulls are dropped, so that a column added later leaves older assets, and their hashes, as they are. */
function filled(columns: object): Fields {
  return Object.fromEntries(Object.entries(columns).filter(([name, value]) => value !== null && name !== 'revisionId'));
}

function profileFields(row: AssetProfile, windows: AssetWindow[]): Fields {
  const weekly = windows.flatMap(({ field, days, from, to, value }) =>
    field === row.field ? { days, from, to, value } : [],
  );
  if (weekly.length > 0) return { weekly, otherwise: row.constant };
  const { field, constant, series, scale, offset, actualSeries, forecastModel: model, ...inputs } = row;
  const forecast = model === null ? null : filled({ model, ...inputs });
  return filled({ constant, series, scale, offset, actualSeries, forecast });
}

function entryOf({ id, kind, key, name, columns, profiles, windows, lists }: Revision): StoredEntry {
  const fields = filled({
    name,
    ...fromRow(kindNamed(kind), { ...columns }),
    ...Object.fromEntries((profiles ?? []).map((profile) => [profile.field, profileFields(profile, windows ?? [])])),
    ...fromRow(kindNamed(kind), { ...columns, ...lists }),
  });
  return { revisionId: id, kind, key, fields };
}

const rowsOf = (table: string, select: string) => `(SELECT ${select} FROM "${table}" t WHERE "revisionId" = r."id")`;

function itemsOf(list: ListField): string {
  const values = columnsOf(list).map(
    ([name, { type }]) => `'${name}', ${type === 'time' ? `extract(epoch FROM "${name}") * 1000` : `"${name}"`}`,
  );
  return rowsOf(tableOfList(list), `json_agg(json_build_object(${values.join(', ')}) ORDER BY "position")`);
}

const LISTS = KINDS.flatMap((kind) => columnsOf(kind)).flatMap(([name, field]) =>
  field.type === 'list' ? `'${name}', ${itemsOf(field)}` : [],
);

/** One statement, where Prisma's `include` would send one for each table. JSON carries floats to their last bit. */
const READ_REVISIONS = `
  SELECT r."id", r."kind"::text, r."key", r."name",
    CASE r."kind" ${KINDS.map(({ name, typeName }) => `WHEN '${name}' THEN ${rowsOf(typeName, 'to_json(t)')}`).join(' ')}
    END AS "columns",
    ${rowsOf('AssetProfile', 'json_agg(t ORDER BY "field")')} AS "profiles",
    ${rowsOf('AssetWindow', 'json_agg(t ORDER BY "position")')} AS "windows",
    json_build_object(${[...new Set(LISTS)].join(', ')}) AS "lists"
  FROM "AssetRevision" r WHERE r."id" = ANY($1::uuid[])`;

/** The entries of several versions. A revision that is gone is left out. */
export async function readEntries(db: Database, versions: readonly VersionAssets[]): Promise<StoredEntry[][]> {
  const ids = [...new Set(versions.flatMap((version) => version.assetRevisionIds))];
  const revisions = await db.$queryRawUnsafe<Revision[]>(READ_REVISIONS, ids);
  const entries = new Map(revisions.map((revision) => [revision.id, entryOf(revision)]));
  return versions.map((version) => version.assetRevisionIds.flatMap((id) => entries.get(id) ?? []));
}

export async function readAssetsOfVersions(db: Database, versions: readonly VersionAssets[]): Promise<Assets[]> {
  return (await readEntries(db, versions)).map(assetsFromEntries);
}

export async function readAssets(db: Database, version: VersionAssets): Promise<Assets> {
  return (await readAssetsOfVersions(db, [version]))[0]!;
}
