import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTable } from '../../dist/tables/index.js';

export const GEFCOM_FILE = 'data/gefcom2014-wind/ten-farms.csv';

/** The 10–90% band must hold 77 to 83% of the actuals. */
export const holdsItsShare = (inBandPercent) => Math.abs(inBandPercent - 80) <= 3;

export const pinballLoss = (level, forecast, actual) => (actual - forecast) * (level - (actual < forecast));

/** With --quick a section shows that it runs, and its scores mean nothing. */
export const QUICK_SETTINGS = { units: 8, epochs: 1, ensembleSize: 1 };

/** A file as the engine's time axis, and its columns by name. */
export function readData(shared, file, timeZone, options = {}) {
  const { startMs, stepMinutes, columns } = readTable(readFileSync(join(shared, file)), { timeZone, ...options });
  return {
    axis: { startMs, stepMinutes, timeZone },
    columns: Object.fromEntries(columns.map(({ name, values }) => [name, values])),
  };
}

export const inputsOf = (columns, names) => names.map((name) => ({ name, values: columns[name] }));

export const readSmard = (shared) => readData(shared, 'data/smard/de-hourly-2023-2024.csv', 'Europe/Berlin');

export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export const round = (value, digits = 0) => (value == null ? null : Number(value.toFixed(digits)));
export const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
