import { lookUpSeries, readValues } from '../../src/series/index.js';

let portfolios = 0;

/** A new portfolio in Berlin, with ways to import into it and to read what it holds. */
export async function newPortfolio(server, assets?) {
  const key = `plant-${++portfolios}`;
  const { portfolioCreate } = await server.query(
    'mutation ($input: PortfolioCreateInput!) { portfolioCreate(input: $input) { portfolio { id } userErrors { message } } }',
    { input: { key, timeZone: 'Europe/Berlin', currency: 'EUR', assets } },
  );
  expect(portfolioCreate.userErrors).toEqual([]);
  const { id } = portfolioCreate.portfolio;
  return {
    key,
    async import(text, input = {}) {
      const variables = { input: { portfolio: key, fileName: 'data.csv', text, ...input } };
      const { report, userErrors } = (await server.operation('series-import', variables)).seriesImport;
      return { ...report, userErrors };
    },
    /** Values and known times from `from` on, or null if there is no such series. */
    async read(seriesKey, from, periods, asOf?) {
      const { db } = await server.context();
      const series = await lookUpSeries(db, id, seriesKey);
      if (!series) return null;
      const span = { fromMs: Date.parse(from), toMs: Date.parse(from) + periods * series.stepMinutes * 60_000 };
      const { values, knownAtMs } = await readValues(db, series, span, { asOf: asOf && new Date(asOf) });
      return { unit: series.unit, values: [...values], knownAt: [...knownAtMs].map((ms) => new Date(ms).toJSON()) };
    },
    events: () =>
      server.sql('SELECT action, details FROM "AuditEvent" WHERE "portfolioId" = $1 ORDER BY sequence', [id]),
  };
}
