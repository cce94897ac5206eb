import { listAssets, slotAssets, type ListedAsset } from '../assets/kinds.js';
import type { CaseFile, CaseInput } from '../case/case-file.js';

/** A site with the assets behind it, or, where `site` is null, all assets that stand behind no site. */
export interface Member {
  site: string | null;
  assets: ListedAsset[];
}

export function membersOf(caseFile: CaseFile): Member[] {
  const bySite = new Map<string | null, ListedAsset[]>(caseFile.sites.map(({ key }) => [key, []]));
  for (const asset of listAssets({ ...caseFile, grid: undefined, reserveProducts: [] })) {
    const site = asset.kind.slot === 'sites' ? asset.key : ((asset.values.site as string | undefined) ?? null);
    if (!bySite.has(site)) bySite.set(site, []);
    bySite.get(site)!.push(asset);
  }
  return [...bySite].map(([site, assets]) => ({ site, assets }));
}

/** The member by itself at the pool's grid connection, free to offer the reserve that its own assets can hold. */
export function caseAlone(caseFile: CaseFile, { assets }: Member): CaseInput {
  const keys = new Set(assets.map(({ key }) => key));
  const reserveProducts = caseFile.reserveProducts.flatMap(({ awardedMw, awardKnown, initialMw, ...product }) => {
    const providers = product.providers.filter((key) => keys.has(key));
    return providers.length > 0 ? { ...product, providers } : [];
  });
  return { ...caseFile, ...slotAssets(assets), grid: caseFile.grid, reserveProducts } as CaseInput;
}
