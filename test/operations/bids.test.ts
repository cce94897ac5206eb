import { renderDispatch } from '../../src/cli/common/render-dispatch.js';
import { seededRandom } from '../../src/core/random.js';
import {
  biddingOptionsSchema,
  choosePricePoints,
  clearBids,
  hasSchedule,
  parseCase,
  perPeriodArray,
  settlePlan,
  solveCase,
  verifyResult,
} from '../../src/dispatch/index.js';
import { settleInTime } from '../../src/runs/settlement/engine.js';
import { randomCase } from '../dispatch/support/random-case.js';
import { disturbed, GRID, load, LOSSLESS, near, nearAll, paperCase, seeds, solved, wind } from './cases.js';

const at = (...prices) =>
  prices.map((price) => ({ probability: 1 / prices.length, buyPrice: price, sellPrice: price }));
const ENGINE = { key: 'engine', minMw: 0, maxMw: 10, linearCost: 80 };
const MARKET = { ...GRID, buyPrice: 85, sellPrice: 85, imbalanceSpread: 30 };
const engine = (bidding, more = {}) =>
  paperCase(1, { grid: MARKET, gasUnits: [ENGINE], trajectories: at(50, 120), bidding, ...more });

describe('an engine of 10 MW at 80, with prices of 50 or 120', () => {
  test('sells only at 120, and so earns 200 where a fixed position earns 50', async () => {
    const caseFile = engine({ pricePoints: [50, 120] });
    const result = await solved(caseFile);
    expect(result).toMatchObject({
      status: 'OPTIMAL',
      bids: [[0, -10]],
      warnings: [],
      ...nearAll({ totalCost: -200 }),
    });
    expect(result.uncertainty.trajectories.map(({ positionMw }) => positionMw)).toEqual([[0], [-10]]);
    expect(result.uncertainty.positionMw).toEqual([-5]);
    expect(renderDispatch(caseFile, result)).toMatch(/Start\W+50\W+120\W+00:00\W+0\.000\W+-10\.000/);
    expect((await solved(engine(undefined))).totalCost).toBeCloseTo(-50);
  });

  test('is planned again on what was won of its reserve, once both auctions are over', async () => {
    const up = {
      key: 'up',
      direction: 'up',
      price: 25,
      blockHours: 1,
      sustainHours: 1,
      maxMw: 3,
      providers: ['engine'],
    };
    const caseFile = engine({ pricePoints: [50, 120] }, { reserveProducts: [up] });
    const result = await solved(caseFile);
    expect(result).toMatchObject({ bids: [[0, -7]], ...nearAll({ totalCost: -3 * 25 - (7 * 40) / 2 }) });
    const grid = { ...MARKET, buyPrice: 120, sellPrice: 120 };
    const actual = paperCase(1, { grid, gasUnits: [ENGINE], reserveProducts: [{ ...up, awardedMw: 0 }] });
    // Nothing was won, so the 3 MW that were kept back go long at 90.
    expect((await settlePlan({ caseFile, result, actual })).totals.realisedCost).toBeCloseTo(-7 * 40 - 3 * 10);
  });

  test('states the cost of the rounded curve', async () => {
    // It sells 9 MW at 120. The tenth is long, and still earns 90 for its 80.
    const result = await solved(engine({ pricePoints: [50, 120], volumeStepMw: 3 }));
    expect(result).toMatchObject({ bids: [[0, -9]], ...nearAll({ totalCost: -(9 * 40 + 10) / 2, lowerBound: -200 }) });
    expect(result.warnings).toEqual([expect.stringContaining('steps of 3 MW adds 15.00 EUR')]);
  });

  test('follows its own cost at prices that no trajectory has', async () => {
    expect((await solved(engine({ pricePoints: [-500, 50, 70, 90, 120, 4000] }))).bids).toEqual([
      [0, 0, 0, -10, -10, -10],
    ]);
    const cheapDay = engine({ pricePoints: [0, 70, 90, 4000] }, { trajectories: at(20) });
    expect((await solved(cheapDay)).bids).toEqual([[0, 0, -10, -10]]);
  });

  test('says so where the cheapest curve sells what it cannot make, or keeps within it', async () => {
    // The line through 0 MW at 50 and −10 MW at 120 reaches −20 MW at 190.
    const free = await solved(engine({ pricePoints: [50, 190] }));
    expect(free).toMatchObject({ bids: [[0, -20]], warnings: [expect.stringContaining('10.000 MW beyond')] });
    const kept = await solved(engine({ pricePoints: [50, 190], deliverableOnly: true }));
    expect(kept).toMatchObject({ bids: [[0, -10]], ...nearAll({ totalCost: -(5 * 40 + 5 * 10) / 2 }) });
  });

  test.each([
    ['a single price', 20, 20],
    ['two prices', 60, 55],
  ])('bets on %s of imbalance only when told to', async (_, imbalanceBuyPrice, imbalanceSellPrice) => {
    const grid = { ...MARKET, imbalanceSpread: undefined, imbalanceBuyPrice, imbalanceSellPrice };
    const careful = await solved(engine({ pricePoints: [50, 120] }, { grid }));
    expect(careful).toMatchObject({ bids: [[0, -10]], ...nearAll({ totalCost: -200 }) });
    expect(careful.warnings).toEqual([expect.stringContaining('do not bet')]);
    expect((await solved(engine({ pricePoints: [50, 120], betOnImbalance: true }, { grid }))).bids[0][1]).toBe(-100);
  });

  test('is settled on what cleared, after planning again on that', async () => {
    const caseFile = engine({ pricePoints: [50, 120] });
    const actual = parseCase({ ...caseFile, grid: { ...MARKET, buyPrice: 106, sellPrice: 106 } });
    const { positionMw, totals } = await settlePlan({ caseFile, result: await solved(caseFile), actual });
    expect(positionMw).toEqual(near([-8]));
    expect(totals).toMatchObject(nearAll({ realisedCost: -8 * 26, imbalanceMwh: 0, hindsightCost: -10 * 26 }));
  });

  test('clears an hour at its mean price where that is settled by the half hour', async () => {
    const caseFile = engine({ pricePoints: [50, 120] });
    const grid = { ...MARKET, buyPrice: [82, 130], sellPrice: [82, 130] };
    const actual = parseCase({ ...caseFile, stepMinutes: 30, periods: 2, grid });
    const { positionMw, totals } = await settleInTime({ caseFile, result: await solved(caseFile), actual });
    expect([...positionMw, totals.realisedCost]).toEqual(near([-8, -8, -8 * 26]));
  });

  test.each([
    ['rises', ({ bids }) => (bids[0][0] = -2), 'rises with the price'],
    ['is off the step', ({ bids }) => (bids[0][0] = 0.5), 'volume step'],
    ['exceeds the connection', ({ bids }) => (bids[0][3] = -101), 'below -100'],
    ['does not give the positions', ({ bids }) => (bids[0][2] = -9), 'position of trajectory 1'],
    ['lacks a point', ({ bids }) => bids[0].pop(), '4 price points'],
    ['is missing', (result) => delete result.bids, 'bids must have'],
  ])('fails verification with a curve that %s', async (_, spoil, message) => {
    const caseFile = engine({ pricePoints: [0, 50, 120, 500], volumeStepMw: 1 });
    const result = await solved(caseFile);
    spoil(result);
    expect(
      verifyResult(caseFile, result)
        .violations.map((it) => it.message)
        .join(),
    ).toContain(message);
  });
});

