export const HOUR = 3_600_000;
export const iso = (time) => new Date(time).toISOString();

let portfolios = 0;

/** A new portfolio, with shorthands for its series. */
export async function newPortfolio(server, { timeZone = 'Europe/Berlin', assets } = {}) {
  const portfolio = `plant-${++portfolios}`;
  const { portfolioCreate } = await server.operation('portfolio-create', {
    input: { key: portfolio, timeZone, currency: 'EUR', assets },
  });
  expect(portfolioCreate.userErrors).toEqual([]);

  const tryAppend = async (input) =>
    (await server.operation('series-append', { input: { portfolio, series: 'load', ...input } })).seriesAppend;
  const view = async (name, variables) =>
    (await server.operation(name, { portfolio, series: 'load', ...variables })).portfolio.series;
  return {
    portfolio,
    tryAppend,
    async append(input) {
      const result = await tryAppend({ unit: 'MW', stepMinutes: 60, ...input });
      expect(result.userErrors).toEqual([]);
      return result;
    },
    retract: async (input) =>
      (await server.operation('series-retract', { input: { portfolio, series: 'load', ...input } })).seriesRetract,
    view,
    read: async (variables = {}) => (await view('series-values', variables)).values.values,
  };
}

/** The least of a few tries, since a connection that happens to be opened sends a statement of its own. */
export async function statementsOf(server, read) {
  const counts = [];
  while (counts.length < 4) counts.push(await server.countStatements(read));
  return Math.min(...counts);
}
