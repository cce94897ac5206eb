import { isDeepStrictEqual } from 'node:util';
import { ASSET_LISTS, GRID_KEY, type AssetList } from '../../dispatch/index.js';
import type { AssetKind } from '../../platform/database.js';
import type { Assets } from './schema.js';

export type Fields = Record<string, unknown>;

/** An asset of any kind, for the work that is the same for all: storing, comparing, merging. */
export interface AssetEntry {
  kind: AssetKind;
  key: string;
  fields: Fields;
}

export const KIND_OF_LIST = {
  loads: 'LOAD',
  gasUnits: 'GAS_UNIT',
  windFarms: 'WIND_FARM',
  pvPlants: 'PV_PLANT',
  hvdcLinks: 'HVDC_LINK',
  storageUnits: 'STORAGE_UNIT',
  interruptibleLoads: 'INTERRUPTIBLE_LOAD',
} as const satisfies Record<AssetList, AssetKind>;

export const NO_ASSETS = assetsFromEntries([]);

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || isDeepStrictEqual(a, b);
}

export function assetEntries(assets: Assets): AssetEntry[] {
  const listed = ASSET_LISTS.flatMap((list) =>
    assets[list].map(({ key, ...fields }): AssetEntry => ({ kind: KIND_OF_LIST[list], key, fields })),
  );
  return assets.grid ? [{ kind: 'GRID_CONNECTION', key: GRID_KEY, fields: assets.grid }, ...listed] : listed;
}

export function entriesByKey(assets: Assets): Map<string, AssetEntry> {
  return new Map(assetEntries(assets).map((entry) => [entry.key, entry]));
}

/** Does not validate: the entries come from checked assets, or the result is checked next. */
export function assetsFromEntries(entries: readonly AssetEntry[]): Assets {
  const grid = entries.find((entry) => entry.kind === 'GRID_CONNECTION');
  const lists = ASSET_LISTS.map((list) => [
    list,
    entries.filter((entry) => entry.kind === KIND_OF_LIST[list]).map(({ key, fields }) => ({ key, ...fields })),
  ]);
  return { ...(grid && { grid: grid.fields }), ...Object.fromEntries(lists) } as Assets;
}
