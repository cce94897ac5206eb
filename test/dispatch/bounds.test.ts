import { seededRandom, randomInteger } from '../../src/core/random.js';
import { DISPATCH_METHODS, solveCase, verifySchedule } from '../../src/dispatch/index.js';
import { battery, caseOf, fleet, gas, grid, load, outage } from './support/cases.js';
import { randomCase, withRoundNumbers } from './support/random-case.js';

const SEARCH_METHODS = DISPATCH_METHODS.filter((method) => method !== 'exact');

test('on random cases every method passes the verifier, and no cost is below any bound', async () => {
  const seen = { OPTIMAL: 0, INFEASIBLE: 0 };
  for (let seed = 1000; seed < 1080; seed++) {
    const caseFile = seed % 2 === 0 ? randomCase(seed) : withRoundNumbers(randomCase(seed));
    const method = SEARCH_METHODS[seed % SEARCH_METHODS.length];
    const proven = await solveCase(caseFile, { method: 'exact' });
    const searched = await solveCase(caseFile, { method, seed, settings: { evaluations: 100 } });
    seen[proven.status]++;
    expect([seed, searched.status === 'INFEASIBLE']).toEqual([seed, proven.status === 'INFEASIBLE']);
    if (proven.status === 'INFEASIBLE') expect(proven.shortfalls).not.toEqual([]);
    const solved = [proven, searched].filter((result) => result.schedule);
    for (const result of solved) {
      expect(verifySchedule(caseFile, result.schedule)).toMatchObject({ violations: [], totalCost: result.totalCost });
      for (const other of solved) expect(result.totalCost).toBeGreaterThanOrEqual(other.lowerBound - 1e-5);
    }
  }
  expect(seen.OPTIMAL + seen.INFEASIBLE).toBe(80);
  expect(Math.min(seen.OPTIMAL, seen.INFEASIBLE)).toBeGreaterThan(3);
}, 300_000);

function* combinations(choices, length) {
  if (length === 0) yield [];
  else for (const rest of combinations(choices, length - 1)) for (const choice of choices) yield [choice, ...rest];
}

/** The least cost that the verifier accepts when one asset tries every plan and the grid takes the rest. */
function cheapestOf(caseFile, plans) {
  const costs = plans.map(({ supplyMw, ...assets }) => {
    const powerMw = supplyMw.map((mw, t) => caseFile.loads[0].demandMw[t] - mw);
    const { violations, totalCost } = verifySchedule(caseFile, { grid: { powerMw }, ...assets });
    return violations.length === 0 ? totalCost : Infinity;
  });
  return Math.min(...costs);
}

// With whole numbers throughout, some optimum is in whole MW, so trying every such plan finds the true one.
async function expectBruteForceOptimum(seeds, makeAssets, plans) {
  for (let seed = 0; seed < seeds; seed++) {
    const random = seededRandom(seed);
    const whole = (low, high) => randomInteger(random, low, high);
    const four = (low, high) => [0, 1, 2, 3].map(() => whole(low, high));
    const market = grid(four(-40, 60), { sellPrice: four(-60, 40), importLimitMw: 4, exportLimitMw: 4 });
    const caseFile = caseOf(4, { grid: market, loads: load(four(0, 4)), ...makeAssets(whole) });
    const result = await solveCase(caseFile, { method: 'exact', settings: { targetGapPercent: 0 } });
    const cheapest = cheapestOf(caseFile, plans(caseFile));
    expect([seed, result.totalCost ?? Infinity]).toEqual([seed, expect.closeTo(cheapest, 4)]);
    expect([seed, result.lowerBound ?? Infinity]).toEqual([seed, expect.closeTo(cheapest, 4)]);
  }
}

test('commitment with ramps and outages agrees with brute force', async () => {
  const plans = [...combinations([0, 1, 2, 3], 4)].map((powerMw) => ({
    supplyMw: powerMw,
    gas: { powerMw, on: powerMw.map((mw) => mw > 0) },
  }));
  const makeUnit = (whole) => {
    const [initialMw, outageHour] = [whole(0, 3), whole(0, 7)];
    const times = { hoursInState: whole(0, 2), minUpHours: whole(0, 3), minDownHours: whole(0, 3) };
    return {
      gasUnits: gas({
        ...{ minMw: whole(1, 2), maxMw: 3, rampUpMwPerHour: whole(0, 2), rampDownMwPerHour: whole(0, 2), initialMw },
        ...{ linearCost: whole(-10, 20), noLoadCost: whole(0, 10), outages: outage(outageHour, outageHour + 1) },
        commitment: { initiallyOn: initialMw > 0, startupCost: whole(0, 20), ...times },
      }),
    };
  };
  await expectBruteForceOptimum(30, makeUnit, () => plans);
}, 300_000);

test('a lossy battery at negative prices costs what brute force finds, and the cheap bound proves it', async () => {
  const plans = [...combinations([-2, -1, 0, 1, 2], 4)].map((supplyMw) => {
    let energyMwh = 1;
    const soc = supplyMw.map((mw) => (energyMwh -= mw > 0 ? mw : mw / 2) / 2);
    const [chargeMw, dischargeMw] = [-1, 1].map((sign) => supplyMw.map((mw) => Math.max(0, sign * mw)));
    return { supplyMw, battery: { chargeMw, dischargeMw, soc } };
  });
  const storageUnits = battery({ capacityMwh: 2, maxChargeMw: 2, maxDischargeMw: 2, chargeEfficiency: 0.5 });
  for (let seed = 0; seed < 15; seed++) {
    const random = seededRandom(seed);
    const buyPrice = [0, 1, 2, 3].map(() => randomInteger(random, -50, 20));
    const caseFile = caseOf(4, { grid: grid(buyPrice), loads: load([3, 3, 3, 3]), storageUnits });
    const cheapest = cheapestOf(caseFile, plans);
    const searched = await solveCase(caseFile, { settings: { evaluations: 10 } });
    expect((await solveCase(caseFile, { method: 'exact' })).totalCost).toBeCloseTo(cheapest, 3);
    expect(searched.lowerBound).toBeCloseTo(cheapest, 3);
  }
}, 300_000);

test('a search on a small case gets the bound of branching', async () => {
  // Half a unit would serve the demand for half the no-load cost, so the relaxation proves only 500 + 50.
  const gasUnits = gas({ linearCost: 10, noLoadCost: 100, commitment: { initiallyOn: false } });
  const result = await solveCase(caseOf(1, { loads: load(50), gasUnits }), { settings: { evaluations: 100 } });
  expect(result).toMatchObject({ status: 'OPTIMAL', lowerBound: expect.closeTo(600, 4) });
}, 60_000);

test('a fleet with too much wind gets a schedule and a close bound without branching', async () => {
  const stages = new Set();
  const onProgress = ({ stage }) => stages.add(stage);
  const result = await solveCase(fleet(18, 72, { windMw: 4 }), { method: 'exact', onProgress, timeLimitSeconds: 600 });
  expect([...stages]).toEqual(['bounding', 'choosing states and directions', 'done']);
  expect(result.curtailment.total.noUseMwh).toBeGreaterThan(100);
  expect(result.gapPercent).toBeLessThan(0.1);
}, 300_000);
