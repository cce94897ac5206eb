import {
  BALANCING_RULES,
  DISPATCH_METHODS,
  hasSchedule,
  parseCase,
  settlePlan,
  solveCase,
  withImbalancePrices,
} from '../../src/dispatch/index.js';
import { randomCase } from '../dispatch/support/random-case.js';
import { disturbed, seeds } from './cases.js';

const ruleOf = (seed) => BALANCING_RULES[seed % 2];

/** Random cases with a plan each, by the methods in turn. Searches are cut short, so that their plans are poor. */
async function* plans(count, options = {}) {
  let found = 0;
  for (const seed of seeds(count)) {
    const method = DISPATCH_METHODS[(seed >> 1) % DISPATCH_METHODS.length];
    const caseFile = randomCase(seed, { valvePoints: method !== 'exact' && seed % 5 === 0, ...options });
    const result = await solveCase(caseFile, { method, seed, settings: { evaluations: 100, polish: false } });
    if (!hasSchedule(result)) continue;
    found++;
    yield { seed, caseFile, result, balancing: ruleOf(seed) };
  }
  expect(found).toBeGreaterThan(count / 2);
}

test('with actuals equal to the forecast, the realised cost is the planned one, for every method', async () => {
  for await (const { seed, ...plan } of plans(48)) {
    const { totals } = await settlePlan({ ...plan, actual: plan.caseFile });
    const { realisedCost, unservedMwh, surplusMwh, storageShortfallMwh, curtailedMwh } = totals;
    expect({ seed, realisedCost, curtailedMwh, missed: unservedMwh + surplusMwh + storageShortfallMwh }).toEqual({
      seed,
      realisedCost: expect.closeTo(plan.result.totalCost, 3),
      curtailedMwh: expect.closeTo(plan.result.curtailment.total.curtailedMwh, 5),
      missed: 0,
    });
  }
});

// `settlePlan` throws if the verifier finds a limit broken, or if its bound is above the realised cost.
test('whatever happens, the plant keeps its limits, the parts add up, and hindsight is no dearer', async () => {
  let strained = 0;
  for await (const { seed, ...plan } of plans(60)) {
    const actual = disturbed(disturbed(plan.caseFile, seed), -seed);
    if (actual.grid && seed % 4 < 2) actual.grid = { ...actual.grid, importLimitMw: 0.5, exportLimitMw: 0 };
    if (actual.grid && seed % 3 === 0) {
      const prices = { imbalanceBuyPrice: (seed % 200) - 20, imbalanceSellPrice: 40, imbalanceSpread: undefined };
      actual.grid = { ...actual.grid, ...prices };
    }
    const { totals } = await settlePlan({ ...plan, actual: parseCase(actual) }).catch((error) => {
      throw new Error(`Seed ${seed}: ${error.message}`);
    });
    expect(totals.cashCost + totals.penaltyCost).toBeCloseTo(totals.realisedCost, 4);
    if (!actual.gasUnits.some((unit) => unit.valvePoint)) expect(totals.hindsightGap).toBeLessThan(0.05);
    if (totals.unservedMwh + totals.surplusMwh + totals.storageShortfallMwh > 0) strained++;
  }
  expect(strained).toBeGreaterThan(10);
});

test('with a spread and room on the grid, hindsight is the exact dispatch of the actuals', async () => {
  let compared = 0;
  for await (const { seed, caseFile, ...plan } of plans(40, { roomyGrid: true })) {
    const { positionMw, imbalanceBuyPrice, imbalanceSellPrice, ...grid } = disturbed(caseFile, seed).grid;
    const loads = caseFile.loads.map(({ key, demandMw }) => ({ key, demandMw }));
    const actual = parseCase({ ...disturbed(caseFile, seed), loads, grid: { ...grid, imbalanceSpread: 500 } });
    const { totals, warnings } = await settlePlan({ ...plan, caseFile, actual });
    if (positionMw !== undefined || warnings.length > 0 || totals.storageShortfallMwh > 0) continue;
    if (actual.gasUnits.some((unit) => unit.valvePoint)) continue;
    const best = await solveCase(actual, { method: 'exact', settings: { targetGapPercent: 1e-5 } });
    expect(Math.abs(totals.hindsightCost - best.totalCost)).toBeLessThan(1e-3 + 1e-5 * Math.abs(best.totalCost));
    compared++;
  }
  expect(compared).toBeGreaterThan(10);
});

test('what the plant does in a period does not depend on what happens later', async () => {
  for await (const { seed, caseFile, ...plan } of plans(24)) {
    const from = Math.ceil(caseFile.periods / 2);
    const first = withImbalancePrices(disturbed(caseFile, seed)).caseFile;
    const beforeChange = async (actual) => {
      const { schedule } = await settlePlan({ ...plan, caseFile, actual });
      return Object.values(schedule).flatMap((asset) => Object.values(asset).map((values) => values.slice(0, from)));
    };
    expect(await beforeChange(disturbed(first, seed + 1, from))).toEqual(await beforeChange(first));
  }
});
