import { kindNamed } from '../../dispatch/index.js';
import type { AssetKind } from '../../platform/database.js';
import { assetEntries, profilesOf, type Assets, type SeriesProfile } from '../../portfolios/index.js';

/** A field of an asset that follows a series. */
export interface ProfileUse {
  assetKey: string;
  assetKind: AssetKind;
  field: string;
  profile: SeriesProfile;
}

export interface Quantile {
  level: number;
  values: number[];
}

/** The numbers for such a field, scaled to its unit, and where they came from. */
export interface ProfileValues extends ProfileUse {
  values: number[];
  quantiles?: Quantile[];
  source: { seriesId: string; valuesHash: string; forecastId?: string; modelId?: string; modelNumber?: number };
  /** Where the values change within a period: the step that would follow them. */
  changesEveryMinutes?: number;
  warnings: string[];
  /** Its warnings go first, since a run keeps only so many. */
  isNotable?: boolean;
}

/** For messages: `Load "town" (demandMw)`. */
export function describeUse({ assetKind, assetKey, field }: Omit<ProfileUse, 'profile'>): string {
  return `${kindNamed(assetKind).one} "${assetKey}" (${field})`;
}

/** With the single imbalance price, which is published after the event. */
export function settledUses(assets: Assets): ProfileUse[] {
  return assetEntries(assets).flatMap(({ kind, key, fields }) =>
    profilesOf(fields).flatMap(([field, profile]) =>
      'series' in profile ? [{ assetKey: key, assetKind: kind, field, profile }] : [],
    ),
  );
}

/** What a plan reads. */
export function profileUses(assets: Assets): ProfileUse[] {
  return settledUses(assets).filter(({ field }) => field !== 'imbalancePrice');
}

export function scaled({ scale, offset }: SeriesProfile, values: ArrayLike<number>): number[] {
  return Array.from(values, (value) => scale * value + offset);
}
