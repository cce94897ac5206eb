// A load of 10 MW less 6 MW of wind, and an engine of 0–10 MW at 80, which runs where the price is above that.
// So the plant bids to buy 4 MW at 50, and to sell 6 MW at 120. Deviations cost 20 more than the price.
import { addDays, dayBounds } from '../../src/core/days.js';
import { HOUR_MS } from '../../src/core/time.js';
import { GRID, hours, windOf } from '../operations/support.js';
import { playUntil } from '../routines/support.js';
import { append, finished, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';

export const server = useServer({ worker: true, now: '2024-03-01T00:00:00Z' });
const ZONE = 'Europe/Berlin';
export const PRICE = { series: 'price' };
export const PLANT = {
  grid: { ...GRID, buyPrice: PRICE, sellPrice: PRICE },
  loads: [{ key: 'town', demandMw: { constant: 10 } }],
  gasUnits: [{ key: 'engine', minMw: 0, maxMw: 10, linearCost: 80 }],
  ...windOf({ series: 'expected', actualSeries: 'measured' }),
};
export const HOW = {
  pricePoints: [50, 120],
  priceForecast: { model: 'PERSISTENCE' },
  uncertainty: { trajectories: 3 },
};
export const PRICES = [...hours(12, 50), ...hours(12, 120)];
export const POSITION = [...hours(12, 4), ...hours(12, -6)];
export const AFRR = { key: 'afrr', price: { constant: 3 }, blockHours: 12, sustainHours: 1, maxMw: 2 };
export const HISTORY_DAYS = 20;
export let portfolio, day;

const startOf = (offset) => dayBounds(addDays(day, offset), ZONE).startMs;
/** So many hours into the day of delivery, or into a day near it. */
export const time = (offset, hour) => new Date(startOf(offset) + hour * HOUR_MS).toISOString();
export const at = (offset, hour) => playUntil(server, time(offset, hour));
export const store = (series, offset, values, input = {}) => {
  const unit = series === 'price' ? 'EUR/MWh' : 'MW';
  return append(server, portfolio, series, time(offset, 0), values, {
    unit,
    stepMinutes: 60,
    knownAt: undefined,
    ...input,
  });
};
export const history = (valueAt) =>
  Array.from({ length: (startOf(0) - startOf(-HISTORY_DAYS)) / HOUR_MS }, (_, hour) => valueAt(hour));
export const read = async (fields) =>
  (await server.query(`{ portfolio(key: "${portfolio}") { ${fields} } }`)).portfolio;
export const tryBid = async (input) =>
  (await server.operation('bid-start', { input: { portfolio, scenario: 'base', day, ...HOW, ...input } })).bidStart;
export const clear = async (bidRunId, input) =>
  (await server.operation('clearing-record', { input: { bidRunId, ...input } })).clearingRecord;
export const income = async () =>
  (await server.operation('market-income', { portfolio, fromDay: addDays(day, -1), toDay: day })).portfolio
    .marketIncome;
export const eventTypes = async () =>
  (await server.query(`{ events(portfolio: "${portfolio}") { nodes { type } } }`)).events.nodes.map(({ type }) => type);
export const award = (input) => {
  const blocks = [{ start: time(0, 0), end: time(0, 12), awardedMw: 1, price: 5 }];
  return mutate(server, 'reserveAwardRecord', { portfolio, scenario: 'base', product: 'afrr', blocks, ...input });
};
export const refusal = (text) => ({ userErrors: [{ message: expect.stringContaining(text) }] });
export const closeTo = (values) => values.map((value) => expect.closeTo(value, 4));

export async function bid(input) {
  const { run, userErrors } = await tryBid(input);
  expect(userErrors).toEqual([]);
  await finished(server, run.id);
  return { id: run.id, ...(await server.operation('bid-run', { id: run.id })).run };
}

/** It is 09:00 on the day before. The store's time never runs backwards, so the tests' days rise. */
export async function begin(delivery, assets = {}, priceAt = (hour) => PRICES[hour % 24]) {
  [portfolio, day] = [`plant-${delivery}`, delivery];
  await server.setTime(time(-1, 9));
  await mutate(server, 'portfolioCreate', {
    key: portfolio,
    timeZone: ZONE,
    currency: 'EUR',
    assets: { ...PLANT, ...assets },
  });
  await store('price', -HISTORY_DAYS, history(priceAt));
  await store('expected', 0, hours(49, 6));
}
