import { authorize, isPermitted, type Context, type Permission } from '../../access/index.js';
import { cachedForGood } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import { rowOfEach } from '../../platform/batch-reads.js';
import { isId, type Database, type Run, type RunStatus } from '../../platform/database.js';

export const UNFINISHED: RunStatus[] = ['QUEUED', 'RUNNING'];

export function isFinished(run: Pick<Run, 'status'>): boolean {
  return !UNFINISHED.includes(run.status);
}

const TYPE_NAMES = {
  TRAINING: 'TrainingRun',
  FORECAST: 'ForecastRun',
  BACKTEST: 'BacktestRun',
  DISPATCH: 'DispatchRun',
} as const;

/** The run's GraphQL type, by which the audit log names it too. */
export function typeNameOf(run: Pick<Run, 'kind'>): string {
  return TYPE_NAMES[run.kind];
}

/** For a sentence: "dispatch run 2 of 2024-10-27". */
export function describeRun(run: Pick<Run, 'id' | 'kind' | 'day' | 'number' | 'isBid'>): string {
  return `${run.isBid ? 'bid' : run.kind.toLowerCase()} run ${run.number === null ? run.id : `${run.number} of ${run.day}`}`;
}

/** Words for the audit log, where runs of several scenarios may share a day and a number. */
export async function describeWithScenarios(db: Database, runs: readonly Run[]): Promise<string[]> {
  const ids = [...new Set(runs.flatMap((run) => run.scenarioId ?? []))];
  const scenarios = await db.scenario.findMany({ where: { id: { in: ids } }, select: { id: true, key: true } });
  const places = new Map<string | null, string>(scenarios.map(({ id, key }) => [id, ` in scenario "${key}"`]));
  return runs.map((run) => describeRun(run) + (places.get(run.scenarioId) ?? ''));
}

/** Checks no role. A run's progress is not audited, so only finished ones are cached. */
export const readRuns = cachedForGood(
  rowOfEach(
    (db, ids) => db.run.findMany({ where: { id: { in: ids } } }),
    (run) => run.id,
  ),
  (run) => run !== null && isFinished(run),
);

/** Null for a run that does not exist or that the caller may not read. */
export async function getRun(context: Context, id: string): Promise<Run | null> {
  const [run] = isId(id) ? await readRuns(context, [id]) : [];
  return run && isPermitted(context, 'read', run.portfolioId) ? run : null;
}

export async function findRun(context: Context, id: string, permission: Permission, field = 'runId'): Promise<Run> {
  const run = await getRun(context, id);
  if (!run) throw userError('NOT_FOUND', `No run has the id "${id}".`, field);
  authorize(context, permission, run.portfolioId);
  return run;
}

export async function findDispatchRun(context: Context, id: string, permission: Permission, field = 'runId') {
  const run = await findRun(context, id, permission, field);
  if (run.kind === 'DISPATCH') return run;
  throw userError('INVALID_INPUT', `Run ${id} is a ${run.kind.toLowerCase()} run; this needs a dispatch run.`, field);
}
