import { isDeepStrictEqual } from 'node:util';
import { kindNamed, listAssets, slotAssets } from '../../dispatch/index.js';
import type { AssetKind } from '../../platform/database.js';
import type { Assets } from './schema.js';

export type Fields = Record<string, unknown>;

/** An asset of any kind, for the work that is the same for all: storing, comparing, merging. */
export interface AssetEntry {
  kind: AssetKind;
  key: string;
  fields: Fields;
}

export const NO_ASSETS = assetsFromEntries([]);

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || isDeepStrictEqual(a, b);
}

export function assetEntries(assets: Assets): AssetEntry[] {
  return listAssets(assets).map(({ kind, key, values: { key: _, ...fields } }) => ({ kind: kind.name, key, fields }));
}

export function entriesByKey(assets: Assets): Map<string, AssetEntry> {
  return new Map(assetEntries(assets).map((entry) => [entry.key, entry]));
}

/** Does not validate: the entries come from checked assets, or the result is checked next. */
export function assetsFromEntries(entries: readonly AssetEntry[]): Assets {
  return slotAssets(entries.map(({ kind, key, fields }) => ({ kind: kindNamed(kind), key, values: fields }))) as Assets;
}
