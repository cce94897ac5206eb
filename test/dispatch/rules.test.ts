import { battery, exact, gas, grid, load, near, outage, wind } from './support/cases.js';

describe('storage', () => {
  const low = { initialSoc: 0.1, minSoc: 0.2, maxChargeMw: 0.5 };

  test.each(['exact', 'pbil'])('below its minimum returns at full power, with a warning (%s)', async (method) => {
    const result = await exact(3, { grid: grid([90, 50, 10]), storageUnits: battery(low) }, { method });
    expect(result.schedule.battery.soc).toEqual(near([0.15, 0.2, 0.2]));
    expect(result.warnings).toEqual([expect.stringContaining('"battery" starts at SOC 0.1, below its minSoc')]);
  });

  test('is no error when the horizon ends before it is back', async () => {
    const result = await exact(1, { grid: grid(90), storageUnits: battery(low) });
    expect(result.schedule.battery.soc).toEqual(near([0.15]));
  });

  test('above its maximum discharges although that costs money', async () => {
    const storageUnits = battery({ initialSoc: 1, maxSoc: 0.7, maxDischargeMw: 2 });
    const result = await exact(2, { grid: grid(-10), loads: load(5), storageUnits });
    expect(result.schedule.battery.soc).toEqual(near([0.8, 0.7]));
  });

  test('rests during an outage', async () => {
    const storageUnits = battery({ outages: outage(1, 2), initialSoc: 0 });
    const result = await exact(3, { grid: grid([10, 100, 50]), loads: load(5), storageUnits });
    expect(result.schedule.battery.dischargeMw).toEqual(near([0, 0, 5]));
  });
});

describe('an outage of a gas unit', () => {
  const ramped = { minMw: 10, rampUpMwPerHour: 30, rampDownMwPerHour: 30, linearCost: 10 };
  const market = { grid: grid(100), loads: load(100) };

  test('is approached and left within the ramps, and takes every period that it touches', async () => {
    const result = await exact(6, { ...market, gasUnits: gas({ ...ramped, outages: outage(2.5, 3.5) }) });
    expect(result.schedule.gas.powerMw).toEqual(near([60, 30, 0, 0, 30, 60]));
    expect(result.schedule.gas.on).toEqual([true, true, false, false, true, true]);
  });

  test('trips a unit that cannot come down in time, with a warning', async () => {
    const result = await exact(2, { ...market, gasUnits: gas({ ...ramped, initialMw: 100, outages: outage(1, 2) }) });
    expect(result.schedule.gas.powerMw).toEqual(near([70, 0]));
    expect(result.warnings).toEqual([expect.stringContaining('trips from 70 MW')]);
  });

  test('cuts the minimum up time short, counts as down time, and is followed by a paid start', async () => {
    const commitment = { initiallyOn: true, hoursInState: 0, minUpHours: 5, minDownHours: 2, startupCost: 7 };
    const result = await exact(4, { ...market, gasUnits: gas({ linearCost: 10, commitment, outages: outage(1, 2) }) });
    expect(result.schedule.gas.on).toEqual([true, false, false, true]);
    expect(result.totalCost).toBeCloseTo(2 * 1000 + 2 * 10000 + 7, 4);
  });
});

test('fuel and carbon prices decide when a unit runs, and emissions are reported', async () => {
  const gasUnits = gas({
    heatRate: 2,
    fuelPrice: [20, 35, 20],
    emissionsTonnesPerMwh: 0.5,
    carbonPrice: [80, 80, 140],
  });
  const result = await exact(3, { grid: grid(100), loads: load(10), gasUnits });
  expect(result.schedule.gas.powerMw).toEqual(near([10, 0, 0]));
  expect(result.marginalPrices).toEqual([80, 100, 100]);
  expect(result.emissions.totalTonnes).toBeCloseTo(5, 6);
});

describe('upward reserve', () => {
  test('holds a cheap unit back, and loads add their requirements', async () => {
    const loads = ['a', 'b'].map((key) => ({ key, demandMw: 50, upwardReserveMw: 10 }));
    const result = await exact(1, { grid: grid(100), loads, gasUnits: gas({ linearCost: 10 }) });
    expect(result.schedule.gas.powerMw).toEqual(near([80]));
  });

  test('starts a unit that would otherwise stay off', async () => {
    const gasUnits = gas({ minMw: 5, linearCost: 200, commitment: { initiallyOn: false } });
    const result = await exact(2, { grid: grid(100), loads: load(50, { upwardReserveMw: [0, 1] }), gasUnits });
    expect(result.schedule.gas.on).toEqual([false, true]);
  });

  test('keeps energy in a battery', async () => {
    const storageUnits = battery({ finalSoc: 0, dischargeEfficiency: 0.8 });
    const result = await exact(1, { grid: grid(100), loads: load(50, { upwardReserveMw: 3 }), storageUnits });
    expect(result.schedule.battery.dischargeMw).toEqual(near([5 * 0.8 - 3]));
  });
});

