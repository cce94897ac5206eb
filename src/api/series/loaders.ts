import { byPosition, rowOfEach, rowsOfEach } from '../../platform/batch-reads.js';
import type { Series, SeriesWrite } from '../../platform/database.js';
import { readExtents, type Cutoff } from '../../series/index.js';
import { readRevisions } from '../../series/revisions.js';
import { readCoverages, readValueViews, type CoverageQuery, type ValuesQuery } from '../../series/views.js';
import { defineAuditedLoader, defineImmutableLoader, defineLiveLoader } from '../common/context.js';

export const loadSeries = defineAuditedLoader(
  rowOfEach(
    (db, ids) => db.series.findMany({ where: { id: { in: ids } } }),
    (series) => series.id,
  ),
);

export const loadSeriesOfPortfolio = defineAuditedLoader(
  rowsOfEach(
    (db, ids) => db.series.findMany({ where: { portfolioId: { in: ids } }, orderBy: { id: 'asc' } }),
    (series) => series.portfolioId,
  ),
);

export const loadExtent = defineLiveLoader((db, queries: { series: Series; cutoff: Cutoff }[]) =>
  readExtents(db, queries),
);

export const loadValues = defineLiveLoader((db, queries: ValuesQuery[]) => readValueViews(db, queries));

export const loadCoverage = defineLiveLoader((db, queries: CoverageQuery[]) => readCoverages(db, queries));

export const loadRevisions = defineLiveLoader((db, queries: { series: Series; timeMs: number }[]) =>
  readRevisions(db, queries),
);

export const loadWrite = defineImmutableLoader(
  rowOfEach(
    (db, sequences) => db.seriesWrite.findMany({ where: { sequence: { in: sequences.map(Number) } } }),
    (write) => String(write.sequence),
  ),
);

/** The newest `take` writes of a series before an audit sequence. */
export const loadWrites = defineLiveLoader(
  async (db, queries: { seriesId: string; take: number; before?: number }[]) => {
    const rows = await db.$queryRaw<(SeriesWrite & { position: number })[]>`
    SELECT q."position", w.*
    FROM json_to_recordset(${JSON.stringify(queries.map((query, position) => ({ ...query, position })))}::json)
      AS q("position" int, "seriesId" uuid, "take" int, "before" int),
    LATERAL (
      SELECT * FROM "SeriesWrite" WHERE "seriesId" = q."seriesId" AND "sequence" < coalesce(q."before", 2147483647)
      ORDER BY "sequence" DESC LIMIT q."take"
    ) w
    ORDER BY w."sequence" DESC`;
    return byPosition(queries, rows);
  },
);
