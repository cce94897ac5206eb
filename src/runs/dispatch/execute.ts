import { sequenceAt } from '../../audit/index.js';
import { formatInstant } from '../../core/time.js';
import { hasSchedule, type CaseFile, type SolvedResult } from '../../dispatch/index.js';
import type { Database, Run } from '../../platform/database.js';
import { readAssets } from '../../portfolios/index.js';
import { partOf, type Execution, type RunEnding } from '../lifecycle/execution.js';
import { describeDeparture } from './after-auction.js';
import { gateOf, warningsBeforeAuction } from './before-auction.js';
import { announceBid } from './bid.js';
import { amendCase } from './amend-case.js';
import { prepareAssets } from './pin-operations.js';
import type { CaseInputs, ProfileSource } from './files.js';
import { freezeCase, type CaseSource } from './freeze.js';
import type { Horizon } from './horizon.js';
import { withMonthPeak } from './month-peak.js';
import { applyParameter, parameterWarnings } from './parameter.js';
import type { ProfileValues } from './profile-uses.js';
import { executeReplay } from './replay.js';
import { requestOf } from './request.js';
import { solveFrozen } from './solve.js';

/** Shares of a run's progress. */
const FROZEN = 0.5;
const SOLVED = 0.95;

function sourceOf({ assetKey, field, profile: { series, scale, offset }, source }: ProfileValues): ProfileSource {
  return { asset: assetKey, field, series, scale, offset, ...source };
}

function hindsightWarnings({ asOf }: Run, { startMs }: Horizon): string[] {
  if (asOf.getTime() <= startMs) return [];
  return [
    `asOf ${formatInstant(asOf)} is after the plan's start, so it may use values that were not known beforehand.`,
  ];
}

async function marketWarnings(db: Database, run: Run, { assets, axis, portfolio }: CaseSource): Promise<string[]> {
  const { beforeAuction, clearing } = requestOf(run).operations;
  if (beforeAuction)
    return warningsBeforeAuction(db, run, assets, axis, gateOf(run.day!, beforeAuction, portfolio.timeZone));
  const departure = run.studyId === null && (await describeDeparture(db, run, clearing));
  return departure ? [`This plan ${departure}.`] : [];
}

/** Returns what is to be stored together with a plan. */
type PlanFollowUp = (execution: Execution, caseFile: CaseFile, result: SolvedResult) => Promise<RunEnding['store']>;

/** Forecasts, freezes the case, solves and verifies. */
export async function executeDispatch(execution: Execution, followUp: PlanFollowUp): Promise<RunEnding> {
  const { context, run } = execution;
  if (run.replayOfId !== null) return executeReplay(execution, run.replayOfId);
  const { horizon, parameter, operations } = requestOf(run);
  const version = await context.db.scenarioVersion.findUniqueOrThrow({
    where: { id: run.versionId! },
    include: { scenario: { include: { portfolio: true } } },
  });
  const { portfolio, key: scenario } = version.scenario;
  const assets = applyParameter(await readAssets(context.db, version), parameter);

  const source = {
    name: `${portfolio.key}, ${scenario}, ${horizon.day}`,
    portfolio,
    assets: prepareAssets(assets, operations),
    axis: horizon,
    clearing: operations.clearing,
  };
  const ofMarket = await marketWarnings(context.db, run, source);
  const frozen = await freezeCase(partOf(execution, 0, FROZEN), source);
  const amended = await amendCase(partOf(execution, FROZEN, FROZEN), frozen, operations);
  // What was published or settled after a bid's cut-off tells of a peak that the bid could not know.
  const knownThrough = operations.beforeAuction ? await sequenceAt(context.db, run.asOf) : Infinity;
  const view = { purpose: 'plan', sequence: Math.min(run.startSequence, knownThrough) } as const;
  const { caseFile, warnings } = await withMonthPeak(context.db, run, amended.caseFile, assets.grid?.peakSoFarMw, view);
  const inputs: CaseInputs = {
    ...{ portfolio: portfolio.key, scenario, version: version.number },
    ...{ asOf: run.asOf.toISOString(), recordedThrough: run.startSequence, profiles: frozen.profiles.map(sourceOf) },
    awardIds: frozen.awardIds?.length ? frozen.awardIds : undefined,
  };

  const texts = { caseFile: JSON.stringify(caseFile), inputs: JSON.stringify(inputs) };
  const { result, ...solve } = await solveFrozen(partOf(execution, FROZEN, SOLVED), texts);
  const next = run.isBid ? announceBid : followUp;
  const storeFollowUp =
    result && hasSchedule(result) ? await next(partOf(execution, SOLVED, 1), caseFile, result) : undefined;
  return {
    ...solve,
    warnings: [
      ...hindsightWarnings(run, horizon),
      ...ofMarket,
      ...parameterWarnings(assets, parameter),
      ...amended.warnings,
      ...warnings,
      ...solve.warnings,
      ...frozen.warnings,
    ],
    async store(context) {
      await solve.store(context);
      await storeFollowUp?.(context);
    },
  };
}