describe('a link', () => {
  const linked = (availableMw, link, more = {}) => ({
    grid: grid(100),
    loads: load(50),
    windFarms: wind(availableMw, { hvdcLink: 'link', ...more }),
    hvdcLinks: [{ key: 'link', capacityMw: 40, ...link }],
  });

  test('with ramps curtails ahead of a lull, and that counts as due to the link', async () => {
    const result = await exact(3, linked([30, 30, 0], { rampUpMwPerHour: 5, rampDownMwPerHour: 8, initialMw: 0 }));
    expect(result.links[0].sentMw).toEqual(near([5, 8, 0]));
    expect(result.curtailment.wind).toMatchObject({
      linkFullMwh: expect.closeTo(47, 5),
      noUseMwh: expect.closeTo(0, 5),
    });
  });

  test('falls faster than its ramp only when it starts too high, with a warning', async () => {
    const result = await exact(1, linked(10, { rampDownMwPerHour: 5, initialMw: 40 }));
    expect(result.links[0].sentMw).toEqual(near([10]));
    expect(result.warnings).toEqual([expect.stringContaining('"link" must fall')]);
  });

  test("that is out curtails its plants, but a plant's own outage is no curtailment", async () => {
    const result = await exact(
      2,
      linked(30, { outages: outage(0, 1) }, { outages: outage(1, 2), curtailmentPenalty: 7 }),
    );
    expect(result.curtailment.wind).toMatchObject({ availableMwh: 30, curtailedMwh: 30, linkFullMwh: 30, rate: 1 });
    expect(result.costs.penalties).toBe(210);
    expect(result.links[0]).toMatchObject({ valuePerMw: 0, savingOfOneMoreMw: 0 });
  });

  test('separates power that it cannot carry from power that nobody needs, and losses from both', async () => {
    const result = await exact(2, { ...linked(45, { lossFraction: 0.1 }), loads: load([50, 9]) });
    expect(result.curtailment.plants[0]).toMatchObject({ curtailedMw: near([5, 35]), linkFullMw: near([5, 0]) });
    expect(result.links[0]).toMatchObject({ deliveredMw: near([36, 9]), lossesMwh: expect.closeTo(5, 5) });
  });

  test('is valued at the margin and by a whole MW, which differ when less than that is curtailed', async () => {
    const fields = linked([40.25, 45, 40], { lossFraction: 0.1 }, { curtailmentPenalty: 20, operatingCost: 4 });
    const { links } = await exact(3, { ...fields, stepMinutes: 30 });
    const gainPerMw = (0.9 * 100 + 20 - 4) / 2;
    expect([links[0].valuePerMw, links[0].savingOfOneMoreMw]).toEqual(near([2 * gainPerMw, 1.25 * gainPerMw], 4));
  });
});

test('a daily cap follows the calendar of the time zone and counts what was used', async () => {
  const interruptibleLoads = [
    { key: 'flex', maxInterruptionMw: 9, compensation: 1, maxDailyEnergyMwh: 5, interruptedTodayMwh: 3 },
  ];
  const fields = { start: '2024-01-01T22:00:00Z', grid: grid([50, 70, 60]), loads: load(10), interruptibleLoads };
  expect((await exact(3, fields)).schedule.flex.interruptedMw).toEqual(near([0, 2, 5]));
  expect((await exact(3, { ...fields, timeZone: 'Europe/Berlin' })).schedule.flex.interruptedMw).toEqual(
    near([2, 5, 0]),
  );
});

test('a position is paid whatever flows, and only deviations meet the imbalance prices', async () => {
  const market = grid(50, {
    importLimitMw: 15,
    positionMw: [10, 10, 20],
    imbalanceBuyPrice: 90,
    imbalanceSellPrice: 20,
  });
  const result = await exact(3, { grid: market, loads: load([14, 6, 18]), gasUnits: gas({ linearCost: 70 }) });
  expect(result.schedule.grid.powerMw).toEqual(near([10, 6, 15]));
  expect(result.totalCost).toBeCloseTo(40 * 50 + 7 * 70 - 9 * 20, 4);
});

describe('the marginal price', () => {
  test.each(['exact', 'pbil'])('leaves the start-up cost out (%s)', async (method) => {
    const gasUnits = gas({ minMw: 10, linearCost: 20, commitment: { initiallyOn: false, startupCost: 500 } });
    const result = await exact(1, { loads: load(50), gasUnits }, { method });
    expect(result).toMatchObject({ totalCost: 1500, marginalPrices: [20] });
  });

  test.each([5, 15, 120])('is per MWh at steps of %i minutes', async (stepMinutes) => {
    const gasUnits = gas({ linearCost: 20, quadraticCost: 0.5 });
    const result = await exact(2, { stepMinutes, grid: grid(60), loads: load([10, 70]), gasUnits });
    expect(result.marginalPrices).toEqual(near([30, 60]));
  });
});

test.each(['exact', 'pbil'])('a case with nothing to decide costs nothing (%s)', async (method) => {
  expect(await exact(2, {}, { method })).toMatchObject({
    status: 'OPTIMAL',
    totalCost: 0,
    gapPercent: 0,
    schedule: {},
  });
});
