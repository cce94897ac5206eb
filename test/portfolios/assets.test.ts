import fc from 'fast-check';
import { useServer } from '../support/server.js';
import { BATTERY, countRows, GAS, newPortfolio } from './support.js';

const server = useServer({ worker: false });

const WIND = { key: 'wind', capacityMw: 3, availableMw: { series: 'wind', scale: 0.5 } };

/** The selection that reads back exactly the fields of a sample. */
function selectionOf(sample) {
  if (Array.isArray(sample)) return selectionOf(sample[0]);
  if (typeof sample !== 'object') return '';
  return `{ ${Object.entries(sample).map(([name, value]) => `${name} ${selectionOf(value)}`)} }`;
}

test('every field of all eight kinds comes back as it was given', async () => {
  const outages = [{ start: '2024-06-01T06:00:00.000Z', end: '2024-06-01T09:00:00.000Z' }];
  const ramps = { rampUpMwPerHour: 2, rampDownMwPerHour: 3, initialMw: 1.5 };
  const forecast = {
    model: 'LSTM',
    vendorSeries: 'v',
    curtailedSeries: 'c',
    knownAheadSeries: ['u', 'w'],
    pastSeries: ['t'],
  };
  const plant = { capacityMw: 3, operatingCost: 6, curtailmentPenalty: 150, hvdcLink: 'link', outages };
  const assets = {
    grid: {
      name: 'Substation',
      ...{ importLimitMw: { constant: 6 }, exportLimitMw: { constant: 3 }, imbalanceSpread: 30 },
      ...{ buyPrice: { series: 'price', scale: 1, offset: 25 }, sellPrice: { series: 'price', scale: 0.9, offset: 0 } },
    },
    loads: [{ key: 'town', demandMw: { series: 'plan', actualSeries: 'meter' }, upwardReserveMw: { constant: 0.5 } }],
    gasUnits: [
      {
        ...{ ...GAS, ...ramps, name: '燃气 1', quadraticCost: 4, noLoadCost: 9, outages },
        ...{ heatRate: 2, fuelPrice: { series: 'fuel' }, emissionsTonnesPerMwh: 0.4, carbonPrice: { constant: 80 } },
        commitment: {
          ...{ initiallyOn: true, hoursInState: 2, startupCost: 50, minUpHours: 3, minDownHours: 4 },
          ...{ colderStarts: [{ afterHoursOff: 8, cost: 90 }], startupLimitMw: GAS.maxMw, shutdownLimitMw: GAS.minMw },
        },
        costCurve: [GAS.minMw, GAS.maxMw].map((mw) => ({ mw, costPerHour: 7 * mw })),
        valvePoint: { amplitude: 30, frequency: 0.04 },
      },
    ],
    windFarms: [{ key: 'wind', ...plant, availableMw: { series: 'wind', forecast } }],
    pvPlants: [{ key: 'pv', ...plant, availableMw: { constant: 2 } }],
    hvdcLinks: [{ key: 'link', capacityMw: { constant: 4 }, lossFraction: 0.02, ...ramps, outages }],
    storageUnits: [{ ...BATTERY, minSoc: 0.1, maxSoc: 0.9, finalSoc: 0.6, chargeCost: 1, dischargeCost: 2, outages }],
    interruptibleLoads: [{ key: 'mill', maxInterruptionMw: { constant: 1 }, compensation: 180, maxDailyEnergyMwh: 2 }],
  };
  const plan = await newPortfolio(server, assets);

  const head = await plan.head(`assets ${selectionOf(assets)} missingSeries`);
  expect(head.assets).toEqual(assets);
  expect(head.missingSeries.sort()).toEqual(['c', 'fuel', 'meter', 'plan', 'price', 't', 'u', 'v', 'w', 'wind']);
  expect((await server.operation('audit-verification')).auditVerification.finding).toBeNull();
});

test('numbers are stored to the last bit', async () => {
  const sizes = fc.sample(fc.double({ min: 1e-9, max: 1e6, noNaN: true }), { seed: 1, numRuns: 300 });
  const gasUnits = [0.1 + 0.2, ...sizes].map((maxMw, index) => ({ key: `gas-${index}`, minMw: 0, maxMw }));
  const plan = await newPortfolio(server, { gasUnits });

  expect((await plan.head('assets { gasUnits { key minMw maxMw } }')).assets.gasUnits).toEqual(gasUnits);
});

