import { seededRandom } from '../../src/core/random.js';
import { branchAndCut } from '../../src/dispatch/exact/branch.js';
import { BestKnown } from '../../src/dispatch/exact/best-known.js';
import { relax } from '../../src/dispatch/exact/relax.js';
import { restrict } from '../../src/dispatch/exact/restrict.js';
import { countTwins } from '../../src/dispatch/exact/twins.js';
import { parseCase, solveCase, verifySchedule } from '../../src/dispatch/index.js';
import { resolveCase } from '../../src/dispatch/plant/resolve.js';
import { modelPlant } from '../../src/dispatch/programme/plant.js';
import { battery, caseInput, fixture, gas, grid, load, wind } from './support/cases.js';
import { randomCase } from './support/random-case.js';

const never = () => false;
const stored = ({ solveMs, ...result }) => JSON.parse(JSON.stringify(result));

test("a unit's own plan keeps its rows, and branching on those rows finds none cheaper", async () => {
  const random = seededRandom(1);
  let compared = 0;
  for (let seed = 0; seed < 70; seed++) {
    const { gasUnits, start, stepMinutes, periods } = randomCase(seed, { maxPeriods: 10 });
    const units = gasUnits.slice(0, 1).map(({ site, hvdcLink, ...unit }) => unit);
    const fields = { start, stepMinutes, loads: load(1, { upwardReserveMw: seed % 2 }), gasUnits: units };
    const { programme } = modelPlant(resolveCase(parseCase(caseInput(periods, fields))));
    const [planner] = programme.planners;
    if (!planner) continue;
    for (const row of programme.couplingRows) {
      const price = (random() * (programme.rowUpper[row] === Infinity ? 40 : 220) * stepMinutes) / 60;
      for (const j of programme.rowColumns.slice(programme.rowStart[row], programme.rowStart[row + 1]))
        programme.cost[j] -= price;
      [programme.rowLower[row], programme.rowUpper[row]] = [-Infinity, Infinity];
    }
    const values = new Float64Array(programme.columnCount);
    const cost = planner.plan(Float64Array.from(programme.cost), programme, values);
    const isOwn = new Uint8Array(values.length).map((_, j) => planner.columns.includes(j));
    const own = restrict(programme, programme, isOwn, values);
    const points = [Float64Array.from(own.columns, (j) => values[j])];
    const request = { pairs: [], points, relativeGap: 0, maxNodes: 1e4, shouldStop: never };
    const outcome = await branchAndCut(own.programme, request);
    expect({ seed, hasNone: cost === Infinity }).toEqual({ seed, hasNone: outcome.status === 'infeasible' });
    if (cost === Infinity) continue;

    const misses = programme.rowLower.map((lowest, row) => {
      const sum = programme.rowSum(row, values);
      return Math.max(lowest - sum, sum - programme.rowUpper[row]);
    });
    expect(Math.max(...misses)).toBeLessThan(1e-8);
    expect(planner.columns.reduce((sum, j) => sum + programme.cost[j] * values[j], 0)).toBeCloseTo(cost, 6);
    // Branching sees squares through tangents, and so may go below their true cost.
    const least = own.programme.cost.reduce((sum, price, j) => sum + price * outcome.values[j], 0);
    if (programme.squares.length > 0 && least < cost - 1e-3) continue;
    expect({ seed, least }).toEqual({ seed, least: expect.closeTo(cost, 2) });
    compared++;
  }
  expect(compared).toBeGreaterThan(35);
}, 120_000);

// Kazarlis, Bakirtzis and Petridis 1996; the optimum is that of later exact studies.
test.each(['exact', 'pbil'])(
  '%s reaches the optimum of ten units with cold starts',
  async (method) => {
    const settings = { evaluations: 3000 };
    const { totalCost, lowerBound } = await solveCase(fixture('uc-kazarlis-10'), {
      method,
      settings,
      timeLimitSeconds: 600,
    });

    expect(totalCost / 563_937.7).toBeCloseTo(1, method === 'exact' ? 4 : 3);
    expect(lowerBound).toBeLessThan(563_937.8);
  },
  120_000,
);

