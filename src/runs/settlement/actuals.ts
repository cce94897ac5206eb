import type { Context } from '../../access/index.js';
import { UserError, userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { fieldOf, listAssets, type CaseFile, type ListedAsset } from '../../dispatch/index.js';
import type { Database, Portfolio, Run } from '../../platform/database.js';
import { readAssets, type Assets } from '../../portfolios/index.js';
import { lookUpSeries, periodStartMs, readValues, spanOf, type Axis, type Span } from '../../series/index.js';
import { withoutCleared } from '../dispatch/after-auction.js';
import { withAwards } from '../awards/apply.js';
import { assembleCase, type CaseSource } from '../dispatch/freeze.js';
import { applyParameter } from '../dispatch/parameter.js';
import { describeUse, profileUses, settledUses, type ProfileUse } from '../dispatch/profile-uses.js';
import { readProfiles } from '../dispatch/profiles.js';
import { requestOf } from '../dispatch/request.js';
import { withPinnedState } from '../dispatch/amend-case.js';
import { describeFinerSeries, finestStepMinutes } from '../dispatch/steps.js';

export interface Actuals {
  caseFile: CaseFile;
  warnings: string[];
}

/** No write need follow to say that the wait is over, so whoever settles by itself has to come back. */
export class PlanNotOverError extends UserError {
  constructor(readonly endMs: number) {
    super([{ code: 'MISSING_DATA', message: `The plan runs until ${formatInstant(endMs)}; settle it after that.` }]);
  }
}

const isMeasurable = ({ assetKind, field }: ProfileUse) => fieldOf(assetKind, field).uncertain === true;

/** Its actuals are in another series than the numbers that were planned with, or those were forecast from them. */
const hasOwnActuals = ({ profile }: ProfileUse) => profile.actualSeries !== undefined || profile.forecast !== undefined;

export function actualUses(assets: Assets): ProfileUse[] {
  return settledUses(assets).map(({ profile: { series, actualSeries, scale, offset }, ...use }) => ({
    ...use,
    profile: { series: actualSeries ?? series, scale, offset },
  }));
}

/** The assets that a run planned, and its periods. */
export async function readSource(db: Database, run: Run): Promise<CaseSource> {
  const { horizon, parameter, operations } = requestOf(run);
  const version = await db.scenarioVersion.findUniqueOrThrow({ where: { id: run.versionId! } });
  const portfolio = await db.portfolio.findUniqueOrThrow({ where: { id: run.portfolioId } });
  const assets = applyParameter(await readAssets(db, version), parameter);
  return { name: `Actuals of run ${run.id}`, portfolio, assets, axis: horizon, clearing: operations.clearing };
}

/** Of these series, those that hold nothing but values which were known before their periods began. */
async function knownInAdvance(db: Database, portfolio: Portfolio, keys: string[], span: Span, sequence: number) {
  const found = new Set<string>();
  for (const key of new Set(keys)) {
    const series = await lookUpSeries(db, portfolio.id, key);
    const read = series && (await readValues(db, series, span, { sequence }));
    if (!read?.knownAtMs.some((knownAtMs, t) => knownAtMs > periodStartMs(read, t))) found.add(key);
  }
  return found;
}

const hasRampLimit = ({ kind, values }: ListedAsset) =>
  Object.entries(kind.fields).some(([name, { unit }]) => unit === 'MW/h' && values[name] !== undefined);

/** A mean hides what was bought and sold within a period, so the case follows the finest of its series. */
async function readAtFinestStep(db: Database, source: CaseSource, sequence: number): Promise<Actuals> {
  const uses = withoutCleared(source, actualUses(source.assets));
  const read = (axis: Axis) => readProfiles(db, { ...source, axis, cutoff: { sequence } }, uses);
  const planned = await read(source.axis);
  const stepMinutes = finestStepMinutes(source.axis, planned);
  const axis = { ...source.axis, stepMinutes, periods: source.axis.periods * (source.axis.stepMinutes / stepMinutes) };
  const profiles = stepMinutes === source.axis.stepMinutes ? planned : await read(axis);
  const { caseFile, warnings } = assembleCase({ ...source, axis }, profiles);
  if (profiles !== planned && listAssets(caseFile).some(hasRampLimit)) {
    warnings.push(
      `It is settled in steps of ${stepMinutes} minutes, in which ramp limits may keep an asset from jumping to its ` +
        'next setpoint. What it misses is imbalance, which a plan at that step avoids.',
    );
  }
  const stillFiner = describeFinerSeries(profiles);
  if (stillFiner) warnings.push(`No step is shorter than ${stepMinutes} minutes here, which averages ${stillFiner}.`);
  return { caseFile, warnings };
}

/**
 * The run's case with the numbers that came true, as recorded up to audit event `sequence`. Throws MISSING_DATA while
 * they are not in. A plan for which nothing is measured would only be compared with itself, so that takes `insist`.
 */
export async function readActuals(
  { db, now }: Context,
  run: Run,
  source: CaseSource,
  { sequence, insist }: { sequence: number; insist: boolean },
): Promise<Actuals> {
  const span = spanOf(source.axis);
  const uses = profileUses(source.assets);
  const measurable = uses.filter(isMeasurable);
  const plain = measurable.filter((use) => !hasOwnActuals(use));
  const keys = plain.map(({ profile }) => profile.series);
  const unrevised = await knownInAdvance(db, source.portfolio, keys, span, sequence);
  const unmeasured = plain.filter(({ profile }) => unrevised.has(profile.series));
  // A price clears before the day and shows nothing of it, so it counts only where all power is constant.
  const hasActuals =
    measurable.length === 0
      ? source.clearing !== undefined || requestOf(run).operations.trial !== undefined || uses.some(hasOwnActuals)
      : unmeasured.length < measurable.length;
  if (!hasActuals && !insist) {
    throw userError('MISSING_DATA', 'No wind, sun or load has been measured for this plan.');
  }
  if (plain.length === measurable.length && now().getTime() < span.toMs) {
    throw new PlanNotOverError(span.toMs);
  }
  const { caseFile, warnings } = await readAtFinestStep(db, source, sequence);
  for (const use of unmeasured) {
    warnings.push(
      `${describeUse(use)} has no actualSeries, and series "${use.profile.series}" holds only values that were known ` +
        'in advance. They are taken as what happened.',
    );
  }
  const sold = await withAwards(db, source.portfolio.id, caseFile, { sequence });
  return {
    caseFile: withPinnedState(sold.caseFile, requestOf(run).operations).caseFile,
    warnings: [...warnings, ...sold.warnings],
  };
}
