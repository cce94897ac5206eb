import { cachedForGood } from '../../audit/index.js';
import { hasSchedule, type CaseFile, type DispatchResult, type SolvedResult } from '../../dispatch/index.js';
import { rowOfEach, rowsOfEach, type BatchRead } from '../../platform/batch-reads.js';
import type { Run } from '../../platform/database.js';
import { readRuns, type CaseInputs } from '../../runs/index.js';
import { defineAuditedLoader, defineLoader, unlessNull, type RequestContext } from '../common/context.js';

export const loadRun = unlessNull(defineLoader(readRuns));

/** A run that was read unfinished shows no result, even if it has finished since. */
function onceFinished<Value>(read: BatchRead<string, Value | null>) {
  // What a finished run lacks, it lacks for good.
  const load = defineLoader(cachedForGood(read, () => true));
  return (context: RequestContext, run: Run) => (run.finishedAt ? load(context, run.id) : Promise.resolve(null));
}

export const loadSummary = onceFinished(
  rowOfEach(
    (db, ids) => db.dispatchSummary.findMany({ where: { runId: { in: ids } } }),
    (summary) => summary.runId,
  ),
);

/** A loader for each document, because they can be large and a query seldom needs all three. */
function defineDocumentLoader<Document>(column: 'caseFile' | 'resultFile' | 'inputs') {
  return onceFinished(async (db, ids: string[]) => {
    const select = {
      runId: true,
      caseFile: column === 'caseFile',
      resultFile: column === 'resultFile',
      inputs: column === 'inputs',
    };
    const rows = await db.dispatchFiles.findMany({ where: { runId: { in: ids } }, select });
    const texts = new Map(rows.map((row) => [row.runId, row[column]]));
    return ids.map((id) => JSON.parse(texts.get(id) ?? 'null') as Document | null);
  });
}

export const loadCaseFile = defineDocumentLoader<CaseFile>('caseFile');
export const loadResultFile = defineDocumentLoader<DispatchResult>('resultFile');
export const loadInputs = defineDocumentLoader<CaseInputs>('inputs');

export async function loadSolvedResult(context: RequestContext, run: Run): Promise<SolvedResult | null> {
  const result = await loadResultFile(context, run);
  return result && hasSchedule(result) ? result : null;
}

export const loadPublicationsOfRun = defineAuditedLoader(
  rowsOfEach(
    (db, ids) => db.publication.findMany({ where: { runId: { in: ids } }, orderBy: { number: 'desc' } }),
    (publication) => publication.runId,
  ),
);

/** The publications of a portfolio's day, newest first. */
export const loadPublicationsOfDay = defineAuditedLoader(async (db, keys: { portfolioId: string; day: string }[]) => {
  const anyOf = (field: 'portfolioId' | 'day') => ({ in: [...new Set(keys.map((key) => key[field]))] });
  const rows = await db.publication.findMany({
    where: { portfolioId: anyOf('portfolioId'), day: anyOf('day') },
    orderBy: { number: 'desc' },
  });
  return keys.map(({ portfolioId, day }) => rows.filter((row) => row.portfolioId === portfolioId && row.day === day));
});
