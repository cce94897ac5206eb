import { listAssets, slotAssets } from '../../dispatch/index.js';
import { profilesOf, type Assets, type Profile, type SeriesProfile } from '../../portfolios/index.js';

export const actualSeriesOf = ({ series, actualSeries }: SeriesProfile) => actualSeries ?? series;

/** The grid's sell price is the auction's. Undefined for an island, and for a constant price. */
export function auctionPriceOf({ grid }: Assets): SeriesProfile | undefined {
  return grid && 'series' in grid.sellPrice ? grid.sellPrice : undefined;
}

/** Whether a profile, such as the buy price with its fees, is worked out from the auction's price. */
export function followsAuction(assets: Assets, profile: Profile): profile is SeriesProfile {
  const price = auctionPriceOf(assets);
  return price !== undefined && 'series' in profile && actualSeriesOf(profile) === actualSeriesOf(price);
}

export function mapAuctionProfiles(assets: Assets, change: (profile: SeriesProfile) => SeriesProfile): Assets {
  const changed = listAssets(assets).map((asset) => {
    const profiles = profilesOf(asset.values).flatMap(([field, profile]) =>
      followsAuction(assets, profile) ? [[field, change(profile)] as const] : [],
    );
    return { ...asset, values: { ...asset.values, ...Object.fromEntries(profiles) } };
  });
  return slotAssets(changed) as Assets;
}
