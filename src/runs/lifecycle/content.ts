import type { DispatchSummary, Run } from '../../platform/database.js';

// Each function names its fields, so that a column added later leaves the hashes of older runs as they are.

export const RUN_STARTED = 'run.started';

/** The event that seals a run, by its final status. */
export const SEAL_ACTIONS = { SUCCEEDED: 'run.succeeded', FAILED: 'run.failed', CANCELLED: 'run.cancelled' } as const;

/** What is fixed when a run starts. The event `run.started` carries the hash of this. */
export function pinsOf(run: Run) {
  const { id, kind, portfolioId, scenarioId, versionId, startSequence, request, seed, label, day, number } = run;
  const { method, studyId, studyVariant, replayOfId, createdById, createdByName } = run;
  return {
    ...{ id, kind, portfolioId, scenarioId, versionId, startSequence, request, seed, label, day, number },
    ...{ method, studyId, studyVariant, replayOfId, createdById, createdByName },
    ...(run.isBid && { isBid: true }),
    asOf: run.asOf.toISOString(),
    createdAt: run.createdAt.toISOString(),
  };
}

/** SHA-256 of each stored text. */
export interface FileHashes {
  caseFile: string;
  inputs: string;
  resultFile: string | null;
}

export type Totals = Omit<DispatchSummary, 'runId'>;

function totalsOf(summary: Totals): Totals {
  const { optimal, totalCost, lowerBound, gap, gapPercent, cashCost, penaltyCost, emissionsTonnes } = summary;
  const { windAvailableMwh, windCurtailedMwh, pvAvailableMwh, pvCurtailedMwh } = summary;
  return {
    ...{ optimal, totalCost, lowerBound, gap, gapPercent, cashCost, penaltyCost, emissionsTonnes },
    ...{ windAvailableMwh, windCurtailedMwh, pvAvailableMwh, pvCurtailedMwh },
  };
}

/** All that is stored of a finished run. The event that seals it carries the hash of this. */
export function recordOf(run: Run, fileHashes: FileHashes | null, summary: Totals | null) {
  const { status, progress, engineVersion, output, errorCode, errorMessage, warnings } = run;
  return {
    pins: pinsOf(run),
    ...{ status, progress, engineVersion, output, errorCode, errorMessage, warnings, fileHashes },
    totals: summary && totalsOf(summary),
    startedAt: run.startedAt?.toISOString() ?? null,
    finishedAt: run.finishedAt?.toISOString() ?? null,
  };
}

export type RunRecord = ReturnType<typeof recordOf>;