test('wind is not sold at a loss, nor does a battery trade at a price that no other hour can repay', async () => {
  const bidding = { pricePoints: [-500, 20, 100, 4000] };
  const windy = paperCase(1, { grid: GRID, ...wind(10), ...load(2), trajectories: at(20, 100), bidding });
  expect((await solved(windy)).bids).toEqual([[2, -8, -8, -8]]);
  const battery = { key: 'battery', capacityMwh: 1, maxChargeMw: 1, maxDischargeMw: 1, initialSoc: 0, ...LOSSLESS };
  const stored = paperCase(2, { grid: GRID, storageUnits: [battery], trajectories: at([20, 100]), bidding });
  expect((await solved(stored)).bids).toEqual([
    [1, 1, 1, 0],
    [0, -1, -1, -1],
  ]);
});

test('on the same trajectories an unrounded curve never costs more than a fixed position', async () => {
  let cheaper = 0;
  for (const seed of seeds(20)) {
    const random = seededRandom(seed);
    const plain = randomCase(seed, { maxPeriods: 4, roomyGrid: true });
    const grid = { ...plain.grid, imbalanceBuyPrice: undefined, imbalanceSellPrice: undefined, positionMw: undefined };
    const own = parseCase({ ...plain, grid: { ...grid, imbalanceSpread: 5 + 30 * random() } });
    const trajectories = seeds(3).map((index) => {
      const shifts = seeds(own.periods).map(() => 160 * (random() - 0.5));
      const moved = (prices) => [...perPeriodArray(prices, own.periods)].map((price, t) => price + shifts[t]);
      const demandMw = Object.fromEntries(disturbed(own, 10 * seed + index).loads.map((it) => [it.key, it.demandMw]));
      return { probability: 1 / 3, demandMw, buyPrice: moved(grid.buyPrice), sellPrice: moved(grid.sellPrice) };
    });
    const fixedCase = { ...own, trajectories, risk: seed % 3 === 0 ? { cvarWeight: 0.5, cvarLevel: 0.6 } : undefined };
    const options = { method: 'exact', settings: { targetGapPercent: 0 } } as const;
    const fixed = await solveCase(fixedCase, options);
    if (!hasSchedule(fixed)) continue;
    const pricePoints = seeds(1 + (seed % 5)).map((k) => 40 * (k + random()) - 20);
    const curve = await solved({ ...fixedCase, bidding: { pricePoints } }, options);
    expect([seed, curve.totalCost <= fixed.totalCost + 1e-3]).toEqual([seed, true]);
    cheaper += Number(curve.totalCost < fixed.totalCost - 0.1);
  }
  expect(cheaper).toBeGreaterThan(5);
});

test('a curve is straight between its points and level beyond them', () => {
  const bids = seeds(4).map(() => [4, 0, -10]);
  expect(clearBids([0, 50, 120], bids, [-20, 12.5, 50, 900])).toEqual([4, 3, 0, -10]);
});

test('price points share the expected prices, reach beyond them, and lie on the price step', () => {
  const points = choosePricePoints([40.04, 50, 60.26, 70, 80.04], { pointCount: 3, priceStep: 0.1 });
  expect(points).toEqual([0, 30, 40, 60.3, 80, 90, 120]);
  expect(biddingOptionsSchema.safeParse({ pricePoints: [0.3, 50.05] }).error.issues[0].path).toEqual([
    'pricePoints',
    1,
  ]);
});

test.each([
  [{ bidding: { pricePoints: [50, 50] } }, /pricePoints\[1\].*above the price before/],
  [{ trajectories: undefined }, /bidding.*needs trajectories/],
  [{ grid: { ...MARKET, positionMw: 1 } }, /bidding.*auction is over/],
  [{ grid: undefined }, /island/],
  [{ trajectories: at([1, 2]) }, /trajectories\[0\].buyPrice.*has 2 values/],
])('a case with %j is refused', (changes, message) => {
  expect(() => engine({ pricePoints: [50, 120] }, changes)).toThrow(message);
});
