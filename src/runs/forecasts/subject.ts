import { fieldOf } from '../../dispatch/index.js';
import type { ForecastSettings, TargetKind } from '../../forecast/index.js';
import { assetEntries, profilesOf, type Assets, type SeriesProfile } from '../../portfolios/index.js';
import { DEFAULT_SEED } from '../lifecycle/fields.js';

/** A day issued at noon the day before. Models are trained for this unless a run says otherwise. */
export const DAY_AHEAD = { leadHours: 12, horizonHours: 24 } as const;

export interface SubjectTarget {
  series: string;
  kind: TargetKind;
  vendorSeries?: string;
  curtailedSeries?: string;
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
  /** Opens its messages, such as `The forecast of availableMw of "north"`. */
  neededBy: string;
}

/** A profile that is to be forecast, and whose it is. */
export interface ProfileUse {
  assetKey: string;
  field: string;
  kind: TargetKind;
  profile: SeriesProfile;
}

export function forecastUsesOf(assets: Assets): ProfileUse[] {
  return assetEntries(assets).flatMap(({ kind, key, fields }) =>
    profilesOf(fields).flatMap(([field, profile]) =>
      'series' in profile && profile.forecast
        ? { assetKey: key, field, kind: fieldOf(kind, field).forecastAs, profile }
        : [],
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
    const { model, cleaningOff, pinnedModelId, ...inputs } = use.profile.forecast!;
    const { vendorSeries, curtailedSeries, knownAheadSeries, pastSeries } = inputs;
    const recipe: Recipe = {
      targets: [{ series: use.profile.series, kind: use.kind, vendorSeries, curtailedSeries }],
      knownAheadSeries,
      pastSeries,
      settings: { model, cleaningOff },
      // Not the run's: dispatches that differ in their seed must plan on the same forecast.
      seed: DEFAULT_SEED,
      ...DAY_AHEAD,
    };
    const key = JSON.stringify([recipe, pinnedModelId]);
    if (!groups.has(key)) groups.set(key, { recipe, pinnedModelId, uses: [] });
    groups.get(key)!.uses.push(use);
  }
  return [...groups.values()].map(({ uses, ...subject }) => ({
    subject: { ...subject, neededBy: nameUses(uses) },
    uses,
  }));
}
