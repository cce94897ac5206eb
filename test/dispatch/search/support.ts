import { resolveCase } from '../../../src/dispatch/plant/resolve.js';
import { parseCase, verifySchedule } from '../../../src/dispatch/index.js';
import { toSchedule } from '../../../src/dispatch/plant/schedule.js';
import { searchSchedule } from '../../../src/dispatch/search/index.js';

export function hourlyCase(periods, assets) {
  const start = '2024-01-01T00:00:00Z';
  return parseCase({ formatVersion: 1, name: 'test', currency: 'EUR', start, stepMinutes: 60, periods, ...assets });
}

export const demand = (demandMw, more = {}) => [{ key: 'load', demandMw, ...more }];

/** Searches on a small budget. Any schedule must pass the verifier, at the cost that the search claims. */
export function search(caseFile, { settings = {}, ...options } = {}) {
  const plant = resolveCase(caseFile);
  const result = searchSchedule(plant, {
    method: 'pbil',
    seed: 1,
    settings: { evaluations: 1000, ...settings },
    ...options,
  });
  if (!result.setpoints) return { ...result, schedule: undefined };
  const schedule = toSchedule(plant, result.setpoints);
  const { violations, totalCost } = verifySchedule(caseFile, schedule);
  expect({ name: caseFile.name, violations }).toEqual({ name: caseFile.name, violations: [] });
  expect(result.cost).toBeCloseTo(totalCost, 5);
  return { ...result, schedule };
}
