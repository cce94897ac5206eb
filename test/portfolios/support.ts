export const GAS = { key: 'gas', minMw: 1, maxMw: 5, linearCost: 70 };
export const BATTERY = {
  key: 'battery',
  capacityMwh: 4,
  maxChargeMw: 1,
  maxDischargeMw: 1,
  chargeEfficiency: 0.9,
  dischargeEfficiency: 0.9,
  initialSoc: 0.5,
};

let portfolios = 0;

/** A portfolio of its own for one test, with shorthands for the operations on it. */
export async function newPortfolio(server, assets = { gasUnits: [GAS], storageUnits: [BATTERY] }) {
  const portfolio = `plant-${++portfolios}`;
  const created = await server.operation('portfolio-create', {
    input: { key: portfolio, timeZone: 'Europe/Berlin', currency: 'EUR', assets },
  });
  expect(created.portfolioCreate.userErrors).toEqual([]);
  const mutate = async (name, input) =>
    Object.values(await server.operation(name, { input: { portfolio, scenario: 'base', ...input } }))[0];
  const read = async (name, variables) =>
    (await server.operation(name, { portfolio, scenario: 'base', ...variables })).portfolio.scenario;
  return {
    key: portfolio,
    mutate,
    read,
    update: (expectedVersion, assets, input = {}) =>
      mutate('scenario-update', { expectedVersion, message: 'An edit', assets, ...input }),
    head: async (selection, scenario = 'base') =>
      (
        await server.query(
          `{ portfolio(key: "${portfolio}") { scenario(key: "${scenario}") { head { ${selection} } } } }`,
        )
      ).portfolio.scenario.head,
  };
}

export async function countRows(server, table) {
  return (await server.sql(`SELECT count(*)::int AS count FROM "${table}"`))[0].count;
}
