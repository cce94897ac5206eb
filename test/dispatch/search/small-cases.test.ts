import { SEARCH_METHODS } from '../../../src/dispatch/search/index.js';
import { demand, hourlyCase, search } from './support.js';

const grid = (buyPrice, more = {}) => ({ importLimitMw: 100, exportLimitMw: 0, buyPrice, sellPrice: 0, ...more });
const gas = (more) => ({ key: 'gas', minMw: 0, maxMw: 30, linearCost: 50, ...more });
const battery = (more = {}) => ({
  key: 'battery',
  capacityMwh: 10,
  maxChargeMw: 10,
  maxDischargeMw: 10,
  chargeEfficiency: 1,
  dischargeEfficiency: 1,
  initialSoc: 0,
  ...more,
});

/** What the optimum does, its cost worked out on paper, the periods and the assets. */
const CASES = [
  [
    'charges just what the dear hour needs',
    10 * (3 + 3 / 0.8),
    2,
    { grid: grid([10, 100]), loads: demand(3), storageUnits: [battery({ chargeEfficiency: 0.8 })] },
  ],
  [
    'ramps up at a loss ahead of a price spike',
    50 * (10 + 20 + 30) + 40 * (20 + 10),
    3,
    { grid: grid([40, 40, 500]), loads: demand(30), gasUnits: [gas({ rampUpMwPerHour: 10, initialMw: 0 })] },
  ],
  [
    'keeps a slow, dear unit running on an island so that the peak can be met',
    10 * (10 + 20) + 50 * (10 + 20),
    2,
    {
      loads: demand([20, 40]),
      gasUnits: [gas({ rampUpMwPerHour: 10 }), gas({ key: 'cheap', maxMw: 20, linearCost: 10 })],
    },
  ],
  [
    'runs through a cheap hour that is shorter than the minimum down time',
    100 + 50 * (20 + 10 + 20) + 5 * 10,
    3,
    {
      grid: grid([200, 5, 200]),
      loads: demand(20),
      gasUnits: [gas({ minMw: 10, commitment: { initiallyOn: false, startupCost: 100, minDownHours: 2 } })],
    },
  ],
  [
    'winds a unit down from its initial output before it stops',
    50 * (20 + 10) + 5 * (10 + 20 + 30),
    3,
    {
      grid: grid(5),
      loads: demand(30),
      gasUnits: [gas({ minMw: 10, initialMw: 30, rampDownMwPerHour: 10, commitment: { initiallyOn: true } })],
    },
  ],
  [
    'empties a full battery at a negative price to refill it with losses',
    -100 * (10 - 2.5 + 10 + 10),
    2,
    {
      grid: grid(-100, { sellPrice: -100 }),
      loads: demand(10),
      storageUnits: [battery({ initialSoc: 1, chargeEfficiency: 0.5, dischargeEfficiency: 0.5 })],
    },
  ],
  [
    'buys in one hour to sell in the next where selling pays more',
    50 * 11 - 80 * 9,
    2,
    { grid: grid(50, { sellPrice: 80, exportLimitMw: 100 }), loads: demand(1), storageUnits: [battery()] },
  ],
  [
    'puts units on their valve points',
    10 * 20 + 12 * 5,
    1,
    {
      loads: demand(25),
      gasUnits: [
        gas({ linearCost: 10, valvePoint: { amplitude: 100, frequency: Math.PI / 10 } }),
        gas({ key: 'smooth', linearCost: 12 }),
      ],
    },
  ],
  [
    'holds back a cheap unit as reserve',
    50 * 22 + 90 * 8,
    2,
    { grid: grid([90, 0]), loads: demand(30, { upwardReserveMw: [8, 0] }), gasUnits: [gas({})] },
  ],
  [
    'charges a battery only so that it can hold reserve',
    10 * (2 + 4) + 20 * 2,
    2,
    {
      grid: grid([10, 20]),
      loads: demand(2, { upwardReserveMw: [0, 4] }),
      storageUnits: [battery({ dischargeCost: 50 })],
    },
  ],
  [
    'saves the daily allowance of interruption for the dearest hour',
    100 * 5 + 300 * 2 + 20 * 3,
    2,
    {
      grid: grid([100, 300]),
      loads: demand(5),
      interruptibleLoads: [{ key: 'flex', maxInterruptionMw: 3, compensation: 20, maxDailyEnergyMwh: 3 }],
    },
  ],
  [
    'ramps a link down ahead of an hour without demand',
    100 * (10 - 4),
    2,
    {
      grid: grid(100),
      loads: demand([10, 0]),
      hvdcLinks: [{ key: 'link', capacityMw: 10, rampDownMwPerHour: 4 }],
      windFarms: [{ key: 'wind', capacityMw: 10, availableMw: 10, hvdcLink: 'link' }],
    },
  ],
  [
    'interrupts no more than the demand, however well selling pays',
    10 * 2,
    1,
    {
      grid: grid(500, { sellPrice: 400, exportLimitMw: 10 }),
      loads: demand(2),
      interruptibleLoads: [{ key: 'flex', maxInterruptionMw: 5, compensation: 10 }],
    },
  ],
];

describe.each(SEARCH_METHODS)('%s', (method) => {
  test.each(CASES)('%s', async (_, cost, periods, assets) => {
    expect((await search(hourlyCase(periods, assets), { method })).cost).toBeCloseTo(cost, 3);
  });

  test('returns no schedule when stored energy cannot cover the demand', async () => {
    const storageUnits = [battery({ initialSoc: 0.5, finalSoc: 0 })];
    const result = await search(hourlyCase(2, { loads: demand(3), storageUnits }), { method });
    expect(result).toMatchObject({ setpoints: undefined, cost: undefined, convergence: [] });
  });
});
