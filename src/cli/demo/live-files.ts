import { readFile } from 'node:fs/promises';
import { addDays, dayBounds, localDay } from '../../core/days.js';
import { packagePath } from '../../core/package.js';
import { formatInstant, HOUR_MS } from '../../core/time.js';

/** Whole weeks and nearly whole years, so that weekdays and seasons stay in step as the history repeats. */
const CYCLE_HOURS = 104 * 7 * 24;

type Column = readonly [heading: string, source: string, scale: number];

const METERS: Column[] = [
  ['wind [MW]', 'offshore_mw', 0.0015],
  ['pv [MW]', 'pv_mw', 0.0002],
  ['load [MW]', 'load_mw', 0.00016],
];
const MARKET: Column[] = [
  ['wind-forecast [MW]', 'offshore_da_forecast_mw', 0.0015],
  ['pv-forecast [MW]', 'pv_da_forecast_mw', 0.0002],
  ['price [EUR/MWh]', 'price_eur_mwh', 1],
];

export const startOfHour = (timeMs: number) => timeMs - (timeMs % HOUR_MS);

/** The live demo's files by name: meters up to the last whole hour, and the market to the end of tomorrow. */
export async function makeLiveFiles(fromMs: number, nowMs: number, timeZone: string): Promise<Record<string, Buffer>> {
  const [header, ...rows] = (await readFile(packagePath('seeds', 'synthetic-history.csv'), 'utf8')).split('\n');
  const names = header!.split(',');
  const firstMs = Date.parse(rows[0]!.split(',')[0]!);
  const table = (columns: Column[], toMs: number) => {
    const lines = [['time', ...columns.map(([heading]) => heading)].join()];
    for (let timeMs = startOfHour(fromMs); timeMs < toMs; timeMs += HOUR_MS) {
      const cells = rows.at(((timeMs - firstMs) / HOUR_MS) % CYCLE_HOURS)!.split(',');
      const values = columns.map(([, source, scale]) => (Number(cells[names.indexOf(source)]) * scale).toFixed(2));
      lines.push([formatInstant(timeMs), ...values].join());
    }
    return Buffer.from(`${lines.join('\n')}\n`);
  };
  const tomorrow = dayBounds(addDays(localDay(nowMs, timeZone), 1), timeZone);
  return { 'meters.csv': table(METERS, startOfHour(nowMs)), 'market.csv': table(MARKET, tomorrow.endMs) };
}
