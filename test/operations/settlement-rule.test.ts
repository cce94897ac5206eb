import { settlePlan } from '../../src/dispatch/index.js';
import { GRID, load, LOSSLESS, near, nearAll, paperCase, settle, solved, wind } from './cases.js';

const GAS = { key: 'gas', minMw: 0, maxMw: 20, linearCost: 60 };
const BATTERY = { key: 'battery', capacityMwh: 10, maxChargeMw: 5, maxDischargeMw: 5, initialSoc: 0.5, ...LOSSLESS };

describe('deviations from the position', () => {
  const plan = paperCase(2, { grid: GRID, ...load(10), ...wind(6) });

  test('are bought above and sold below the day-ahead price', async () => {
    const { totals, imbalanceMw, imbalancePricing } = await settle(plan, wind([3, 8]));
    expect(imbalanceMw).toEqual(near([3, -2]));
    expect(imbalancePricing).toBe('SPREAD');
    expect(totals).toMatchObject(
      nearAll({
        plannedCost: 2 * 4 * 50,
        imbalanceCost: 3 * 70 - 2 * 30,
        realisedCost: 400 + 150,
        hindsightCost: (7 + 2) * 50,
        regret: 5 * 20,
        imbalanceMwh: 5,
        imbalanceShortMwh: 3,
        imbalanceLongMwh: 2,
      }),
    );
  });

  test('get a named default where the grid states no imbalance prices', async () => {
    const grid = { ...GRID, imbalanceSpread: undefined };
    const settlement = await settle(paperCase(1, { grid, ...load(10), ...wind(6) }), wind(3));
    expect(settlement).toMatchObject({ imbalancePricing: 'DEFAULT_SPREAD', imbalanceSpread: 10 });
    expect(settlement.totals.realisedCost).toBeCloseTo(4 * 50 + 3 * 60);
    expect(settlement.warnings).toEqual([expect.stringContaining('default spread of 10.00 EUR')]);
  });

  test('count by the length of a period', async () => {
    const { totals } = await settle({ ...plan, stepMinutes: 15 }, wind([3, 8]));
    expect(totals).toMatchObject(nearAll({ realisedCost: 550 / 4, imbalanceMwh: 5 / 4, hindsightCost: 450 / 4 }));
  });

  test('cannot beat hindsight, even at an imbalance price below the day-ahead price', async () => {
    const grid = { ...GRID, imbalanceSpread: undefined, imbalanceBuyPrice: 10, imbalanceSellPrice: 10 };
    const { totals, warnings } = await settle(paperCase(1, { grid, ...load(10), ...wind(6) }), wind(0));
    // Less than the 500 of buying all 10 MW ahead. Hindsight sells the limit of 100 MW at 50 and buys 110 back at 10.
    expect(totals).toMatchObject(nearAll({ realisedCost: 4 * 50 + 6 * 10, hindsightCost: -5000 + 1100 }));
    expect(warnings).toEqual([expect.stringContaining('hindsight includes the gain')]);
  });

  test('are curtailed where selling them would cost more', async () => {
    const grid = { ...GRID, buyPrice: 5, sellPrice: 5 };
    const { totals } = await settle(paperCase(1, { grid, ...load(10), ...wind(6) }), wind(9));
    expect(totals).toMatchObject(nearAll({ curtailedMwh: 3, imbalanceMwh: 0, realisedCost: 4 * 5 }));
  });
});

test('gas holds its setpoint under GRID_FIRST, and undercuts the imbalance price under LEAST_COST', async () => {
  const plan = paperCase(1, { grid: GRID, ...load(10), ...wind(6), gasUnits: [GAS] });
  const held = await settle(plan, wind(3));
  const moved = await settle(plan, wind(3), { balancing: 'LEAST_COST' });
  expect(held.totals).toMatchObject(nearAll({ realisedCost: 200 + 3 * 70, imbalanceMwh: 3 }));
  expect(moved.totals).toMatchObject(nearAll({ realisedCost: 200 + 3 * 60, imbalanceMwh: 0 }));
});

describe('at the limit of the grid', () => {
  const plant = {
    grid: { ...GRID, importLimitMw: 5, exportLimitMw: 1 },
    ...load(10),
    gasUnits: [{ ...GAS, initialMw: 0, rampUpMwPerHour: 2 }],
    storageUnits: [{ ...BATTERY, maxDischargeMw: 1, maxChargeMw: 1 }],
    interruptibleLoads: [{ key: 'factory', maxInterruptionMw: 1, compensation: 200 }],
  };

  test('a shortfall goes to gas within its ramp, storage and interruption, and the rest is unserved', async () => {
    const { schedule, totals, unservedEnergyPrice } = await settle(paperCase(1, { ...plant, ...wind(6) }), wind(0));
    expect(schedule).toMatchObject({
      grid: { powerMw: near([5]) },
      gas: { powerMw: near([2]) },
      battery: { dischargeMw: near([1]) },
      factory: { interruptedMw: near([1]) },
    });
    expect(unservedEnergyPrice).toBe(2000);
    const cashCost = 4 * 50 + 1 * 70 + 2 * 60 + 200;
    expect(totals).toMatchObject(
      nearAll({
        unservedMwh: 1,
        unservedCost: 2000,
        storageShortfallMwh: 1,
        storageShortfallCost: 200,
        cashCost,
        penaltyCost: 2200,
        realisedCost: cashCost + 2200,
        regret: 20,
      }),
    );
  });

  test('a surplus charges the battery before it is curtailed', async () => {
    const plan = paperCase(1, { ...plant, ...wind(6, { curtailmentPenalty: 7 }) });
    const { schedule, totals } = await settle(plan, wind(15, { curtailmentPenalty: 7 }));
    expect(schedule).toMatchObject({ grid: { powerMw: near([-1]) }, battery: { chargeMw: near([1]) } });
    expect(totals).toMatchObject(nearAll({ curtailedMwh: 3, realisedCost: 200 - 5 * 30 + 3 * 7 }));
  });

  test('a battery that had to help returns to its planned SOC once there is room', async () => {
    const { gasUnits, ...rest } = plant;
    const plan = paperCase(2, { ...rest, storageUnits: [{ ...BATTERY, dischargeCost: 1 }], ...wind(8) });
    const { schedule, totals } = await settle(plan, wind([3, 8]));
    expect(schedule.battery.soc).toEqual(near([0.3, 0.5]));
    expect(totals).toMatchObject(nearAll({ storageShortfallMwh: 0, realisedCost: 200 + (3 + 2) * 70 + 2 }));
  });
});

