import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { contentHash } from '../../core/hash.js';
import type { CaseFile, Redispatch } from '../../dispatch/index.js';
import { latestEvent } from '../../audit/index.js';
import { runEngine } from '../../platform/engines/pool.js';
import { periodStartMs } from '../../series/index.js';
import { freezeCase, type CaseSource } from '../dispatch/freeze.js';
import { withMonthPeak } from '../dispatch/month-peak.js';
import { ENGINE_METHODS, requestOf, type MethodName } from '../dispatch/request.js';
import type { Execution } from '../lifecycle/execution.js';
import { findDispatchRun } from '../lifecycle/state.js';
import { prepareAssets } from '../dispatch/pin-operations.js';
import { readPlan, type StoredPlan } from '../dispatch/parent.js';
import { readActuals, readSource } from './actuals.js';
import type { settleInTime } from './engine.js';
import { latestSettlement, storeSettlement, type NewSettlement, type SettlementHead } from './record.js';

export type Settling = Omit<Execution, 'progress'>;

/** For a trial of intraday planning: the forecasts for the rest of the day as they were at each re-dispatch. */
async function freshForecasts({ run, ...settling }: Settling, source: CaseSource): Promise<Redispatch[]> {
  const { operations } = requestOf(run);
  const { axis } = source;
  const interval = Math.ceil(((operations.trial?.redispatchEveryHours ?? Infinity) * 60) / axis.stepMinutes);
  const assets = prepareAssets(source.assets, operations);
  const redispatches: Redispatch[] = [];
  for (let period = 0; interval < Infinity && period < axis.periods; period += interval) {
    const startMs = periodStartMs(axis, period);
    if (startMs <= run.asOf.getTime()) continue;
    const execution = { ...settling, run: { ...run, asOf: new Date(startMs) }, progress: () => {} };
    const rest = { startMs, stepMinutes: axis.stepMinutes, periods: axis.periods - period };
    redispatches.push({ period, forecast: (await freezeCase(execution, { ...source, assets, axis: rest })).caseFile });
  }
  return redispatches;
}

const LISTS_OF_FIRST_RELEASE = [
  'loads',
  'gasUnits',
  'windFarms',
  'pvPlants',
  'hvdcLinks',
  'storageUnits',
  'interruptibleLoads',
];

/** The empty list of a later kind stays out, or what release 1.0.0 settled would look as if its actuals had changed. */
function hashOfActuals(caseFile: CaseFile): string {
  const counts = ([name, value]: [string, unknown]) =>
    !Array.isArray(value) || value.length > 0 || LISTS_OF_FIRST_RELEASE.includes(name);
  return contentHash(Object.fromEntries(Object.entries(caseFile).filter(counts)));
}

/** Undefined if the actuals are those of the run's latest settlement. Throws MISSING_DATA while they are not in. */
export async function computeSettlement(
  settling: Settling,
  loadPlan: () => StoredPlan | Promise<StoredPlan>,
  { insist = false } = {},
): Promise<NewSettlement | undefined> {
  const { context, run, signal } = settling;
  const dataSequence = (await latestEvent(context.db))!.sequence;
  const source = await readSource(context.db, run);
  const latest = await latestSettlement(context.db, run.id);
  const actuals = await readActuals(context, run, source, {
    sequence: dataSequence,
    insist: insist || latest !== null,
  });
  const view = { purpose: 'settlement', sequence: dataSequence } as const;
  const peak = await withMonthPeak(context.db, run, actuals.caseFile, source.assets.grid?.peakSoFarMw, view);
  const actualsHash = hashOfActuals(peak.caseFile);
  if (latest?.actualsHash === actualsHash) return undefined;

  const { operations, settings, timeLimitSeconds } = requestOf(run);
  const request = {
    ...(await loadPlan()),
    actual: peak.caseFile,
    balancing: operations.balancing,
    unservedEnergyPrice: operations.unservedEnergyPrice,
    redispatches: await freshForecasts(settling, source),
    solveOptions: { method: ENGINE_METHODS[run.method as MethodName], seed: run.seed, settings, timeLimitSeconds },
  };
  const result = await runEngine<typeof settleInTime>('runs/settlement/engine.js', 'settleInTime', request, {
    signal,
  });
  return {
    dataSequence,
    actualsHash,
    result: { ...result, warnings: [...actuals.warnings, ...peak.warnings, ...result.warnings] },
  };
}

/** Settles now rather than when a worker gets to it, or says what is missing. Unchanged actuals add nothing. */
export async function settleRun(context: Context, runId: string): Promise<SettlementHead> {
  const run = await findDispatchRun(context, runId, 'plan');
  if (run.replayOfId !== null) {
    throw userError('INVALID_INPUT', `runId: this is a replay; settle the original, run ${run.replayOfId}.`, 'runId');
  }
  const plan = await readPlan(context.db, run, 'runId');
  const news = await computeSettlement({ context, run, signal: new AbortController().signal }, () => plan, {
    insist: true,
  });
  return news ? storeSettlement(context, run, news) : (await latestSettlement(context.db, run.id))!;
}
