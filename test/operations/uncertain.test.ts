import { hasSchedule, parseCase, settlePlan, solveCase, verifyResult } from '../../src/dispatch/index.js';
import { randomCase } from '../dispatch/support/random-case.js';
import { disturbed, GRID, load, near, nearAll, paperCase, seeds, solved, wind } from './cases.js';

const winds = (...outcomes) => outcomes.map(([probability, mw]) => ({ probability, availableMw: { wind: mw } }));

// A load of 10 MW needs 8 MW from the grid in a lull (0.2) and 2 MW otherwise. A MW bought ahead costs 50; short it
// costs 70 and long it earns 30. From 2 to 8 MW, one more MW changes the mean by 50 − 0.2·70 − 0.8·30 = +12, and the
// cost of the lull by −20. So the position is 2 MW until (1 − w)·12 − w·20 turns negative, at w = 0.375.
const twoWinds = (risk?) =>
  paperCase(1, { grid: GRID, ...load(10), ...wind(6), trajectories: winds([0.2, 2], [0.8, 8]), risk });

function withTrajectories(caseFile, seed, count, risk?) {
  const byKey = (assets, field) => Object.fromEntries(assets.map((asset) => [asset.key, asset[field]]));
  const trajectories = Array.from({ length: count }, (_, index) => {
    const { windFarms, pvPlants, loads } = disturbed(caseFile, 100 * seed + index);
    const availableMw = byKey([...windFarms, ...pvPlants], 'availableMw');
    return { probability: 1 / count, availableMw, demandMw: byKey(loads, 'demandMw') };
  });
  const { grid } = caseFile;
  const prices = grid?.positionMw === undefined ? { imbalanceSpread: 25 } : {};
  return parseCase({ ...caseFile, grid: grid && { ...grid, ...prices }, trajectories, risk });
}

describe('two trajectories worked out on paper', () => {
  test('give the position of least expected cost, and the distribution', async () => {
    const result = await solved(twoWinds({ cvarLevel: 0.6 }));
    expect(result).toMatchObject({ status: 'OPTIMAL', ...nearAll({ totalCost: 184, lowerBound: 184 }) });
    expect(result.uncertainty).toMatchObject({
      positionMw: near([2]),
      ...nearAll({ expectedCost: 184, standardDeviation: 168, minCost: 100, medianCost: 100, maxCost: 520 }),
      ...nearAll({ valueAtRisk: 100, tailCost: (0.2 * 520 + 0.2 * 100) / 0.4 }),
      trajectories: [nearAll({ cost: 100 + 6 * 70, imbalanceMwh: 6 }), nearAll({ cost: 100, imbalanceMwh: 0 })],
    });
    expect(result.schedule.grid.powerMw).toEqual(near([4]));
  });

  test.each([
    [0.3, 2, 0.7 * 184 + 0.3 * 520],
    [0.5, 8, 0.5 * (0.2 * 400 + 0.8 * 220) + 0.5 * 400],
    [1, 8, 400],
  ])('with a CVaR weight of %d give a position of %d MW', async (cvarWeight, positionMw, objective) => {
    const { uncertainty, totalCost, costs } = await solved(twoWinds({ cvarWeight, cvarLevel: 0.8 }));
    expect(uncertainty.positionMw).toEqual(near([positionMw]));
    expect([totalCost, costs.cash]).toEqual(near([objective, objective]));
    expect(uncertainty.trajectories[1].cost).toBeCloseTo(positionMw * 50 - (positionMw - 2) * 30);
  });

  test('share one commitment, which only one of them needs', async () => {
    const commitment = { initiallyOn: false, startupCost: 100 };
    const gasUnits = [{ key: 'gas', minMw: 3, maxMw: 10, linearCost: 10, commitment }];
    const result = await solved(
      paperCase(1, { ...load(10), ...wind(10), gasUnits, trajectories: winds([0.5, 4], [0.5, 10]) }),
    );
    expect(result.uncertainty.trajectories.map(({ schedule }) => schedule.gas.powerMw[0])).toEqual(near([6, 3]));
    expect(result.totalCost).toBeCloseTo(100 + 45);
    expect(result.uncertainty.positionMw).toBeNull();
  });

  test('place the position where a quadratic cost meets the price', async () => {
    // With no imbalance, gas gives 10 − wind − x at a marginal cost of 10 times that: 50 = 10·(10 − 2 − x).
    const gasUnits = [{ key: 'gas', minMw: 0, maxMw: 20, quadraticCost: 5 }];
    const trajectories = winds([0.5, 1], [0.5, 3]);
    const { uncertainty } = await solved(paperCase(1, { grid: GRID, ...load(10), ...wind(2), gasUnits, trajectories }));
    expect(uncertainty.positionMw).toEqual(near([3], 2));
  });

  test('are settled against their shared position', async () => {
    const caseFile = twoWinds();
    const actual = paperCase(1, { grid: GRID, ...load(10), ...wind(2) });
    const { totals } = await settlePlan({ caseFile, result: await solved(caseFile), actual });
    expect(totals).toMatchObject(nearAll({ realisedCost: 520, imbalanceMwh: 6, hindsightCost: 400 }));
  });
});

test('the default method gives way to EXACT and says so, and a replay is identical', async () => {
  const result = await solveCase(twoWinds());
  expect(result).toMatchObject({ method: 'exact', warnings: [expect.stringContaining('EXACT')] });
  expect({ ...(await solveCase(twoWinds(), { replay: result.replay })), solveMs: 0 }).toEqual({
    ...result,
    solveMs: 0,
  });
});

