import { permittedPortfolios, type Context } from '../../access/index.js';
import { readablePortfolios } from '../../portfolios/index.js';

export const idsOf = (rows: { id: string }[]) => ({ in: rows.map(({ id }) => id) });

/** The ids of the portfolios that the caller may read, or of those named; undefined stands for all. */
export async function readablePortfolioIds(context: Context, keys: string | string[] | undefined) {
  if (keys === undefined) return permittedPortfolios(context, 'read');
  return idsOf(await readablePortfolios(context, [keys].flat()));
}

export const BY_START = { by: 'number', positionOf: (row: { startSequence: number }) => row.startSequence } as const;

export function newestFirst(take: number, after: string | undefined) {
  const startSequence = after === undefined ? undefined : { lt: Number(after) };
  return { take, orderBy: { startSequence: 'desc' }, startSequence } as const;
}
