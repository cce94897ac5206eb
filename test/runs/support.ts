// A small stored plant whose best plan can be worked out on paper. Power costs 50 before local noon and 100 after.
//
//   wind    20 MW behind a link of 15, less a load of 10: 5 MW sold all day   −5 × (12 × 50 + 12 × 100) = −9000
//   gas     5 MW at 80, in the twelve dear hours                               5 × 12 × (80 − 100)      = −1200
//   battery 10 MWh moved from cheap to dear hours                              10 × (50 − 100)          =  −500
//   penalty 5 MW curtailed all day, at 2                                       5 × 24 × 2               =   240
import { DateTime } from 'luxon';
import { HOUR_MS } from '../../src/core/time.js';
import { eventually } from '../support/eventually.js';
import { mutate } from '../support/mutate.js';

export { mutate };

export const DAY = '2024-06-03';
export const DAY_COST = -10_460;

export const PLANT = {
  grid: {
    importLimitMw: { constant: 100 },
    exportLimitMw: { constant: 100 },
    buyPrice: { series: 'price' },
    sellPrice: { series: 'price' },
  },
  loads: [{ key: 'town', name: 'The town', demandMw: { series: 'demand' } }],
  gasUnits: [{ key: 'gas', minMw: 0, maxMw: 5, linearCost: 80 }],
  windFarms: [
    { key: 'wind', capacityMw: 30, availableMw: { series: 'wind' }, curtailmentPenalty: 2, hvdcLink: 'cable' },
  ],
  hvdcLinks: [{ key: 'cable', capacityMw: { constant: 15 } }],
  storageUnits: [
    {
      key: 'battery',
      capacityMwh: 10,
      maxChargeMw: 5,
      maxDischargeMw: 5,
      chargeEfficiency: 1,
      dischargeEfficiency: 1,
      initialSoc: 0,
    },
  ],
};

/** Input for a dispatch that goes on until it is stopped. */
export const ENDLESS = { method: 'GA', settings: { evaluations: 10_000_000, polish: false }, timeLimitSeconds: 3600 };

const TIME_ZONE = 'Europe/Berlin';
const KNOWN_AT = '2024-01-01T00:00:00Z';

/** Hourly values that count as known since the start of 2024, unless `input` says otherwise. */
export function append(client, portfolio, series, start, values, input = {}) {
  return mutate(client, 'seriesAppend', { portfolio, series, start, values, knownAt: KNOWN_AT, ...input });
}

/** Stores the plant as the scenario `base`, with its series for `days` days from the local day `from`. */
export async function createPlant(
  client,
  key,
  { assets = PLANT, currency = 'EUR', from = '2024-05-30', days = 10 } = {},
) {
  const first = DateTime.fromISO(from, { zone: TIME_ZONE });
  const hours = (first.plus({ days }).toMillis() - first.toMillis()) / HOUR_MS;
  const times = Array.from({ length: hours }, (_, hour) => first.plus({ hours: hour }));
  await mutate(client, 'portfolioCreate', { key, timeZone: TIME_ZONE, currency, assets });
  for (const [series, unit, valueAt] of [
    ['price', `${currency}/MWh`, (time) => (time.hour < 12 ? 50 : 100)],
    ['demand', 'MW', () => 10],
    ['wind', 'MW', () => 20],
  ]) {
    await append(client, key, series, first.toUTC().toISO(), times.map(valueAt), { unit, stepMinutes: 60 });
  }
  return key;
}

/** Forks `base` and changes assets in the fork. */
export async function fork(client, portfolio, key, assets) {
  await mutate(client, 'scenarioFork', { portfolio, scenario: 'base', key });
  await mutate(client, 'scenarioUpdate', { portfolio, scenario: key, expectedVersion: 1, message: 'Try it', assets });
  return key;
}

/** The payload of `dispatchStart`; by default for `base` on DAY, solved exactly. */
export async function tryDispatch(client, portfolio, input = {}) {
  const usual = { portfolio, scenario: 'base', method: 'EXACT', day: input.start ? undefined : DAY };
  return (await client.operation('dispatch-start', { input: { ...usual, ...input } })).dispatchStart;
}

/** The id of the run. */
export async function startDispatch(client, portfolio, input) {
  const { run, userErrors } = await tryDispatch(client, portfolio, input);
  if (!run) throw new Error(JSON.stringify(userErrors));
  return run.id;
}

/** The run now, with the given fields of a DispatchRun. */
export async function readRun(client, id, fields = 'totalCost') {
  const text = `query ($id: ID!) { run(id: $id) { id status error { code message } warnings ... on DispatchRun { ${fields} } } }`;
  return (await client.query(text, { id })).run;
}

export function reaches(client, id, ...statuses) {
  return eventually(async () => statuses.includes((await readRun(client, id, 'day')).status));
}

export async function finished(client, id, fields) {
  await reaches(client, id, 'SUCCEEDED', 'FAILED', 'CANCELLED');
  return readRun(client, id, fields);
}

/** Starts a dispatch and waits for its end. */
export async function dispatch(client, portfolio, input, fields) {
  return finished(client, await startDispatch(client, portfolio, input), fields);
}

/** Runs SQL with the database's triggers switched off, as someone who tampers with it would. */
export async function withoutGuards(server, text, values) {
  await server.sql('SET session_replication_role = replica');
  await server.sql(text, values).finally(() => server.sql('RESET session_replication_role'));
}
