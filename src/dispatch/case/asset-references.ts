import { closest } from 'fastest-levenshtein';
import type { z } from 'zod';
import { formatPath } from '../../core/validation.js';
import { GRID_KEY } from '../assets/grid/fields.js';
import { ASSET_KINDS, ASSET_LISTS, listAssets, type AssetList, type CheckedAssets } from '../assets/kinds.js';
import { reject } from '../fields/rules.js';

export { ASSET_LISTS };

export function countAssets(assets: CheckedAssets<unknown>): number {
  return ASSET_LISTS.reduce((count, list) => count + assets[list].length, 0);
}

export function didYouMean(key: string, known: readonly string[]): string {
  return known.length > 0 ? `; did you mean "${closest(key, known)}"?` : '';
}

/** The rules between assets, as a zod refinement: keys are unique, `grid` is reserved and every named asset exists. */
export function checkAssetReferences(assets: CheckedAssets<unknown>, context: z.RefinementCtx): void {
  const firstUse = new Map<string, PropertyKey[]>();
  for (const { kind, key, values, path } of listAssets({ ...assets, grid: undefined })) {
    const earlier = firstUse.get(key);
    const refuse = (field: string, message: string) => reject(context, [...path, field], message);
    if (key === GRID_KEY) refuse('key', 'is reserved for the grid connection');
    else if (earlier) refuse('key', `is already the key of ${formatPath(earlier)}; keys must be unique`);
    else firstUse.set(key, path);

    for (const [name, field] of Object.entries(kind.fields)) {
      const named = values[name];
      if (field.type !== 'reference' || typeof named !== 'string') continue;
      const list = field.to as AssetList;
      const known = assets[list].map((asset) => asset.key);
      if (known.includes(named)) continue;
      refuse(name, `no ${ASSET_KINDS[list].one} has the key "${named}"${didYouMean(named, known)}`);
    }
  }
}
