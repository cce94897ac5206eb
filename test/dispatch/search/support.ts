import { resolveCase } from '../../../src/dispatch/plant/resolve.js';
import { parseCase, verifySchedule } from '../../../src/dispatch/index.js';
import { toSchedule } from '../../../src/dispatch/plant/schedule.js';
import { SEARCH_GAP_PERCENT, searchSchedule } from '../../../src/dispatch/search/index.js';
import { BestKnown } from '../../../src/dispatch/exact/best-known.js';
import { relax } from '../../../src/dispatch/exact/relax.js';
import { modelPlant } from '../../../src/dispatch/programme/plant.js';
import { startWithinReach } from '../../../src/dispatch/reach/within-reach.js';

export function hourlyCase(periods, assets) {
  const start = '2024-01-01T00:00:00Z';
  return parseCase({ formatVersion: 1, name: 'test', currency: 'EUR', start, stepMinutes: 60, periods, ...assets });
}

export const demand = (demandMw, more = {}) => [{ key: 'load', demandMw, ...more }];

/** Searches on a small budget. Any schedule must pass the verifier, at the cost that the search claims. */
export async function search(caseFile, { settings = {}, shouldStop = () => false, ...options } = {}) {
  const { plants } = await startWithinReach([resolveCase(caseFile)], () => false);
  const { programme, model } = modelPlant(plants[0]);
  const known = new BestKnown(programme, { shouldStop: () => false });
  await relax(known);
  known.options = { shouldStop, targetGapPercent: SEARCH_GAP_PERCENT };
  const result = await searchSchedule(model, known, {
    method: 'pbil',
    seed: 1,
    settings: { evaluations: 1000, ...settings },
    ...options,
  });
  if (!result.setpoints) return { ...result, schedule: undefined };
  const schedule = toSchedule(model.plant, result.setpoints);
  const { violations, totalCost } = verifySchedule(caseFile, schedule);
  expect({ name: caseFile.name, violations }).toEqual({ name: caseFile.name, violations: [] });
  expect(result.cost).toBeCloseTo(totalCost, 5);
  return { ...result, schedule };
}
