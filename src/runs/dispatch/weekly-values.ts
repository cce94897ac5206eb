import { IANAZone } from 'luxon';
import { total } from '../../core/numbers.js';
import { MINUTE_MS } from '../../core/time.js';
import { nameFirstFew } from '../../core/words.js';
import { fieldOf } from '../../dispatch/index.js';
import {
  assetEntries,
  DAY_MINUTES,
  profilesOf,
  valueByMinuteOfWeek,
  WEEK_MINUTES,
  type Assets,
} from '../../portfolios/index.js';
import type { Axis } from '../../series/index.js';
import { describeUse } from './profile-uses.js';

/** 1 January 1970 was a Thursday. */
const FIRST_MONDAY_MINUTES = 4 * DAY_MINUTES;

/** For each period, the local minutes of the week that it covers. A clock change skips or repeats some. */
function minutesOfPeriods({ startMs, stepMinutes, periods }: Axis, timeZone: string): number[][] {
  const zone = IANAZone.create(timeZone);
  return Array.from({ length: periods }, (_, period) => {
    const first = startMs / MINUTE_MS + period * stepMinutes;
    const offsetAt = (minute: number) => zone.offset((first + minute) * MINUTE_MS);
    const offset = offsetAt(0);
    const changes = offset !== offsetAt(stepMinutes - 1);
    return Array.from({ length: stepMinutes }, (_, minute) => {
      const local = Math.floor(first) + minute + (changes ? offsetAt(minute) : offset) - FIRST_MONDAY_MINUTES;
      return ((local % WEEK_MINUTES) + WEEK_MINUTES) % WEEK_MINUTES;
    });
  });
}

/** The numbers of the assets' weekly profiles. As with a series, a limit keeps its tightest value in a period. */
export function weeklyValues(assets: Assets, axis: Axis, timeZone: string) {
  let minutes: number[][] | undefined;
  const cut: string[] = [];
  const profiles = assetEntries(assets).flatMap(({ kind: assetKind, key: assetKey, fields }) =>
    profilesOf(fields).flatMap(([field, profile]) => {
      if (!('weekly' in profile)) return [];
      const week = valueByMinuteOfWeek(profile);
      const within = (minutes ??= minutesOfPeriods(axis, timeZone)).map((period) =>
        period.map((minute) => week[minute]!),
      );
      const varies = (values: number[]) => values.some((value) => value !== values[0]);
      if (within.some(varies)) cut.push(describeUse({ assetKind, assetKey, field }));
      const { tighter } = fieldOf(assetKind, field);
      const combine = (values: number[]) =>
        tighter === null ? total(values) / values.length : (tighter === 'lower' ? Math.min : Math.max)(...values);
      return [{ assetKey, field, values: within.map((values) => (varies(values) ? combine(values) : values[0]!)) }];
    }),
  );
  const warning =
    `The weekly pattern changes within a period of ${axis.stepMinutes} minutes for ${nameFirstFew(cut)}. ` +
    'Such a period takes the mean of a price or power, and the tightest value of a limit. Plan in shorter steps to follow it.';
  return { profiles, warnings: cut.length > 0 ? [warning] : [] };
}
