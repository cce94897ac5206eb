import { z } from 'zod';
import type { Context } from '../access/context.js';
import { authorize, permittedPortfolios } from '../access/permissions.js';
import { recordEvent } from '../audit/record.js';
import { inWriteTransaction } from '../audit/transaction.js';
import { userError } from '../core/errors.js';
import { readPage, type Page, type PageRequest } from '../core/pages.js';
import { keySchema, parseInput, strictObject, timeZoneSchema } from '../core/validation.js';
import type { Portfolio } from '../platform/database.js';
import { assetChangesShape } from './assets/changes.js';
import { nameSchema } from './assets/schema.js';
import { findPortfolio } from './lookup.js';
import { createScenario, messageSchema } from './scenarios.js';

const FIRST_SCENARIO = 'base';

export const portfolioShape = {
  key: keySchema,
  name: nameSchema.optional(),
  timeZone: timeZoneSchema,
  currency: z.string().regex(/^[A-Z]{3}$/, 'must be a code of three capitals, such as EUR'),
};

const createSchema = strictObject({
  ...portfolioShape,
  assets: assetChangesShape.assets,
  message: messageSchema.optional(),
});

function recordPortfolioEvent(context: Context, { id, key, name, timeZone, currency }: Portfolio, verb: string) {
  return recordEvent(context, {
    action: `portfolio.${verb.toLowerCase()}`,
    portfolioId: id,
    subjectType: 'Portfolio',
    subjectId: id,
    summary: `${verb} portfolio "${key}"`,
    details: { key, name, timeZone, currency },
  });
}

/** A portfolio without any scenario yet. Call inside the write transaction. */
export async function addPortfolio(
  context: Context,
  { key, name = key, timeZone, currency }: z.output<z.ZodObject<typeof portfolioShape>>,
): Promise<Portfolio> {
  authorize(context, 'administer', null);
  if (await context.db.portfolio.count({ where: { key } })) {
    throw userError('ALREADY_EXISTS', `There is already a portfolio "${key}"; choose another key.`, 'key');
  }
  const portfolio = await context.db.portfolio.create({
    data: { key, name, timeZone, currency, createdAt: context.now() },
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
  const input = parseInput(strictObject({ portfolio: keySchema, name: nameSchema.optional() }), rawInput);
  return inWriteTransaction(context, async (context) => {
    const found = await findPortfolio(context, input.portfolio, 'administer');
    if (input.name === undefined || input.name === found.name) return found;
    const portfolio = await context.db.portfolio.update({ where: { id: found.id }, data: { name: input.name } });
    await recordPortfolioEvent(context, portfolio, 'Updated');
    return portfolio;
  });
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
