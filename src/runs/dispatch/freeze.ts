import { ASSET_LISTS, GRID_KEY, listAssets, parseCase, periodStartIso, type CaseFile } from '../../dispatch/index.js';
import type { Portfolio } from '../../platform/database.js';
import { profilesOf, type Assets } from '../../portfolios/index.js';
import type { Axis } from '../../series/index.js';
import { withAwards } from '../awards/apply.js';
import type { Execution } from '../lifecycle/execution.js';
import { clearedFields, withoutCleared, type ClearingOutcome } from './after-auction.js';
import { profileUses, type ProfileValues } from './profile-uses.js';
import { forecastUses, readProfiles } from './profiles.js';
import { withinRange } from './ranges.js';
import { coarseStepWarnings } from './steps.js';
import { weeklyValues } from './weekly-values.js';

export interface CaseSource {
  /** The name of the case. */
  name: string;
  portfolio: Portfolio;
  assets: Assets;
  axis: Axis;
  /** Its prices take the place of the auction's series. */
  clearing?: ClearingOutcome;
}

export interface FrozenCase {
  caseFile: CaseFile;
  profiles: ProfileValues[];
  awardIds?: string[];
  warnings: string[];
}

function calendarOf({ portfolio: { timeZone }, axis: { startMs, stepMinutes } }: CaseSource) {
  const start = periodStartIso({ start: new Date(startMs).toISOString(), timeZone, stepMinutes }, 0);
  return { start, timeZone, stepMinutes };
}

/** Puts numbers in the place of the assets' profiles, and checks the result as any case file is checked. */
export function assembleCase(source: CaseSource, read: ProfileValues[]): FrozenCase {
  const { name, portfolio, assets, axis } = source;
  const calendar = calendarOf(source);
  const fieldsByKey = new Map(listAssets(assets).map(({ key, values }) => [key, values]));
  const profiles = read.map((values) => withinRange(values, fieldsByKey.get(values.assetKey)!, calendar));
  const weekly = weeklyValues(assets, axis, portfolio.timeZone);
  const valuesOf = new Map(
    [...profiles, ...weekly.profiles].map(({ assetKey, field, values }) => [`${field} ${assetKey}`, values]),
  );
  const cleared = clearedFields(source);

  const withNumbers = (key: string, { name: _, ...fields }: { name?: string }) => ({
    ...fields,
    ...Object.fromEntries(
      profilesOf(fields).map(([field, profile]) => [
        field,
        cleared.get(`${field} ${key}`) ?? ('constant' in profile ? profile.constant : valuesOf.get(`${field} ${key}`)),
      ]),
    ),
  });
  const caseFile = parseCase({
    ...{ formatVersion: 1, name, currency: portfolio.currency, ...calendar, periods: axis.periods },
    grid: assets.grid && withNumbers(GRID_KEY, assets.grid),
    ...Object.fromEntries(
      ASSET_LISTS.map((list) => [list, assets[list].map((asset) => withNumbers(asset.key, asset))]),
    ),
  });
  const notableFirst = profiles.toSorted((a, b) => Number(b.isNotable ?? false) - Number(a.isNotable ?? false));
  return { caseFile, profiles, warnings: [...weekly.warnings, ...notableFirst.flatMap((profile) => profile.warnings)] };
}

/** The case of these assets from what was known at the cut-off of the execution's run. */
export async function freezeCase(execution: Execution, source: CaseSource): Promise<FrozenCase> {
  const { context, run } = execution;
  const uses = withoutCleared(source, profileUses(source.assets));
  const cutoff = { asOf: run.asOf, sequence: run.startSequence };
  execution.progress(0, 'Reading series');
  // Plain series come first, so that a missing price is reported before minutes go into training.
  const plain = await readProfiles(
    context.db,
    { ...source, cutoff },
    uses.filter((use) => !use.profile.forecast),
  );
  const forecast = await forecastUses(
    execution,
    source,
    uses.filter((use) => use.profile.forecast),
  );
  const frozen = assembleCase(source, [...plain, ...forecast]);
  const { warnings, ...bound } = await withAwards(context.db, source.portfolio.id, frozen.caseFile, cutoff);
  return {
    ...frozen,
    ...bound,
    warnings: [...coarseStepWarnings(source.axis, frozen.profiles), ...warnings, ...frozen.warnings],
  };
}
