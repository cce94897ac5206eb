import { closest } from 'fastest-levenshtein';
import type { z } from 'zod';
import { reject } from './fields.js';
import { GRID_KEY } from './grid.js';

export const ASSET_LISTS = [
  'loads',
  'gasUnits',
  'windFarms',
  'pvPlants',
  'hvdcLinks',
  'storageUnits',
  'interruptibleLoads',
] as const;
export type AssetList = (typeof ASSET_LISTS)[number];

export type KeyedAssets = Partial<Record<AssetList, readonly { key: string; hvdcLink?: string }[]>>;

export function countAssets(assets: KeyedAssets): number {
  return ASSET_LISTS.reduce((count, list) => count + (assets[list]?.length ?? 0), 0);
}

export function didYouMean(key: string, known: readonly string[]): string {
  return known.length > 0 ? `; did you mean "${closest(key, known)}"?` : '';
}

/** The rules between assets, as a zod refinement: keys are unique, `grid` is reserved and every named link exists. */
export function checkAssetReferences(assets: KeyedAssets, context: z.RefinementCtx): void {
  const links = (assets.hvdcLinks ?? []).map((link) => link.key);
  const firstUse = new Map<string, string>();
  for (const list of ASSET_LISTS) {
    assets[list]?.forEach(({ key, hvdcLink }, index) => {
      const earlier = firstUse.get(key);
      if (key === GRID_KEY) reject(context, [list, index, 'key'], 'is reserved for the grid connection');
      else if (earlier) reject(context, [list, index, 'key'], `is already the key of ${earlier}; keys must be unique`);
      else firstUse.set(key, `${list}[${index}]`);
      if (hvdcLink !== undefined && !links.includes(hvdcLink)) {
        reject(
          context,
          [list, index, 'hvdcLink'],
          `no HVDC link has the key "${hvdcLink}"${didYouMean(hvdcLink, links)}`,
        );
      }
    });
  }
}
