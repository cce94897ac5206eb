import { rowOfEach, rowsOfEach } from '../../platform/batch-reads.js';
import type { Series } from '../../platform/database.js';
import {
  findWrites,
  listWrites,
  readCoverages,
  readRevisions,
  readStretches,
  readValueViews,
  type CoverageQuery,
  type Cutoff,
  type ValuesQuery,
} from '../../series/index.js';
import { defineAuditedLoader, defineLiveLoader } from './context.js';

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

export const loadStretches = defineLiveLoader((db, queries: { series: Series; cutoff: Cutoff }[]) =>
  readStretches(db, queries),
);

export const loadValues = defineLiveLoader((db, queries: ValuesQuery[]) => readValueViews(db, queries));

export const loadCoverage = defineLiveLoader((db, queries: CoverageQuery[]) => readCoverages(db, queries));

export const loadRevisions = defineLiveLoader((db, queries: { series: Series; timeMs: number }[]) =>
  readRevisions(db, queries),
);

export const loadWrite = defineLiveLoader((db, queries: { series: Series; sequence: number }[]) =>
  findWrites(db, queries),
);

export const loadWrites = defineLiveLoader((db, queries: { series: Series; take: number; sequence?: number }[]) =>
  listWrites(db, queries),
);
