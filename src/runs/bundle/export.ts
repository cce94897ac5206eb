import type { Context } from '../../access/index.js';
import { eventDigest, latestEvent } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import type { Database, Run } from '../../platform/database.js';
import { readEntries, versionContent } from '../../portfolios/index.js';
import { readDispatchFiles } from '../dispatch/files.js';
import { RUN_STARTED, SEAL_ACTIONS } from '../lifecycle/content.js';
import { readRecords } from '../lifecycle/records.js';
import { describeRun, findRun, isFinished } from '../lifecycle/state.js';
import { BUNDLE_FORMAT, type Bundle } from './format.js';

const EVENTS_AT_ONCE = 2000;

/** About 17 MB of digests. */
const MAX_CHAIN_LENGTH = 250_000;

async function readVersion(db: Database, { kind, versionId }: Run) {
  if (kind !== 'DISPATCH') return null;
  const { scenario, ...version } = await db.scenarioVersion.findUniqueOrThrow({
    where: { id: versionId! },
    include: { scenario: { include: { portfolio: true } } },
  });
  return versionContent(scenario, version, (await readEntries(db, [version]))[0]!);
}

async function readChain(db: Database, first: number, last: number): Promise<Bundle['chain']> {
  const chain = { previousHash: '', digests: [] as string[], headHash: '' };
  for (let from = first; from <= last; from += EVENTS_AT_ONCE) {
    const sequence = { gte: from, lte: Math.min(last, from + EVENTS_AT_ONCE - 1) };
    for (const event of await db.auditEvent.findMany({ where: { sequence }, orderBy: { sequence: 'asc' } })) {
      chain.previousHash ||= event.previousHash;
      chain.digests.push(eventDigest(event));
      chain.headHash = event.hash;
    }
  }
  return chain;
}

/**
 * Bundles a finished run. The chain runs from its start through the event `through`: a sequence, the head of the log,
 * or the run's own last event. Nothing is checked here, so that an altered run can be exported and shown to be so.
 */
export async function exportRun(context: Context, runId: string, through: number | 'head' | 'own'): Promise<Bundle> {
  const { db } = context;
  const run = await findRun(context, runId, 'read');
  if (!isFinished(run)) {
    throw userError(
      'INVALID_STATE',
      `The ${describeRun(run)} is ${run.status}; export it once it has finished.`,
      'runId',
    );
  }
  const published = await db.publication.findMany({ where: { runId }, select: { sequence: true } });
  const own = await db.auditEvent.findMany({
    where: {
      OR: [
        { subjectId: runId, action: { in: [RUN_STARTED, ...Object.values(SEAL_ACTIONS)] } },
        { sequence: { in: published.map(({ sequence }) => sequence) } },
      ],
    },
    orderBy: { sequence: 'asc' },
  });
  const head = (await latestEvent(db))?.sequence ?? 0;
  const sealed = own.findLast((event) => event.subjectId === runId)?.sequence ?? run.startSequence;
  const longest = run.startSequence + MAX_CHAIN_LENGTH - 1;
  const latest = Math.min(head, Math.max(longest, sealed));
  const last =
    through === 'head' ? latest : through === 'own' ? Math.min(latest, own.at(-1)?.sequence ?? sealed) : through;
  if (last < sealed || last > latest) {
    const message = `The chain of this run's bundle can end at the events ${sealed} to ${latest}, not at ${last}.`;
    throw userError('INVALID_INPUT', message, 'throughSequence');
  }

  const [files] = await readDispatchFiles(db, [runId]);
  return {
    format: BUNDLE_FORMAT,
    formatVersion: 1,
    run: (await readRecords(db, [runId]))[0]!.record as Bundle['run'],
    version: await readVersion(db, run),
    inputs: files?.inputs ?? null,
    caseFile: files?.caseFile ?? null,
    resultFile: files?.resultFile ?? null,
    events: own
      .filter((event) => event.sequence <= last)
      .map(({ previousHash, hash, ...event }) => ({ ...event, at: event.at.toISOString() })),
    chain: await readChain(db, run.startSequence, last),
  };
}