describe('on an island', () => {
  test('a unit that is off starts for a shortfall, and then keeps its minimum time', async () => {
    const commitment = { initiallyOn: false, startupCost: 500, minUpHours: 2 };
    const plan = paperCase(3, { ...load(10), ...wind(10), gasUnits: [{ ...GAS, minMw: 4, commitment }] });
    const { schedule, totals, imbalancePricing } = await settle(plan, wind([5, 10, 10]));
    expect(schedule.gas).toEqual({ on: [true, true, false], powerMw: near([5, 4, 0]) });
    expect(totals).toMatchObject(nearAll({ realisedCost: 500 + 9 * 60, curtailedMwh: 4, unservedMwh: 0 }));
    expect(imbalancePricing).toBeNull();
  });

  test('a unit within its minimum time off cannot help', async () => {
    const commitment = { initiallyOn: false, hoursInState: 1, minDownHours: 2 };
    const plan = paperCase(2, { ...load(10), ...wind(10), gasUnits: [{ ...GAS, commitment }] });
    const { unservedMw, totals } = await settle(plan, wind(7), { unservedEnergyPrice: 1000 });
    expect(unservedMw).toEqual(near([3, 0]));
    expect(totals.realisedCost).toBeCloseTo(3 * 1000 + 3 * 60);
  });

  test('output below a minimum that nothing takes is shown and priced', async () => {
    const plan = paperCase(1, { ...load(10), gasUnits: [{ ...GAS, minMw: 8 }] });
    const { surplusMw, totals } = await settle(plan, load(5));
    expect(surplusMw).toEqual(near([3]));
    expect(totals).toMatchObject(nearAll({ surplusCost: 3 * 600, realisedCost: 8 * 60 + 1800, regret: 0 }));
  });
});

test('wind beyond its link is curtailed, and a sudden lull overrides the ramp of the link', async () => {
  const hvdcLinks = [{ key: 'cable', capacityMw: 8, lossFraction: 0.5, rampDownMwPerHour: 1 }];
  const plan = paperCase(2, { grid: GRID, ...load(10), ...wind(6, { hvdcLink: 'cable' }), hvdcLinks });
  const { totals, curtailment, warnings } = await settle(plan, wind([12, 2], { hvdcLink: 'cable' }));
  expect(curtailment.total).toMatchObject(nearAll({ curtailedMwh: 4, linkFullMwh: 4 }));
  expect(totals.realisedCost).toBeCloseTo(2 * 7 * 50 - 1 * 30 + 2 * 70);
  expect(warnings).toEqual([expect.stringContaining('fell by up to 6.000 MW an hour')]);
});

test('a re-dispatch on a fresh forecast starts a unit in time, and keeps the position', async () => {
  const gasUnits = [{ ...GAS, commitment: { initiallyOn: false, startupCost: 10 } }];
  const plant = { grid: GRID, ...load(10), gasUnits };
  const plan = paperCase(3, { ...plant, ...wind(6) });
  const forecast = paperCase(2, { ...plant, ...wind(0), start: '2024-06-03T01:00:00+02:00' });
  const options = { redispatches: [{ period: 1, forecast }], solveOptions: { method: 'exact' } };
  expect((await settle(plan, wind([6, 0, 0]))).totals.realisedCost).toBeCloseTo(600 + 12 * 70);
  expect((await settle(plan, wind([6, 0, 0]), options)).totals.realisedCost).toBeCloseTo(600 + 10 + 12 * 60);
});

test('a regret that rests on a loose bound says so', async () => {
  const gasUnits = [{ ...GAS, valvePoint: { amplitude: 30, frequency: Math.PI / 20 } }];
  const caseFile = paperCase(1, { ...load(10), gasUnits });
  const result = await solved(caseFile, { method: 'pbil', settings: { evaluations: 100 } });
  const { totals, warnings } = await settlePlan({ caseFile, result, actual: caseFile });
  expect(totals).toMatchObject(nearAll({ realisedCost: 630, hindsightCost: 600, hindsightGap: 30 }));
  expect(warnings).toEqual([expect.stringContaining('up to 30.00 too high')]);
});
