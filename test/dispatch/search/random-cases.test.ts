import { hasSchedule, solveCase } from '../../../src/dispatch/index.js';
import { SEARCH_METHODS } from '../../../src/dispatch/search/index.js';
import { randomCase } from '../support/random-case.js';
import { search } from './support.js';

const seeds = (count) => [...Array(count).keys()];

test('a search finds a schedule exactly where one exists, and nearly always the optimum', async () => {
  const gaps = [];
  for (const seed of seeds(60)) {
    const caseFile = randomCase(seed, { maxPeriods: 6 });
    const exact = await solveCase(caseFile, { method: 'exact' });
    const { cost } = await search(caseFile, { method: SEARCH_METHODS[seed % SEARCH_METHODS.length], seed });
    expect({ seed, found: cost !== undefined }).toEqual({ seed, found: hasSchedule(exact) });
    if (!hasSchedule(exact)) continue;
    expect(cost).toBeGreaterThan(exact.lowerBound - 1e-4);
    gaps.push((cost - exact.totalCost) / Math.abs(exact.totalCost));
  }
  expect(gaps.length).toBeGreaterThan(40);
  expect(gaps.filter((gap) => gap > 0.001).length).toBeLessThanOrEqual(2);
}, 300_000);

test.each([true, false])('schedules with valve points pass the verifier when polish is %s', async (polish) => {
  const results = [];
  for (const seed of seeds(40)) {
    const caseFile = randomCase(seed, { valvePoints: true, roomyGrid: true, maxOfKind: 3 });
    results.push(await search(caseFile, { settings: { evaluations: 200, polish } }));
  }
  expect(results.filter((result) => result.schedule).length).toBeGreaterThan(30);
});
