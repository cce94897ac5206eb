import { sha256 } from '../../core/hash.js';
import type { Database, Series } from '../../platform/database.js';

/** Stands for one file, read in one way, into one series. A batch keeps one for each column, so they are short. */
export function importMark(seriesId: string, importHash: string): string {
  return sha256(seriesId + importHash).slice(0, 16);
}

/** The marks that earlier imports of a file left. Release 1.0.0 kept them in the audit event of each write. */
export async function readImportMarks(db: Database, series: Series[], fileSha256: string): Promise<Set<string>> {
  if (series.length === 0) return new Set();
  const batches = await db.seriesBatch.findMany({ where: { fileSha256 }, select: { importMarks: true } });
  const released = await db.$queryRaw<{ seriesId: string; details: string }[]>`
    SELECT w."seriesId", e."details" FROM "SeriesWrite" w JOIN "AuditEvent" e ON e."sequence" = w."sequence"
    WHERE w."seriesId" = ANY(${series.map(({ id }) => id)}::uuid[]) AND w."source" IS NOT NULL
      AND strpos(e."details", ${`"fileSha256":"${fileSha256}"`}) > 0`;
  return new Set([
    ...batches.flatMap(({ importMarks }) => importMarks),
    ...released.map(({ seriesId, details }) =>
      importMark(seriesId, (JSON.parse(details) as { importHash: string }).importHash),
    ),
  ]);
}
