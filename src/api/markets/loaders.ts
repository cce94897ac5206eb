import type { PortfolioDay } from '../../runs/index.js';
import { defineAuditedLoader } from '../common/context.js';

/** The clearings of a portfolio's day, newest first. */
export const loadClearings = defineAuditedLoader(async (db, keys: PortfolioDay[]) => {
  const anyOf = (field: keyof PortfolioDay) => ({ in: [...new Set(keys.map((key) => key[field]))] });
  const rows = await db.clearing.findMany({
    where: { portfolioId: anyOf('portfolioId'), day: anyOf('day') },
    orderBy: { number: 'desc' },
  });
  return keys.map(({ portfolioId, day }) => rows.filter((row) => row.portfolioId === portfolioId && row.day === day));
});
