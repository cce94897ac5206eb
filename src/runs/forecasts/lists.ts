import { z } from 'zod';
import { readPage, type Page, type PageRequest } from '../../core/pages.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import { isId, type Database, type Forecast } from '../../platform/database.js';
import { instantSchema } from '../../series/index.js';
import { WITHOUT_WEIGHTS, type StoredModel } from './stored.js';

// The caller has already checked that the portfolio may be read.

export interface ListQuery extends PageRequest {
  portfolioId: string;
  filter: unknown;
}

const modelFilterSchema = strictObject({ series: keySchema.optional() });

/** Newest first. */
export function listModels(db: Database, { portfolioId, filter, ...page }: ListQuery): Promise<Page<StoredModel>> {
  const { series } = parseInput(modelFilterSchema, filter);
  return readPage(page, { by: 'number', positionOf: (model: StoredModel) => model.sequence }, (take, after) =>
    db.forecastModel.findMany({
      where: {
        portfolioId,
        targetSeries: series === undefined ? undefined : { has: series },
        sequence: after === undefined ? undefined : { lt: Number(after) },
      },
      orderBy: { sequence: 'desc' },
      take,
      omit: WITHOUT_WEIGHTS,
    }),
  );
}

const forecastFilterSchema = strictObject({
  series: keySchema.optional(),
  modelId: z.string().refine(isId, 'must be the id of a model').optional(),
  from: instantSchema.optional(),
  to: instantSchema.optional(),
});

/** Latest issue time first. */
export function listForecasts(db: Database, { portfolioId, filter, ...page }: ListQuery): Promise<Page<Forecast>> {
  const { series, modelId, from, to } = parseInput(forecastFilterSchema, filter);
  return readPage(page, { by: 'id', positionOf: (forecast: Forecast) => forecast.id }, async (take, after) => {
    const last =
      after &&
      (await db.forecast.findFirst({ where: { portfolioId, id: after }, select: { id: true, issuedAt: true } }));
    if (last === null) return [];
    return db.forecast.findMany({
      where: {
        portfolioId,
        modelId,
        series: series === undefined ? undefined : { portfolioId, key: series },
        end: from && { gt: from },
        start: to && { lt: to },
        ...(last && { issuedAt: { lte: last.issuedAt }, NOT: { issuedAt: last.issuedAt, id: { gte: last.id } } }),
      },
      orderBy: [{ issuedAt: 'desc' }, { id: 'desc' }],
      take,
    });
  });
}
