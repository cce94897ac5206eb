// A stored plant that buys the 4 MW by which its wind of 6 MW falls short of its load of 10, at 50: 4800 a day.
import { append, mutate } from '../runs/support.js';

export const DAY_START = '2024-06-02T22:00:00Z';
export const PLANNED_COST = 24 * 4 * 50;

const HOURLY = { unit: 'MW', stepMinutes: 60 };
const LIMIT = { constant: 100 };

export const GRID = {
  importLimitMw: LIMIT,
  exportLimitMw: LIMIT,
  buyPrice: { constant: 50 },
  sellPrice: { constant: 50 },
  imbalanceSpread: 20,
};

export const windOf = (availableMw) => ({ windFarms: [{ key: 'wind', capacityMw: 20, availableMw }] });

export const hours = (count, mw) => Array(count).fill(mw);

let plants = 0;

/** Its series `expected` holds 6 MW from 1 to 10 June 2024 and `measured` is for the test to fill. */
export async function createPlant(client, assets = {}) {
  const key = `plant-${++plants}`;
  const usual = {
    grid: GRID,
    loads: [{ key: 'town', demandMw: { constant: 10 } }],
    ...windOf({ series: 'expected', actualSeries: 'measured' }),
  };
  await mutate(client, 'portfolioCreate', {
    key,
    timeZone: 'Europe/Berlin',
    currency: 'EUR',
    assets: { ...usual, ...assets },
  });
  await append(client, key, 'expected', '2024-05-31T22:00:00Z', hours(240, 6), HOURLY);
  return key;
}

/** Appends values that become known now, unless `input` says otherwise. */
export function measure(client, portfolio, values, { series = 'measured', start = DAY_START, ...input } = {}) {
  return append(client, portfolio, series, start, values, { ...HOURLY, knownAt: undefined, ...input });
}
