import { solveCase } from '../../src/dispatch/index.js';
import { fixture } from './support/cases.js';

const TRAPS = [
  ['trap-full-battery-negative-price', 0],
  ['trap-sell-above-buy', 50],
  ['trap-penalty-beats-negative-price', 6 * 20],
  ['trap-start-up-ramp', 90 * 10 + 110 * 100],
  ['trap-min-up-carried-in', 40 * 50 + 20 * 10],
  ['trap-quarter-hour-ramp', (7.5 * 40 + 12.5 * 100) / 4],
  ['trap-shared-link', 3 * 100 + 4 * 10],
];

// Wood and Wollenberg, Power Generation, Operation and Control; Soroudi, Power System Optimization Modeling in GAMS.
const BOOKS = [
  ['book-wood-wollenberg', 8194.356],
  ['book-soroudi-thermal', 647964.4601],
  ['book-soroudi-storage-wind', 223360.0645],
];

test.each([...TRAPS, ...BOOKS])('EXACT proves the known cost of %s', async (name, cost) => {
  const result = await solveCase(fixture(name), { method: 'exact' });
  expect(result).toMatchObject({ status: 'OPTIMAL', stoppedBy: 'converged', warnings: [] });
  expect(result.totalCost).toBeCloseTo(cost, 3);
  expect(result.lowerBound).toBeCloseTo(cost, 3);
});

test.each(TRAPS)('the default method finds the known cost of %s', async (name, cost) => {
  const result = await solveCase(fixture(name), { settings: { evaluations: 500 } });
  expect(result).toMatchObject({ method: 'pbil', seed: 1, totalCost: expect.closeTo(cost, 4) });
});

test("the marginal price is Wood and Wollenberg's lambda", async () => {
  const { marginalPrices } = await solveCase(fixture('book-wood-wollenberg'), { method: 'exact' });
  expect(marginalPrices[0]).toBeCloseTo(9.148, 3);
});

test('EXACT declines valve points and points to PBIL, which gets a bound below the best published cost', async () => {
  const caseFile = fixture('book-valve-point-13');
  await expect(solveCase(caseFile, { method: 'exact' })).rejects.toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining('use PBIL'),
  });
  const result = await solveCase(caseFile, { settings: { evaluations: 300 } });
  expect(result).toMatchObject({ status: 'FEASIBLE', marginalPrices: null });
  expect(result.lowerBound).toBeLessThan(17963.83);
  expect(result.lowerBound).toBeGreaterThan(17900);
});
