import { seededRandom } from '../../src/core/random.js';
import { resolveCase } from '../../src/dispatch/plant/resolve.js';
import { branchAndCut } from '../../src/dispatch/exact/branch.js';
import { dualBound } from '../../src/dispatch/exact/convex/duality.js';
import { solveByInteriorPoint } from '../../src/dispatch/exact/convex/interior-point.js';
import { solveBySimplex } from '../../src/dispatch/exact/convex/simplex.js';
import { roundStates } from '../../src/dispatch/exact/states.js';
import { parseCase } from '../../src/dispatch/index.js';
import { createContext } from '../../src/dispatch/parts/model-context.js';
import { modelPlant } from '../../src/dispatch/programme/plant.js';
import { Programme } from '../../src/dispatch/parts/programme.js';
import { addStorageUnit } from '../../src/dispatch/assets/storage/model.js';
import { caseOf, fleet, gas, outage } from './support/cases.js';
import { randomCase, withRoundNumbers } from './support/random-case.js';

const neverStop = () => false;
const programmeOf = (caseFile) => modelPlant(resolveCase(caseFile)).programme;

async function expectSolversToAgree(caseFile) {
  const programme = programmeOf(caseFile);
  const own = solveByInteriorPoint(programme, programme, neverStop);
  const highs = await solveBySimplex(programme, programme, neverStop);
  expect([caseFile.name, own.status]).toEqual([caseFile.name, highs.status]);
  if (own.status !== 'solved') return;
  expect(own.solution.cost).toBeCloseTo(highs.solution.cost, 3);
  expect(dualBound(programme, own.solution.rowDuals)).toBeCloseTo(highs.solution.cost, 3);
}

test('the interior-point method agrees with HiGHS on random relaxations', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const caseFile = randomCase(seed, { maxPeriods: 12 });
    await expectSolversToAgree(seed % 2 === 0 ? caseFile : withRoundNumbers(caseFile));
  }
}, 120_000);

test('it agrees both when ordered by asset and when ordered by time', async () => {
  await expectSolversToAgree(parseCase(fleet(12, 8)));
  await expectSolversToAgree(parseCase(fleet(1, 200)));
}, 120_000);

test('any prices at all give a valid bound', () => {
  const random = seededRandom(1);
  for (let seed = 0; seed < 30; seed++) {
    const programme = programmeOf(randomCase(seed, { roomyGrid: true }));
    const { solution } = solveByInteriorPoint(programme, programme, neverStop);
    for (const noise of solution ? [1e-3, 1, 1e3] : []) {
      const duals = solution.rowDuals.map((dual) => dual + noise * (random() - 0.5));
      expect(dualBound(programme, duals)).toBeLessThanOrEqual(solution.cost + 1e-7);
    }
  }
});

test.each([1, 0.9])(
  "a store's plan by dynamic programming costs what branch and cut proves, if it retains %d of its energy a period",
  async (retained) => {
    const random = seededRandom(2);
    let compared = 0;
    for (let seed = 0; seed < 50; seed++) {
      const plant = resolveCase(randomCase(seed, { maxPeriods: 14 }));
      if (plant.storageUnits.length === 0) continue;
      const [unit] = plant.storageUnits;
      const programme = new Programme();
      const store = addStorageUnit(createContext(programme, { ...plant, reserveMw: [] }), {
        ...unit,
        // A row of its own, which the plan sees only through its price.
        cycleLimit: undefined,
        law: { ...unit.law, retained },
      });
      store.energy.forEach((energy, t) => {
        const price = 40 - 140 * random();
        programme.cost[store.charge[t]] = price;
        programme.cost[store.discharge[t]] = -price;
        programme.cost[energy] = 4 * random() - 2;
      });
      const request = { pairs: programme.pairs, points: [], relativeGap: 0, maxNodes: 1e6 };
      const proven = await branchAndCut(programme, { ...request, shouldStop: neverStop });
      const plan = programme.chains[0]?.cheapestPlan(Float64Array.from(programme.cost), programme);
      if (proven.status === 'infeasible') expect(plan).toBeUndefined();
      else if (programme.pairs.length > 0) {
        expect(plan.lowerBound).toBeCloseTo(proven.bound, 3);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(20);
  },
  120_000,
);

test('rounded states keep minimum times and outages', () => {
  const commitment = { initiallyOn: false, minUpHours: 3, minDownHours: 2 };
  const programme = programmeOf(caseOf(10, { gasUnits: gas({ commitment, outages: outage(9, 10) }) }));
  const [chain] = programme.states;
  const relaxed = new Float64Array(programme.columnCount);
  [0, 1, 1, 0.4, 0, 0, 0, 0, 1, 1].forEach((share, t) => (relaxed[chain.on[t]] = share));
  expect([...roundStates(chain, programme, relaxed, 0.5)]).toEqual([0, 1, 1, 1, 0, 0, 0, 0, 1, 0]);
});
