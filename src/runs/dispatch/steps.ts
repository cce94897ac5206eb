import { commonDivisor } from '../../core/numbers.js';
import { MINUTE_MS } from '../../core/time.js';
import { nameFirstFew } from '../../core/words.js';
import { CASE_LIMITS, fieldOf } from '../../dispatch/index.js';
import type { Series } from '../../platform/database.js';
import { DAY_STEPS_MINUTES, type Assets } from '../../portfolios/index.js';
import { finestStepOf, type Axis } from '../../series/index.js';
import { modelStepMinutes } from '../forecasts/spec.js';
import { profileUses, type ProfileUse, type ProfileValues } from './profile-uses.js';

/** A series or forecast on the periods of a plan, before scaling. */
export interface PeriodValues {
  mean: ArrayLike<number>;
  lowest: ArrayLike<number>;
  highest: ArrayLike<number>;
}

/** A limit must hold all through a period, so it keeps its tightest value. Anything else takes its mean. */
export function valuesFor({ assetKind, field, profile }: ProfileUse, values: PeriodValues): number[] {
  const { tighter } = fieldOf(assetKind, field);
  if (tighter === null) return Array.from(values.mean);
  return Array.from((tighter === 'lower') === profile.scale >= 0 ? values.lowest : values.highest);
}

export function variesWithinPeriods({ lowest, highest }: PeriodValues): boolean {
  return Array.from(lowest).some((value, period) => value < highest[period]!);
}

/** The longest step at which no period of the axis holds two periods of a grid. */
export function sharedStepMinutes(axis: Axis, grid: Omit<Axis, 'periods'>): number {
  return [grid.stepMinutes, (axis.startMs - grid.startMs) / MINUTE_MS].reduce(commonDivisor, axis.stepMinutes);
}

/** The step that follows all these profiles, or else the shortest part of the plan's step that a case may have. */
export function finestStepMinutes({ stepMinutes }: Axis, profiles: readonly ProfileValues[]): number {
  let step = profiles.reduce((step, profile) => commonDivisor(step, profile.changesEveryMinutes ?? step), stepMinutes);
  while (step < CASE_LIMITS.minStepMinutes || stepMinutes % step !== 0) step++;
  return step;
}

/** `series "price" (every 15 minutes)`, for those that change within a period; undefined if none does. */
export function describeFinerSeries(profiles: readonly ProfileValues[]): string | undefined {
  const names = new Set(
    profiles.flatMap(({ profile, changesEveryMinutes }) =>
      changesEveryMinutes ? `"${profile.series}" (every ${changesEveryMinutes} minutes)` : [],
    ),
  );
  if (names.size === 0) return undefined;
  return `series ${nameFirstFew([...names])}`;
}

export function coarseStepWarnings(axis: Axis, profiles: readonly ProfileValues[]): string[] {
  const finer = describeFinerSeries(profiles);
  if (!finer) return [];
  const step = finestStepMinutes(axis, profiles);
  return [
    `Steps of ${axis.stepMinutes} minutes are coarser than ${finer}. Each period takes the mean of a price or power, ` +
      'and the tightest value of a limit.' +
      (step < axis.stepMinutes ? ` Plan in steps of ${step} minutes, or make that the portfolio's default step.` : ''),
  ];
}

/** The longest of a day's steps that follows every series which these assets are planned on, or else the shortest. */
export function stepToFollow(assets: Assets, series: readonly Series[]): number {
  const stepByKey = new Map(series.map((one) => [one.key, finestStepOf(one)]));
  const steps = profileUses(assets).flatMap(({ profile }) => {
    const step = stepByKey.get(profile.series);
    return step === undefined ? [] : profile.forecast ? modelStepMinutes(step) : step;
  });
  const common = steps.reduce(commonDivisor, 60);
  return DAY_STEPS_MINUTES.find((step) => step >= common)!;
}
