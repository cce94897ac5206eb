import { BALANCING_RULES, hasSchedule, settlePlan, solveCase } from '../../src/dispatch/index.js';
import { battery, caseOf, gas, grid, load, near, wind } from '../dispatch/support/cases.js';
import { randomCase } from '../dispatch/support/random-case.js';
import { withReserveProducts } from '../dispatch/support/random-reserves.js';
import { disturbed } from './cases.js';

const GRID = grid(50, { exportLimitMw: 1000, sellPrice: 50, imbalanceSpread: 100 });
const product = (direction, provider, more) => [
  { key: 'sold', direction, price: 10, blockHours: 2, sustainHours: 1, providers: [provider], ...more },
];

async function settle(plant, changes, options) {
  const caseFile = caseOf(2, { grid: GRID, ...plant });
  const result = await solveCase(caseFile, { method: 'exact' });
  return settlePlan({ caseFile, result, actual: caseOf(2, { grid: GRID, ...plant, ...changes }), ...options });
}

test('what the wind could not have delivered is shown, and earns nothing', async () => {
  const settled = await settle(
    { windFarms: wind(6), reserveProducts: product('down', 'wind') },
    { windFarms: wind([6, 2]) },
  );
  expect(settled.reserveShortfalls).toEqual([
    { key: 'sold', shortfallMw: near([0, 4]), forfeitedIncome: expect.closeTo(40) },
  ]);
  expect(settled.totals).toMatchObject({
    reserveIncome: expect.closeTo(80),
    reserveAwardIncome: 0,
    reserveShortfallMwh: expect.closeTo(4),
  });
  expect(settled.costs.byCategory.reserveIncome).toBeCloseTo(-80);
  expect(settled.warnings).toContainEqual(
    expect.stringMatching(/"sold" could not have been delivered.*1 period.*01:00/),
  );
});

test('an award takes the place of the offer, at the price won', async () => {
  const plant = { windFarms: wind(6), reserveProducts: product('down', 'wind') };
  const { totals } = await settle(plant, { reserveProducts: product('down', 'wind', { awardedMw: 2, price: 15 }) });
  expect(totals).toMatchObject({ reserveIncome: 60, reserveAwardIncome: 60, reserveShortfallMwh: 0 });
});

test('an engine that is cheaper than imbalance gives only the headroom that was not sold', async () => {
  const plant = {
    loads: load(1),
    gasUnits: gas({ maxMw: 10, linearCost: 60 }),
    reserveProducts: product('up', 'gas', { maxMw: 7 }),
  };
  const { schedule, totals } = await settle(plant, { loads: load(9) }, { balancing: 'LEAST_COST' });
  expect(schedule.gas.powerMw).toEqual(near([3, 3]));
  expect(totals.reserveShortfallMwh).toBe(0);
});

test('with the grid at its limit, sold energy is spent last, but before demand goes unserved', async () => {
  const plant = {
    grid: { ...GRID, importLimitMw: 1 },
    loads: load(1),
    storageUnits: battery({ dischargeCost: 5 }),
    interruptibleLoads: [{ key: 'mill', maxInterruptionMw: 1, compensation: 500 }],
    reserveProducts: product('up', 'battery', { maxMw: 4 }),
  };
  const spared = await settle(plant, { loads: load([3, 1]) });
  expect(spared.schedule.mill.interruptedMw).toEqual(near([1, 0]));
  expect(spared.totals.reserveShortfallMwh).toBe(0);
  const spent = await settle(plant, { loads: load([4, 1]) });
  expect(spent.totals.unservedMwh).toBe(0);
  expect(spent.reserveShortfalls[0].shortfallMw).toEqual(near([1, 1]));
});

test('the connection keeps the room that was sold, while an asset can give way', async () => {
  const plant = {
    grid: { ...GRID, exportLimitMw: 6 },
    windFarms: wind(2),
    gasUnits: gas({ maxMw: 10, linearCost: 60 }),
    reserveProducts: product('up', 'gas'),
  };
  const { schedule, totals } = await settle(plant, { windFarms: wind(5) });
  expect(schedule.grid.powerMw).toEqual(near([-2, -2]));
  expect(totals.reserveShortfallMwh).toBe(0);
});

test('a re-dispatch within a settlement holds what the plan offered', async () => {
  const plant = {
    storageUnits: battery({ dischargeCost: 5 }),
    reserveProducts: product('up', 'battery', { maxMw: 4 }),
  };
  const forecast = caseOf(2, { ...plant, grid: { ...GRID, sellPrice: [900, 0], buyPrice: [900, 0] } });
  const { schedule } = await settle(plant, {}, { redispatches: [{ period: 0, forecast }] });
  expect(schedule.battery.dischargeMw).toEqual(near([1, 0]));
  expect(schedule.sold.offeredMw).toEqual([4, 4]);
});

test('a battery below its minSoc delivers nothing upward, even of a product that needs no energy', async () => {
  const plant = {
    storageUnits: battery({ initialSoc: 0, minSoc: 0.5, maxChargeMw: 1 }),
    reserveProducts: product('up', 'battery', { sustainHours: 0 }),
  };
  const awarded = product('up', 'battery', { sustainHours: 0, awardedMw: 3 });
  expect((await settle(plant, { reserveProducts: awarded })).reserveShortfalls[0].shortfallMw).toEqual([3, 3]);
});

// `settlePlan` throws if the verifier finds a limit broken, or if its bound is above the realised cost.
test('random plans settle at their own cost where all goes as forecast, and within their limits where not', async () => {
  let short = 0;
  for (let seed = 0; seed < 20; seed++) {
    const caseFile = withReserveProducts(randomCase(seed, { roomyGrid: seed % 3 === 0 }), seed, {
      awards: seed % 4 === 0,
    });
    const result = await solveCase(caseFile, { method: 'exact' });
    if (!hasSchedule(result)) continue;
    const plan = { caseFile, result, balancing: BALANCING_RULES[seed % 2] };
    const { realisedCost, reserveShortfallMwh } = (await settlePlan({ ...plan, actual: caseFile })).totals;
    expect([seed, realisedCost, reserveShortfallMwh]).toEqual([seed, expect.closeTo(result.totalCost, 3), 0]);
    const { totals } = await settlePlan({ ...plan, actual: disturbed(caseFile, seed) });
    expect(totals.cashCost + totals.penaltyCost).toBeCloseTo(totals.realisedCost, 4);
    if (totals.reserveShortfallMwh > 0) short++;
  }
  expect(short).toBeGreaterThan(1);
});
