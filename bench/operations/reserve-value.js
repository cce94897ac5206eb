import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { addDays, dayBounds } from '../../dist/core/days.js';
import { solveCase } from '../../dist/dispatch/index.js';
import { printTable } from '../dispatch/support.js';

const TIME_ZONE = 'Europe/Berlin';
const HOUR_MS = 3_600_000;
const BATTERY = {
  ...{ key: 'battery', capacityMwh: 2, maxChargeMw: 1, maxDischargeMw: 1, initialSoc: 0.5 },
  ...{ chargeEfficiency: 0.95, dischargeEfficiency: 0.95, chargeCost: 4, dischargeCost: 4 },
};
/** By the columns of the prices' file. */
const PRODUCTS = {
  fcr: { direction: 'symmetric', sustainHours: 0.25 },
  afrr_up: { direction: 'up', sustainHours: 1 },
  afrr_down: { direction: 'down', sustainHours: 1 },
};
const VARIANTS = [
  { name: 'Energy alone', keys: [] },
  { name: 'With FCR, in lots of 1 MW', keys: ['fcr'], lotMw: 1 },
  { name: 'With FCR and aFRR, in lots of 1 MW', keys: Object.keys(PRODUCTS), lotMw: 1 },
  { name: 'The same in a pool, so in any amount', keys: Object.keys(PRODUCTS) },
];

/** The rows of a plain file by the time in its first column. */
function readRows(path) {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const toRecord = (cells) => Object.fromEntries(names.map((name, index) => [name, parseFloat(cells[index])]));
  return new Map(rows.map((cells) => [Date.parse(cells[0]), toRecord(cells)]));
}

function caseOfDay(day, { keys, lotMw }, energy, reserve) {
  const { startMs, endMs } = dayBounds(day, TIME_ZONE);
  const periods = (endMs - startMs) / HOUR_MS;
  const hourly = (rows, name) => Array.from({ length: periods }, (_, t) => rows.get(startMs + t * HOUR_MS)[name]);
  const price = hourly(energy, 'price_eur_mwh');
  return {
    ...{ formatVersion: 1, name: day, currency: 'EUR', start: new Date(startMs).toISOString(), timeZone: TIME_ZONE },
    ...{ stepMinutes: 60, periods, storageUnits: [BATTERY] },
    grid: { importLimitMw: 1, exportLimitMw: 1, buyPrice: price, sellPrice: price },
    reserveProducts: keys.map((key) => ({
      key,
      ...PRODUCTS[key],
      price: hourly(reserve, key),
      blockHours: 4,
      lotMw,
      providers: [BATTERY.key],
    })),
  };
}

/**
 * What reserve adds for a battery of 1 MW and 2 MWh from July to December 2024. Every price counts as known, every offer
 * as accepted, and activation is left out. Returns whether each day was solved to its proven optimum.
 */
export async function reserveValue({ shared, quick }) {
  const energy = readRows(resolve(shared, 'data/smard/de-hourly-2023-2024.csv'));
  const reserve = readRows(resolve(shared, 'data/reserves/de-2024.csv'));
  const days = Array.from({ length: quick ? 7 : 184 }, (_, index) => addDays('2024-07-01', index));
  const outcomes = [];
  for (const variant of VARIANTS) {
    const outcome = { name: variant.name, profit: 0, reserveIncome: 0, optimalDays: 0 };
    for (const day of days) {
      const result = await solveCase(caseOfDay(day, variant, energy, reserve), { method: 'exact' });
      outcome.profit -= result.totalCost;
      outcome.reserveIncome -= result.costs.byCategory.reserveIncome;
      outcome.optimalDays += Number(result.status === 'OPTIMAL');
    }
    outcomes.push(outcome);
  }
  printTable(
    `A battery of 1 MW and 2 MWh, ${days.length} days from ${days[0]}, with all prices known; EUR`,
    outcomes.map(({ name, profit, reserveIncome, optimalDays }) => ({
      Markets: name,
      Profit: profit.toFixed(0),
      'Of it, reserve': reserveIncome.toFixed(0),
      'Added to energy alone': (profit - outcomes[0].profit).toFixed(0),
      'Times energy alone': (profit / outcomes[0].profit).toFixed(2),
      'Days proven optimal': optimalDays,
    })),
  );
  return outcomes.every(({ optimalDays }) => optimalDays === days.length);
}
