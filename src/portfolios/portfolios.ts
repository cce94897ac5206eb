import { z } from 'zod';
import { authorize, permittedPortfolios, type Context } from '../access/index.js';
import { inWriteTransaction, recordEvent } from '../audit/index.js';
import { userError } from '../core/errors.js';
import { readPage, type Page, type PageRequest } from '../core/pages.js';
import { keySchema, parseInput, strictObject, timeZoneSchema } from '../core/validation.js';
import { holidayRegionSchema } from '../forecast/index.js';
import type { Database, Portfolio } from '../platform/database.js';
import { assetChangesShape } from './assets/changes.js';
import { nameSchema } from './assets/schema.js';
import { findPortfolio } from './lookup.js';
import { createScenario, messageSchema } from './scenarios.js';

const FIRST_SCENARIO = 'base';

/** The steps that fill every local day, also one of 23 or 25 hours. */
export const DAY_STEPS_MINUTES = [5, 6, 10, 12, 15, 20, 30, 60];

const changeableShape = {
  name: nameSchema.optional(),
  defaultStepMinutes: z.literal(DAY_STEPS_MINUTES, `must be one of ${DAY_STEPS_MINUTES.join(', ')}`).optional(),
  holidays: holidayRegionSchema.nullish(),
};

export const portfolioShape = {
  key: keySchema,
  ...changeableShape,
  timeZone: timeZoneSchema,
  currency: z.string().regex(/^[A-Z]{3}$/, 'must be a code of three capitals, such as EUR'),
};

const createSchema = strictObject({
  ...portfolioShape,
  assets: assetChangesShape.assets,
  message: messageSchema.optional(),
});

function recordPortfolioEvent(context: Context, portfolio: Portfolio, verb: string) {
  const { id, key, name, timeZone, currency, defaultStepMinutes, holidays } = portfolio;
  return recordEvent(context, {
    action: `portfolio.${verb.toLowerCase()}`,
    portfolioId: id,
    subjectType: 'Portfolio',
    subjectId: id,
    summary: `${verb} portfolio "${key}"`,
    details: { key, name, timeZone, currency, defaultStepMinutes, ...(holidays && { holidays }) },
  });
}

/** A portfolio without any scenario yet. Call inside the write transaction. */
export async function addPortfolio(
  context: Context,
  { key, name = key, timeZone, currency, defaultStepMinutes, holidays }: z.output<z.ZodObject<typeof portfolioShape>>,
  id?: string,
): Promise<Portfolio> {
  authorize(context, 'administer', null);
  if (await context.db.portfolio.count({ where: { key } })) {
    throw userError('ALREADY_EXISTS', `There is already a portfolio "${key}"; choose another key.`, 'key');
  }
  const portfolio = await context.db.portfolio.create({
    data: { id, key, name, timeZone, currency, defaultStepMinutes, holidays, createdAt: context.now() },
  });
  await recordPortfolioEvent(context, portfolio, 'Created');
  return portfolio;
}

export async function createPortfolio(context: Context, rawInput: unknown): Promise<Portfolio> {
  const { assets, message, ...definition } = parseInput(createSchema, rawInput);
  return inWriteTransaction(context, async (context) => {
    const portfolio = await addPortfolio(context, definition);
    await createScenario(context, { portfolio: portfolio.key, key: FIRST_SCENARIO, assets, message });
    return portfolio;
  });
}

export async function updatePortfolio(context: Context, rawInput: unknown): Promise<Portfolio> {
  const input = parseInput(strictObject({ portfolio: keySchema, ...changeableShape }), rawInput);
  return inWriteTransaction(context, async (context) => {
    const found = await findPortfolio(context, input.portfolio, 'administer');
    const { name = found.name, defaultStepMinutes = found.defaultStepMinutes, holidays = found.holidays } = input;
    if (name === found.name && defaultStepMinutes === found.defaultStepMinutes && holidays === found.holidays)
      return found;
    const portfolio = await context.db.portfolio.update({
      where: { id: found.id },
      data: { name, defaultStepMinutes, holidays },
    });
    await recordPortfolioEvent(context, portfolio, 'Updated');
    return portfolio;
  });
}

/** The holidays that the log gave a portfolio at an audit event, whatever has been set since. */
export async function holidaysAt(db: Database, { id }: Portfolio, sequence?: number): Promise<string | null> {
  const event = await db.auditEvent.findFirst({
    where: { subjectId: id, action: { in: ['portfolio.created', 'portfolio.updated'] }, sequence: { lte: sequence } },
    orderBy: { sequence: 'desc' },
  });
  return (JSON.parse(event?.details ?? '{}') as Partial<Portfolio>).holidays ?? null;
}

export function listPortfolios(context: Context, page: PageRequest): Promise<Page<Portfolio>> {
  return readPage<Portfolio>(page, { by: 'id', positionOf: (portfolio) => portfolio.id }, (take, after) =>
    context.db.portfolio.findMany({
      where: { id: { ...permittedPortfolios(context, 'read'), gt: after } },
      orderBy: { id: 'asc' },
      take,
    }),
  );
}
