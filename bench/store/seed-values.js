import { DAY_MS } from '../../dist/core/time.js';
import { mutate } from '../../test/support/mutate.js';
import { timed } from './support.js';

export const YEAR = { from: '2023-01-01T00:00:00Z', to: '2024-01-01T00:00:00Z' };
const VALUES_A_DAY = 96;
const VALUES_A_SERIES = 100_000;

/** Synthetic MW with three decimals, as a meter gives them. */
function wave(length, phase) {
  return Array.from(
    { length },
    (_, index) => Math.round(1000 * (20 + 9 * Math.sin(index / 15 + phase) + 4 * Math.sin(index * 1.7))) / 1000,
  );
}

function append(client, portfolio, series, input) {
  return mutate(client, 'seriesAppend', { portfolio, series, unit: 'MW', stepMinutes: 15, ...input });
}

/** Appends whole histories through the API, and returns how many values a second that took. */
export async function seedValues(client, portfolios, count) {
  let totalMs = 0;
  for (let index = 0; index < count / VALUES_A_SERIES; index++) {
    const input = { start: '2022-01-01T00:00:00Z', values: wave(VALUES_A_SERIES, index), knownAfterMinutes: 0 };
    const [portfolio, series] = [
      portfolios[index % portfolios.length],
      `history-${Math.floor(index / portfolios.length)}`,
    ];
    totalMs += await timed(() => append(client, portfolio, series, input));
  }
  return count / (totalMs / 1000);
}

/** A year as it comes in operation: one write a day, which also corrects the day before. */
export async function seedMeter(client, portfolio, days) {
  for (let day = 0; day < days; day++) {
    const startMs = Date.parse(YEAR.from) + (day - 1) * DAY_MS;
    const input = {
      start: new Date(startMs),
      values: wave(2 * VALUES_A_DAY, day),
      knownAt: new Date(startMs + 2 * DAY_MS),
    };
    await append(client, portfolio, 'meter', input);
  }
}