test.each([
  [
    'a minimum above the maximum',
    { gasUnits: [{ key: 'gas', minMw: 6 }] },
    'assets.gasUnits[0].minMw',
    /"gas".*above maxMw 5/,
  ],
  [
    'an efficiency above 1',
    { storageUnits: [{ key: 'battery', chargeEfficiency: 95 }] },
    'assets.storageUnits[0].chargeEfficiency',
    /"battery".*at most 1/,
  ],
  ['an unknown link', { windFarms: [{ ...WIND, hvdcLink: 'sea' }] }, 'assets.windFarms[0].hvdcLink', /"wind".*"sea"/],
  ['a new asset without a field', { loads: [{ key: 'town' }] }, 'assets.loads[0].demandMw', /"town".*required/],
  ['a key of another kind', { windFarms: [{ ...WIND, key: 'gas' }] }, 'assets.windFarms[0].key', /unique/],
  ['the same key twice', { gasUnits: [GAS, GAS] }, 'assets.gasUnits[1].key', /unique/],
  [
    'a constant with a series',
    { loads: [{ key: 'town', demandMw: { constant: 1, series: 'load' } }] },
    'assets.loads[0].demandMw',
    /either a constant/,
  ],
  [
    'more wind than capacity',
    { windFarms: [{ ...WIND, availableMw: { constant: 4 } }] },
    'assets.windFarms[0].availableMw',
    /above capacityMw 3/,
  ],
])('%s is refused by name, and the rest of the commit is not stored', async (_, assets, field, message) => {
  const plan = await newPortfolio(server);
  const before = [await countRows(server, 'AssetRevision'), await countRows(server, 'AuditEvent')];

  const result = await plan.update(1, { hvdcLinks: [{ key: 'link', capacityMw: { constant: 1 } }], ...assets });

  expect(result).toEqual({
    version: null,
    userErrors: [{ code: 'INVALID_INPUT', field, message: expect.stringMatching(message) }],
  });
  expect([await countRows(server, 'AssetRevision'), await countRows(server, 'AuditEvent')]).toEqual(before);
});

test('a portfolio with an impossible asset is not created at all', async () => {
  const input = { key: 'half', timeZone: 'UTC', currency: 'EUR', assets: { gasUnits: [{ ...GAS, minMw: 9 }] } };

  const { portfolioCreate } = await server.operation('portfolio-create', { input });

  expect(portfolioCreate.userErrors).toMatchObject([{ field: 'assets.gasUnits[0].minMw' }]);
  expect(await server.query('{ portfolio(key: "half") { id } }')).toEqual({ portfolio: null });
});

test('an edit keeps what it leaves out, clears what it sets to null, and drops the scale of a replaced series', async () => {
  const commitment = { initiallyOn: true, startupCost: 50 };
  const plan = await newPortfolio(server, {
    gasUnits: [{ ...GAS, rampUpMwPerHour: 2, commitment }],
    windFarms: [WIND],
  });

  const { version } = await plan.update(1, {
    gasUnits: [{ key: 'gas', rampUpMwPerHour: null, commitment: { minUpHours: 3 } }],
    windFarms: [{ key: 'wind', availableMw: { series: 'own-wind' } }],
  });

  expect(version.changes.flatMap((change) => change.fields).sort((a, b) => a.field.localeCompare(b.field))).toEqual([
    { field: 'availableMw.scale', before: 0.5, after: 1 },
    { field: 'availableMw.series', before: 'wind', after: 'own-wind' },
    { field: 'commitment.minUpHours', before: 0, after: 3 },
    { field: 'rampUpMwPerHour', before: 2, after: null },
  ]);
});

test('a link that a plant still uses cannot be removed', async () => {
  const hvdcLinks = [{ key: 'link', capacityMw: { constant: 2 } }];
  const plan = await newPortfolio(server, { hvdcLinks, windFarms: [{ ...WIND, hvdcLink: 'link' }] });

  const { userErrors } = await plan.update(1, {}, { removeAssets: ['link'] });

  expect(userErrors[0].message).toMatch(/"wind".*no HVDC link has the key "link"/);
});

test('a series in kW cannot drive a field in MW without a scale', async () => {
  const plan = await newPortfolio(server);
  await server.query(`mutation { seriesAppend(input: { portfolio: "${plan.key}", series: "meter", unit: "kW",
    stepMinutes: 60, start: "2024-01-01T00:00:00Z", values: [900] }) { userErrors { message } } }`);

  const refused = await plan.update(1, { loads: [{ key: 'town', demandMw: { series: 'meter' } }] });
  const scaled = await plan.update(1, { loads: [{ key: 'town', demandMw: { series: 'meter', scale: 0.001 } }] });

  expect(refused.userErrors[0].message).toMatch(/demandMw of "town" needs MW, but series "meter" is in kW/);
  expect(scaled.userErrors).toEqual([]);
});

test('the database itself refuses an impossible asset', async () => {
  await expect(
    server.sql(`WITH revision AS (INSERT INTO "AssetRevision" VALUES (gen_random_uuid(), 'GAS_UNIT', 'bad') RETURNING id)
      INSERT INTO "GasUnit" ("revisionId", "minMw", "maxMw", "quadraticCost", "linearCost", "noLoadCost")
      SELECT id, 2, 1, 0, 0, 0 FROM revision`),
  ).rejects.toThrow(/output_range/);
});