test('a trajectory that cannot be met is named', async () => {
  const grid = { ...GRID, importLimitMw: 5 };
  const result = await solveCase(
    paperCase(1, { grid, ...load(10), ...wind(6), trajectories: winds([0.5, 8], [0.5, 2]) }),
  );
  expect(result).toMatchObject({ status: 'INFEASIBLE', shortfalls: [{ kind: 'supply', amountMw: expect.closeTo(3) }] });
  expect(result.explanation).toContain('trajectories[1]');
});

test("where the case's own numbers cannot be met, the schedule is that of the nearest trajectory", async () => {
  const grid = { ...GRID, importLimitMw: 5 };
  const result = await solved(paperCase(1, { grid, ...load(10), ...wind(0), trajectories: winds([0.5, 8], [0.5, 6]) }));
  expect(result.uncertainty.scheduleTrajectory).toBe(1);
  expect(result.schedule.wind.powerMw).toEqual(near([6]));
});

describe('the verifier', () => {
  const gasUnits = [
    { key: 'gas', minMw: 0, maxMw: 5, linearCost: 900, commitment: { initiallyOn: false, startupCost: 1 } },
  ];
  const caseFile = parseCase({ ...twoWinds(), gasUnits });

  test.each([
    [
      'more wind than a trajectory has',
      (u) => (u.trajectories[0].schedule.wind.powerMw[0] = 8),
      'trajectory 0: "wind"',
    ],
    ['a commitment of its own', (u) => (u.trajectories[1].schedule.gas.on[0] = true), 'shared commitment'],
    ['a position beyond the grid', (u) => (u.positionMw[0] = 101), 'day-ahead position'],
    ['a missing trajectory', (u) => u.trajectories.pop(), 'each of the 2 trajectories'],
    ['a flattering cost', (u) => (u.trajectories[0].cost -= 1), 'the cost of trajectory 0'],
    ['a flattering tail', (u) => (u.tailCost -= 1), 'tailCost'],
  ])('catches %s', async (_, spoil, words) => {
    const result = structuredClone(await solved(caseFile));
    expect(verifyResult(caseFile, result).violations).toEqual([]);
    spoil(result.uncertainty);
    const messages = verifyResult(caseFile, result).violations.map(({ message }) => message);
    expect(messages).toContainEqual(expect.stringContaining(words));
  });
});

describe('on random cases', () => {
  const within = (cost) => 1e-3 + 2e-4 * Math.abs(cost);

  test('one trajectory gives the ordinary dispatch', async () => {
    for (const seed of seeds(20)) {
      const lone = withTrajectories(randomCase(seed, { roomyGrid: true }), seed, 1, { cvarWeight: 0.5 });
      const { windFarms, pvPlants, loads } = disturbed(randomCase(seed, { roomyGrid: true }), 100 * seed);
      const ordinary = { ...lone, windFarms, pvPlants, loads, trajectories: undefined, risk: undefined };
      const [one, other] = [await solveCase(lone), await solveCase(ordinary, { method: 'exact' })];
      expect([one.status, one.schedule]).toEqual([other.status, other.schedule]);
      if (hasSchedule(other)) expect(one.totalCost).toBeCloseTo(other.totalCost, 6);
    }
  });

  test('copies of one trajectory cost what it does, where no deviation can pay', async () => {
    for (const seed of seeds(20)) {
      const drawn = randomCase(seed);
      const prices = drawn.grid?.positionMw === undefined ? { imbalanceSpread: 300 } : {};
      const ordinary = parseCase({ ...drawn, grid: drawn.grid && { ...drawn.grid, ...prices } });
      const copies = { ...ordinary, trajectories: [{ probability: 0.3 }, { probability: 0.7 }] };
      const [two, one] = [await solveCase(copies), await solveCase(ordinary, { method: 'exact' })];
      expect([seed, hasSchedule(two)]).toEqual([seed, hasSchedule(one)]);
      if (hasSchedule(one)) expect(Math.abs(two.totalCost - one.totalCost)).toBeLessThan(within(one.totalCost));
    }
  });

  test('a higher CVaR weight never raises the tail cost, and never lowers the expected cost', async () => {
    let traded = 0;
    for (const seed of seeds(20)) {
      const results = [];
      for (const cvarWeight of [0, 0.4, 0.8, 1]) {
        const drawn = randomCase(seed, { roomyGrid: true, maxPeriods: 5 });
        results.push(await solveCase(withTrajectories(drawn, seed, 4, { cvarWeight, cvarLevel: 0.7 })));
      }
      if (!hasSchedule(results[0])) continue;
      results.slice(1).forEach(({ uncertainty, gap, stoppedBy }, index) => {
        const lower = results[index];
        // Each is optimal only to its gap, and the weights are at least 0.2 apart.
        const slack = 1e-6 + (gap + lower.gap) / 0.2;
        // Where a link could burn power, the search may reach its limit on work first.
        expect(gap).toBeLessThan((stoppedBy === 'converged' ? 1 : 10) * within(lower.totalCost));
        expect(uncertainty.tailCost).toBeLessThanOrEqual(lower.uncertainty.tailCost + slack);
        expect(uncertainty.expectedCost).toBeGreaterThanOrEqual(lower.uncertainty.expectedCost - slack);
      });
      if (results[3].uncertainty.tailCost < results[0].uncertainty.tailCost - 0.1) traded++;
    }
    expect(traded).toBeGreaterThan(5);
  });
});
