/** A portfolio whose scenario `base` buys 10 MW from the grid. */
export async function createPortfolio(client, key) {
  const limit = { constant: 100 };
  const assets = {
    grid: {
      importLimitMw: limit,
      exportLimitMw: limit,
      buyPrice: { constant: 50 },
      sellPrice: { constant: 40 },
      imbalanceSpread: 10,
    },
    loads: [{ key: 'town', demandMw: { constant: 10 } }],
  };
  const { portfolioCreate } = await client.query(
    `mutation ($input: PortfolioCreateInput!) { portfolioCreate(input: $input) { userErrors { message } } }`,
    { input: { key, timeZone: 'UTC', currency: 'EUR', assets } },
  );
  expect(portfolioCreate.userErrors).toEqual([]);
}

export function codeOf({ errors }) {
  return errors?.[0].extensions.code;
}