describe('a synthetic plant of many units, with a site, a battery and reserve on sale', () => {
  const periods = 12;
  const gasUnits = Array.from({ length: 22 }, (_, k) => ({
    ...{ key: `gas-${k}`, minMw: 4 + (k % 3), maxMw: 12 + k, rampUpMwPerHour: 6 + k, rampDownMwPerHour: 9 },
    ...{ linearCost: 30 + 2 * k, quadraticCost: (k % 2) / 10, noLoadCost: 20, site: k < 3 ? 'yard' : undefined },
    commitment: { initiallyOn: k < 8, startupCost: 90, minUpHours: 1 + (k % 4), minDownHours: 2 },
  }));
  const demandMw = Array.from({ length: periods }, (_, t) => 220 - 90 * Math.cos(t / 2));
  const plant = (more) =>
    parseCase(
      caseInput(periods, {
        ...{
          grid: grid(150, { importLimitMw: 20, exportLimitMw: 20 }),
          loads: load(demandMw, { upwardReserveMw: 15 }),
        },
        ...{ gasUnits, windFarms: wind(30), storageUnits: battery({ chargeEfficiency: 0.9 }) },
        sites: [{ key: 'yard', importLimitMw: 5, exportLimitMw: 30 }],
        ...more,
      }),
    );
  const product = { key: 'afrr', direction: 'up', price: 12, blockHours: 4, sustainHours: 1, lotMw: 2 };
  const selling = plant({ reserveProducts: [{ ...product, providers: ['gas-5', 'gas-6', 'battery'] }] });

  test('is bounded by a mix of plans, which no schedule undercuts, and reports each improvement', async () => {
    const known = new BestKnown(modelPlant(resolveCase(selling)).programme, { shouldStop: never });
    await relax(known);
    const reported = new Set();
    const onProgress = ({ bestCost }) => reported.add(bestCost);
    const result = await solveCase(selling, {
      method: 'exact',
      settings: { targetGapPercent: 0.5 },
      timeLimitSeconds: 600,
      onProgress,
    });

    expect(known.mix).toBeDefined();
    expect(result).toMatchObject({ stoppedBy: 'converged', marginalPrices: expect.any(Array) });
    expect(known.lowerBound).toBeLessThan(result.totalCost);
    expect(known.lowerBound).toBeGreaterThan(0.995 * result.totalCost);
    expect(result.convergence.filter(({ bestCost }) => !reported.has(bestCost))).toEqual([]);
  }, 120_000);

  test.each(['exact', 'pbil'])(
    'replays by %s wherever the time limit stopped it',
    async (method) => {
      const caseFile = plant();
      for (const timeLimitSeconds of [400, 1500]) {
        let nowMs = 0;
        const options = { method, settings: { evaluations: 300 } };
        const first = await solveCase(caseFile, { ...options, timeLimitSeconds, nowMs: () => (nowMs += 1000) });

        expect(verifySchedule(caseFile, first.schedule).violations).toEqual([]);
        expect(stored(await solveCase(caseFile, { ...options, replay: stored(first).replay }))).toEqual(stored(first));
      }
    },
    120_000,
  );

  test('is explained where its units cannot meet the demand', async () => {
    const { status, explanation } = await solveCase(plant({ loads: load(demandMw.with(6, 900)) }), {
      timeLimitSeconds: 600,
    });

    expect([status, explanation]).toEqual([
      'INFEASIBLE',
      expect.stringMatching(/MW short in the period that starts at 06:00/),
    ]);
  }, 120_000);
});

test('identical units are counted, and their starts shared out', async () => {
  const unit = { minMw: 10, maxMw: 20, linearCost: 10, noLoadCost: 100 };
  const commitment = { initiallyOn: false, startupCost: 50, minUpHours: 3 };
  const gasUnits = Array.from({ length: 24 }, (_, k) => ({ key: `gas-${k}`, ...unit, commitment }));
  const loads = load([90, 250, 90].flatMap((mw) => Array(4).fill(mw)));
  const { programme } = modelPlant(resolveCase(parseCase(caseInput(12, { loads, gasUnits }))));
  const known = new BestKnown(programme, { shouldStop: never });
  await relax(known);
  await countTwins(known);

  // 5, 13 and 5 units run for four hours each.
  expect(known.best.solution.cost).toBeCloseTo(4 * (5 + 13 + 5) * 100 + 4 * (90 + 250 + 90) * 10 + 13 * 50, 4);
}, 120_000);

test('a search with a wide gap goes on, unless its budget is stated or it runs alone', async () => {
  // The bound leaves out the ripple, which is most of the cost.
  const gasUnits = gas({ linearCost: 1, valvePoint: { amplitude: 500, frequency: 0.1 } });
  const caseFile = caseInput(1, { loads: load(50), gasUnits });
  const effort = async (settings) => (await solveCase(caseFile, { settings, timeLimitSeconds: 600 })).evaluations;
  const once = await effort({ evaluations: 20_000 });

  expect(await effort({})).toBeGreaterThan(1.5 * once);
  expect(await effort({ polish: false })).toBeLessThanOrEqual(20_000);
}, 120_000);
