import { randomUUID } from 'node:crypto';
import { authorize, type Context } from '../../access/index.js';
import { inWriteTransaction, latestEvent, recordEvents } from '../../audit/index.js';
import { contentHash } from '../../core/hash.js';
import type { Database, Run, RunKind } from '../../platform/database.js';
import { insertRows } from '../../platform/insert-rows.js';
import { enforceLimit } from '../../platform/limits.js';
import { addJobs } from '../../platform/queue/jobs.js';
import { pinsOf, RUN_STARTED } from './content.js';
import { engineVersionOf } from './engine-versions.js';
import { checkSameInput, idempotencyOf, type Idempotency } from './idempotency.js';
import { jobOf } from './jobs.js';
import { describeWithScenarios, typeNameOf } from './state.js';

type OptionalPins = 'scenarioId' | 'versionId' | 'label' | 'day' | 'number' | 'method' | 'isBid';

/** What a run pins, besides who started it and when. */
export interface RunPins extends Partial<Pick<Run, OptionalPins | 'studyId' | 'studyVariant' | 'replayOfId'>> {
  /** The settings of its kind, with defaults filled in. Kept as JSON. */
  request: unknown;
  asOf: Date;
  seed: number;
  /** The steps that it builds on, for the audit log. */
  follows?: { words: string; ids: Record<string, string | undefined> };
}

interface RunOwner {
  portfolioId: string;
  kind: RunKind;
}

/** The sequence that the next audit event of the open transaction will get. */
export async function nextSequence(db: Database): Promise<number> {
  return ((await latestEvent(db))?.sequence ?? 0) + 1;
}

function newRun(
  { actor }: Context,
  given: RunOwner & RunPins & Partial<Idempotency>,
  startSequence: number,
  createdAt: Date,
): Run {
  const { portfolioId, kind, asOf, seed, scenarioId = null, versionId = null, label = null, day = null } = given;
  const { number = null, method = null, studyId = null, studyVariant = null, replayOfId = null } = given;
  const { idempotencyKey = null, inputHash = null, isBid = false } = given;
  return {
    id: randomUUID(),
    portfolioId,
    kind,
    asOf,
    seed,
    scenarioId,
    versionId,
    label,
    day,
    number,
    method,
    isBid,
    studyId,
    studyVariant,
    replayOfId,
    idempotencyKey,
    inputHash,
    startSequence,
    createdAt,
    request: JSON.stringify(given.request),
    engineVersion: engineVersionOf(kind),
    createdById: actor.id,
    createdByName: actor.name.toWellFormed(),
    status: 'QUEUED',
    progress: 0,
    warnings: [],
    ...{ stage: null, startedAt: null, finishedAt: null, output: null, errorCode: null, errorMessage: null },
  };
}

/** Stores runs with their audit events and their jobs: all of them or none. */
export function queueRuns(context: Context, owner: RunOwner, pins: (RunPins & Partial<Idempotency>)[]): Promise<Run[]> {
  authorize(context, 'plan', owner.portfolioId);
  return inWriteTransaction(context, async (context) => {
    const { db, actor } = context;
    enforceLimit(
      'queuedRuns',
      pins.length + (await db.run.count({ where: { createdById: actor.id, status: 'QUEUED' } })),
    );
    const firstSequence = await nextSequence(db);
    const createdAt = context.now();
    const runs = pins.map((pinned, index) =>
      newRun(context, { ...pinned, ...owner }, firstSequence + index, createdAt),
    );
    await insertRows(db, 'Run', runs);
    const names = await describeWithScenarios(db, runs);
    await recordEvents(
      context,
      runs.map((run, index) => ({
        action: RUN_STARTED,
        portfolioId: run.portfolioId,
        subjectType: typeNameOf(run),
        subjectId: run.id,
        summary: `Started ${names[index]}${pins[index]!.follows?.words ?? ''}.`,
        details: pins[index]!.follows?.ids,
        contentHash: contentHash(pinsOf(run)),
      })),
    );
    await addJobs(db, runs.map(jobOf));
    return runs;
  });
}

/**
 * Starts one run, or returns the one that the idempotency key has started. `input` is the caller's parsed input.
 * `pin` runs in the transaction and only for a new run, so a retry still succeeds after the scenario has moved on.
 */
export function startRun(
  context: Context,
  { idempotencyKey, input, ...owner }: RunOwner & { idempotencyKey?: string; input: unknown },
  pin: (context: Context) => RunPins | Promise<RunPins>,
): Promise<Run> {
  authorize(context, 'plan', owner.portfolioId);
  const idempotency = idempotencyOf(idempotencyKey, { kind: owner.kind, input });
  return inWriteTransaction(context, async (context) => {
    const first =
      idempotency && (await context.db.run.findFirst({ where: { portfolioId: owner.portfolioId, idempotencyKey } }));
    if (!first) return (await queueRuns(context, owner, [{ ...(await pin(context)), ...idempotency }]))[0]!;
    checkSameInput(first, idempotency, 'run');
    return first;
  });
}
