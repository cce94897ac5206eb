import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import { ASSET_LISTS, GRID_KEY, kindNamed, type AssetList } from '../../dispatch/index.js';
import { enforceLimit } from '../../platform/limits.js';
import { fromRow, toRow } from './columns.js';
import { assetEntries, assetsFromEntries, entriesByKey, isFields } from './entries.js';
import { isProfile } from './profile.js';
import { assetsSchema, type Assets } from './schema.js';

const patchList = z.array(z.looseObject({ key: keySchema })).optional();

export const assetChangesShape = {
  assets: strictObject({
    grid: z.looseObject({}).optional(),
    ...(Object.fromEntries(ASSET_LISTS.map((list) => [list, patchList])) as Record<AssetList, typeof patchList>),
  }).optional(),
  removeAssets: z.array(keySchema).optional(),
};

/** Assets to add or change, by key, and keys to remove. A field left out keeps its value; null clears it. */
export type AssetChanges = z.output<z.ZodObject<typeof assetChangesShape>>;

const changedAssetsSchema = z.object({ assets: assetsSchema });
const keyOrder = new Intl.Collator('en', { numeric: true });

/** JSON merge patch (RFC 7396), except that a profile which names its source starts afresh: an old scale would not fit. */
function patched(old: unknown, patch: unknown): unknown {
  if (patch instanceof Date) return patch.toISOString();
  if (Array.isArray(patch)) return patch.map((item) => patched(undefined, item));
  if (!isFields(patch)) return patch;
  const fields = new Map(isFields(old) && !isProfile(patch) ? Object.entries(old) : []);
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) fields.delete(name);
    else if (value !== undefined) fields.set(name, patched(fields.get(name), value));
  }
  return Object.fromEntries(fields);
}

/** Checks assets and brings them into the one form that is stored: defaults filled in, sorted by key, times in UTC. */
export function checkAssets(assets: unknown): Assets {
  const entries = assetEntries(parseInput(changedAssetsSchema, { assets }).assets);
  enforceLimit('assets', entries.length, 'assets');
  for (const entry of entries) {
    const [kind, { name }] = [kindNamed(entry.kind), entry.fields];
    entry.fields = { ...(name !== undefined && { name }), ...fromRow(kind, toRow(kind, entry.fields)) };
  }
  return assetsFromEntries(entries.sort((a, b) => keyOrder.compare(a.key, b.key)));
}

export function applyAssetChanges(assets: Assets, changes: AssetChanges): Assets {
  const existing = entriesByKey(assets);
  const kept = new Map(existing);
  changes.removeAssets?.forEach((key, index) => {
    kept.delete(key);
    if (existing.has(key)) return;
    const hint = existing.size > 0 ? ` Did you mean "${closest(key, [...existing.keys()])}"?` : '';
    throw userError('NOT_FOUND', `There is no asset "${key}" to remove.${hint}`, `removeAssets[${index}]`);
  });
  const lists = ASSET_LISTS.map((list) => {
    const ofList = [...kept.values()].filter((entry) => kindNamed(entry.kind).slot === list);
    const untouched = new Map(ofList.map(({ key, fields }) => [key, { key, ...fields }]));
    const patches = changes.assets?.[list] ?? [];
    const changed = patches.map((patch) => patched(untouched.get(patch.key), patch));
    for (const { key } of patches) untouched.delete(key);
    // Changed assets come first, so that the path in an error is the path in the caller's input.
    return [list, [...changed, ...untouched.values()]];
  });
  const oldGrid = kept.get(GRID_KEY)?.fields;
  const grid = changes.assets?.grid ? patched(oldGrid, changes.assets.grid) : oldGrid;
  return checkAssets({ grid, ...Object.fromEntries(lists) });
}
