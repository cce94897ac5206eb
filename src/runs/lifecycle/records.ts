import type { Database, Run } from '../../platform/database.js';
import { recordOf, type FileHashes, type RunRecord } from './content.js';

/** Hashed where they lie, because the files of a large fleet are megabytes each. */
function readFileHashes(db: Database, ids: string[]) {
  return db.$queryRaw<(FileHashes & { runId: string })[]>`
    SELECT "runId",
      encode(sha256(convert_to("caseFile", 'UTF8')), 'hex') AS "caseFile",
      encode(sha256(convert_to("inputs", 'UTF8')), 'hex') AS "inputs",
      encode(sha256(convert_to("resultFile", 'UTF8')), 'hex') AS "resultFile"
    FROM "DispatchFiles" WHERE "runId" = ANY(${ids}::uuid[])`;
}

/** The records of these runs as the database holds them now. */
export async function readRecords(db: Database, ids: string[]): Promise<{ run: Run; record: RunRecord }[]> {
  const runs = await db.run.findMany({
    where: { id: { in: ids } },
    include: { summary: true },
    orderBy: { startSequence: 'asc' },
  });
  const hashes = new Map((await readFileHashes(db, ids)).map(({ runId, ...files }) => [runId, files]));
  return runs.map((run) => ({ run, record: recordOf(run, hashes.get(run.id) ?? null, run.summary) }));
}
