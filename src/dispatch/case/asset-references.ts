import { closest } from 'fastest-levenshtein';
import type { z } from 'zod';
import { formatPath } from '../../core/validation.js';
import { GRID_KEY } from '../assets/grid/fields.js';
import { ASSET_KINDS, ASSET_LISTS, listAssets, type AssetList, type CheckedAssets } from '../assets/kinds.js';
import { checkProviders } from '../assets/reserve/fields.js';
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
  checkProviders(assets, context);
  const firstUse = new Map<string, PropertyKey[]>();
  const keys: Partial<Record<AssetList, Set<string>>> = {};
  const keysOf = (list: AssetList) => (keys[list] ??= new Set(assets[list].map((asset) => asset.key)));
  for (const { kind, key, values, path } of listAssets({ ...assets, grid: undefined })) {
    const earlier = firstUse.get(key);
    const refuse = (field: string, message: string) => reject(context, [...path, field], message);
    if (key === GRID_KEY) refuse('key', 'is reserved for the grid connection');
    else if (earlier) refuse('key', `is already the key of ${formatPath(earlier)}; keys must be unique`);
    else firstUse.set(key, path);

    for (const [name, field] of Object.entries(kind.fields)) {
      if ((field.type !== 'reference' && field.type !== 'references') || values[name] === undefined) continue;
      const lists = (field.type === 'reference' ? [field.to] : field.among) as AssetList[];
      const seen = new Set<string>();
      for (const named of [values[name]].flat() as string[]) {
        if (seen.has(named)) refuse(name, `names "${named}" twice`);
        seen.add(named);
        if (lists.some((list) => keysOf(list).has(named))) continue;
        const kinds = lists.map((list) => ASSET_KINDS[list].one).join(' or ');
        const known = lists.flatMap((list) => [...keysOf(list)]);
        refuse(
          name,
          `no ${kinds} has the key "${named}"${didYouMean(named, known) || '.'} Keep or add it, or take it out of ${name}.`,
        );
      }
    }
    if (values.site !== undefined && values.hvdcLink !== undefined) {
      refuse('site', 'an asset stands behind one place; give either site or hvdcLink, not both');
    }
  }
}
