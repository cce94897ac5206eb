import { solveCase } from '../../src/dispatch/index.js';
import { exact, gas, grid, load, near, wind } from './support/cases.js';
import { randomCase, withRoundNumbers } from './support/random-case.js';

describe.each(['exact', 'pbil'])('by %s', (method) => {
  const solve = (periods, fields) => exact(periods, fields, { method, settings: { evaluations: 100 } });

  test('more demand costs the compensation where all of it is interrupted', async () => {
    const { marginalPrices } = await solve(1, {
      grid: grid(110, { exportLimitMw: 50, sellPrice: 100 }),
      loads: load(5),
      windFarms: wind(3),
      interruptibleLoads: [{ key: 'flex', maxInterruptionMw: 10, compensation: 30 }],
    });
    expect(marginalPrices).toEqual([30]);
  });

  test('a period without demand has the price of its first MWh', async () => {
    expect((await solve(2, { grid: grid(60), loads: load([0, 5]) })).marginalPrices).toEqual([60, 60]);
  });

  test('demand that falls exactly between two assets is priced by the dearer', async () => {
    const { marginalPrices } = await solve(1, { grid: grid(60), loads: load(100), gasUnits: gas({ linearCost: 20 }) });
    expect(marginalPrices).toEqual([60]);
  });

  test('a lone unit sets the price at its minimum, and at its maximum by what less would save', async () => {
    const gasUnits = gas({ minMw: 10, linearCost: 20, quadraticCost: 0.5 });
    expect((await solve(3, { loads: load([10, 50, 100]), gasUnits })).marginalPrices).toEqual(near([30, 70, 120]));
  });

  test('a full link is worth nothing when its flow is all that is needed', async () => {
    const { links, marginalPrices } = await solve(1, {
      grid: grid(60),
      loads: load(5),
      windFarms: wind(8, { hvdcLink: 'link' }),
      hvdcLinks: [{ key: 'link', capacityMw: 5 }],
    });
    expect(marginalPrices).toEqual([60]);
    expect(links[0]).toMatchObject({ valuePerMw: 0, savingOfOneMoreMw: 0 });
  });
});

test('on random convex cases, prices and link values are what a small change costs or saves', async () => {
  const STEP_MW = 1e-3;
  const raised = (value) => (Array.isArray(value) ? value.map(raised) : value + STEP_MW);
  const solve = (caseFile) => solveCase(caseFile, { method: 'exact' });
  let compared = 0;
  for (let seed = 0; seed < 60; seed++) {
    const drawn = withRoundNumbers(randomCase(seed, { roomyGrid: true }));
    const caseFile = {
      ...drawn,
      grid: grid(drawn.grid.buyPrice, { exportLimitMw: 2, sellPrice: -30 }),
      gasUnits: drawn.gasUnits.map((unit) => ({ ...unit, commitment: undefined, quadraticCost: 0 })),
      storageUnits: drawn.storageUnits.map((unit) => ({ ...unit, chargeEfficiency: 1, dischargeEfficiency: 1 })),
      hvdcLinks: drawn.hvdcLinks.map((link) => ({ ...link, initialMw: undefined })),
    };
    const result = await solve(caseFile);
    if (!result.schedule) continue;
    const slope = async (changes) =>
      ((await solve({ ...caseFile, ...changes })).totalCost - result.totalCost) / STEP_MW;
    const ofDemand = (result.marginalPrices.reduce((sum, price) => sum + price) * caseFile.stepMinutes) / 60;
    const loads = [...caseFile.loads, ...load(STEP_MW)];
    expect([seed, ofDemand]).toEqual([seed, expect.closeTo(await slope({ loads }), 1)]);
    for (const [index, link] of caseFile.hvdcLinks.entries()) {
      const hvdcLinks = caseFile.hvdcLinks.with(index, { ...link, capacityMw: raised(link.capacityMw) });
      expect([seed, -result.links[index].valuePerMw]).toEqual([seed, expect.closeTo(await slope({ hvdcLinks }), 1)]);
    }
    compared++;
  }
  expect(compared).toBeGreaterThan(40);
}, 300_000);
