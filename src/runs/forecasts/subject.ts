import { fieldOf, type Outage } from '../../dispatch/index.js';
import type { ForecastSettings, TargetKind } from '../../forecast/index.js';
import { assetEntries, profilesOf, type AssetEntry, type Assets, type SeriesProfile } from '../../portfolios/index.js';
import { clipSpans, joinSpans, type Span } from '../../series/index.js';
import { DEFAULT_SEED } from '../lifecycle/fields.js';

/** A day issued at noon the day before. Models are trained for this unless a run says otherwise. */
export const DAY_AHEAD = { leadHours: 12, horizonHours: 24 } as const;

export interface SubjectTarget {
  series: string;
  kind: TargetKind;
  vendorSeries?: string;
  curtailedSeries?: string;
  capacitySeries?: string;
  vendorIsDerated?: boolean;
  /** Of the asset, in order and apart. They are data, so a new one does not make it another model. */
  outages?: Span[];
}

/** What one model forecasts, from what and how. Series are named by key. */
export interface Recipe<Target = SubjectTarget> {
  targets: Target[];
  knownAheadSeries: string[];
  pastSeries: string[];
  settings: ForecastSettings;
  seed: number;
  leadHours: number;
  horizonHours: number;
}

export interface Subject {
  recipe: Recipe;
  pinnedModelId?: string;
  /** Of the plan that asks for it, if one does. */
  planStepMinutes?: number;
  /** Only for the wind, sun or demand of an asset, which may share a model or borrow one. */
  asset?: { ownModel: boolean; /** Its rating, in the unit of the series. */ capacity?: number };
  /** Opens its messages, such as `The forecast of availableMw of "north"`. */
  neededBy: string;
}

/** A profile that is to be forecast, and whose it is. */
export interface ProfileUse {
  assetKey: string;
  field: string;
  kind: TargetKind;
  profile: SeriesProfile;
  asset?: Subject['asset'];
  outages: Span[];
}

function useOf({ kind, key, fields }: AssetEntry, field: string, profile: SeriesProfile): ProfileUse {
  const { forecastAs, uncertain, atMost } = fieldOf(kind, field);
  const use = { assetKey: key, field, kind: forecastAs, profile, outages: [] };
  if (!uncertain || forecastAs === 'PRICE') return use;
  const capacity = atMost === undefined ? NaN : ((fields[atMost] as number) - profile.offset) / profile.scale;
  const outages = ((fields.outages ?? []) as Outage[]).map(({ start, end }) => ({
    fromMs: Date.parse(start),
    toMs: Date.parse(end),
  }));
  const ownModel = profile.forecast?.ownModel ?? false;
  return {
    ...use,
    outages: joinSpans(outages, 0),
    asset: { ownModel, capacity: capacity > 0 && capacity < Infinity ? capacity : undefined },
  };
}

export function forecastUsesOf(assets: Assets): ProfileUse[] {
  return assetEntries(assets).flatMap((entry) =>
    profilesOf(entry.fields).flatMap(([field, profile]) =>
      'series' in profile && profile.forecast ? useOf(entry, field, profile) : [],
    ),
  );
}

const MAX_USES_NAMED = 3;

function nameUses(uses: readonly ProfileUse[]): string {
  const named = uses.slice(0, MAX_USES_NAMED).map(({ assetKey, field }) => `${field} of "${assetKey}"`);
  const more = uses.length > MAX_USES_NAMED ? ` and ${uses.length - MAX_USES_NAMED} more` : '';
  return `The forecast of ${named.join(', ')}${more}`;
}

/** Profiles that ask for the same forecast, such as farms scaled from one series, share a subject. */
export function groupUses(uses: readonly ProfileUse[]): { subject: Subject; uses: ProfileUse[] }[] {
  const groups = new Map<string, Omit<Subject, 'neededBy'> & { uses: ProfileUse[] }>();
  for (const use of uses) {
    const { model, cleaningOff, linearExpert, pinnedModelId, ...inputs } = use.profile.forecast!;
    const { vendorSeries, curtailedSeries, capacitySeries, vendorIsDerated, knownAheadSeries, pastSeries } = inputs;
    const recipe: Recipe = {
      targets: [
        { series: use.profile.series, kind: use.kind, vendorSeries, curtailedSeries, capacitySeries, vendorIsDerated },
      ],
      knownAheadSeries,
      pastSeries,
      settings: { model, cleaningOff, linearExpert },
      // Not the run's: dispatches that differ in their seed must plan on the same forecast.
      seed: DEFAULT_SEED,
      ...DAY_AHEAD,
    };
    const key = JSON.stringify([recipe, pinnedModelId]);
    if (!groups.has(key)) groups.set(key, { recipe, pinnedModelId, uses: [] });
    groups.get(key)!.uses.push(use);
  }
  return [...groups.values()].map(({ uses, recipe, pinnedModelId }) => {
    // The series itself is out only while all who follow it are.
    const outages = uses
      .map((use) => use.outages)
      .reduce((common, own) => common.flatMap((span) => clipSpans(own, span)));
    const targets = recipe.targets.map((target) => (outages.length > 0 ? { ...target, outages } : target));
    const asset = uses.every((use) => use.asset)
      ? { ...uses[0]!.asset, ownModel: uses.some((use) => use.asset!.ownModel) }
      : undefined;
    return { subject: { recipe: { ...recipe, targets }, pinnedModelId, asset, neededBy: nameUses(uses) }, uses };
  });
}
