import { battery } from './markets/battery.js';
import { curveSpeed, demo } from './markets/demo-plant.js';
import { germany } from './markets/germany.js';
import { heftcom } from './markets/heftcom.js';
import { reserveValue } from './reserve-value.js';

const PARTS = { speed: curveSpeed, battery, demo, reserve: reserveValue, heftcom };

/**
 * Bidding before the auction, on real prices. `--part a,b` runs some parts alone, `--cache FOLDER` keeps the forecasts
 * for the next run, and `--tuning` takes the first half of 2024, on which settings may be chosen, in place of the second.
 */
export async function markets(options) {
  const names = options.part?.split(',') ?? Object.keys(PARTS);
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part "${unknown}"; choose from ${Object.keys(PARTS).join(', ')}.`);
  const market = germany(options);
  const missed = [];
  for (const name of names) if (!(await PARTS[name](options, market))) missed.push(name);
  if (missed.length > 0) console.log(`\nMissed: ${missed.join(', ')}.`);
  return missed.length === 0;
}
