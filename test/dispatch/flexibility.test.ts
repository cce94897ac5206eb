import {
  DISPATCH_METHODS,
  parseCase,
  settlePlan,
  solveCase,
  stateAt,
  verifySchedule,
  withReachableFinalSoc,
  withState,
} from '../../src/dispatch/index.js';
import { atStepOfActuals } from '../../src/runs/settlement/change-step.js';
import { battery, caseOf, exact, fixture, grid, load, near, outage } from './support/cases.js';

const shiftable = (fields) => ({ shiftableLoads: [{ key: 'pump', demandMw: 2, maxMw: 4, ...fields }] });
const store = (fields) => ({ storageUnits: battery({ finalSoc: 0, ...fields }) });

describe.each([
  ['trap-self-discharge', 5 * 10 - 5 * 0.9 ** 2 * 100],
  ['trap-cycle-limit', 7 * 10 - 5 * 100 - 2 * 90],
  ['trap-vehicle-away', 4 * 100 + 2 * 50],
  ['trap-target-missed', 6 * 50 + 2 * 400],
  ['trap-final-energy-value', 5 * 30 - 5 * 60],
  ['trap-peak-charge', 12 * 50 + 2 * 100],
  ['trap-shift-within-delay', 2 * 80 + 2 * 20 + 2 * 5],
])('%s', (name, cost) => {
  test.each(DISPATCH_METHODS)('costs what it does on paper, by %s', async (method) => {
    const result = await solveCase(fixture(name), { method, settings: { evaluations: 300 } });
    expect(result).toMatchObject({ status: 'OPTIMAL', totalCost: expect.closeTo(cost, 4), warnings: [] });
  });

  test('is found by the genes alone, to their resolution', async () => {
    const { totalCost } = await solveCase(fixture(name), { settings: { evaluations: 3000, polish: false } });
    expect(totalCost - cost).toBeLessThan(0.005 * Math.abs(cost));
  });
});

test('a missed target and the final energy are not cash; the peak and shifting are', async () => {
  const costsOf = async (name) => (await solveCase(fixture(name), { method: 'exact' })).costs;
  const split = (cash, penalties) => ({ cash: expect.closeTo(cash), penalties: expect.closeTo(penalties) });
  expect(await costsOf('trap-target-missed')).toMatchObject(split(300, 800));
  expect(await costsOf('trap-final-energy-value')).toMatchObject(split(150, -300));
  expect(await costsOf('trap-peak-charge')).toMatchObject(split(800, 0));
  expect(await costsOf('trap-shift-within-delay')).toMatchObject(split(210, 0));
});

describe('the verifier', () => {
  function brokenRules(fields, assets) {
    const caseFile = caseOf(3, { grid: grid(10, { exportLimitMw: 1000 }), ...fields });
    const takenMw = (t) => assets.pump?.powerMw[t] ?? assets.battery.chargeMw[t] - assets.battery.dischargeMw[t];
    const { violations } = verifySchedule(caseFile, { grid: { powerMw: [0, 1, 2].map(takenMw) }, ...assets });
    return [...new Set(violations.map(({ rule }) => rule))];
  }
  const gains = (gainMw, mwh) => ({
    battery: {
      chargeMw: gainMw.map((mw) => Math.max(0, mw)),
      dischargeMw: gainMw.map((mw) => Math.max(0, -mw)),
      soc: mwh.map((each) => each / 10),
    },
  });
  const takes = (...powerMw) => ({ pump: { powerMw } });
  const over = 1e-4;
  const idle = [0, 0, 0];

  // Each row makes a schedule that is on its limit for x = 0, and just past it otherwise.
  test.each([
    ['storagePower', store({ availability: 0.2 }), (x) => gains([1 + x, 0, 0], [6 + x, 6 + x, 6 + x])],
    ['socAccount', store({ drawMw: 1 }), (x) => gains(idle, [4, 3, 2 + x])],
    [
      'socAccount',
      store({ selfDischargePerHour: 0.5, outages: outage(0, 3) }),
      (x) => gains(idle, [2.5, 1.25 + x, 0.625]),
    ],
    ['socBounds', store({ drawMw: 2, minSoc: 0.1 }), (x) => gains([0, 0, 2 - x], [3, 1, 1 - x])],
    ['dailyCycles', store({ maxCyclesPerDay: 0.3 }), (x) => gains([-2, 2, -1 - x], [3, 5, 4 - x])],
    ['dailyCycles', store({ maxCyclesPerDay: 0.3, cyclesToday: 0.4 }), (x) => gains([0, 0, -x], [5, 5, 5 - x])],
    ['shiftPower', shiftable({ maxDelayHours: 2, maxMw: 3 }), (x) => takes(1, 2 - x, 3 + x)],
    ['shiftPower', shiftable({ maxDelayHours: 2, minMw: 1 }), (x) => takes(1 - x, 2 + x, 3)],
    ['shiftWindow', shiftable({ maxDelayHours: 1.9, maxMw: 9 }), (x) => takes(0, 2 - x, 4 + x)],
    ['shiftWindow', shiftable({ maxAdvanceHours: 1, maxMw: 9 }), (x) => takes(4 + x, 2 - x, 0)],
    ['shiftWindow', shiftable({ maxDelayHours: 1 }), (x) => takes(2, 2, 2 - x)],
    ['shiftWindow', shiftable({ maxAdvanceHours: 1, owedMwh: -1 }), (x) => takes(1, 2, 2 + x)],
    [
      'shiftWindow',
      shiftable({ maxDelayHours: 3, owedMwh: 2, deadlines: [{ withinHours: 2, mwh: 1 }] }),
      (x) => takes(1 - x, 3 + x, 4),
    ],
  ])('finds a breach of %s (%#)', (rule, fields, schedule) => {
    expect(brokenRules(fields, schedule(0))).toEqual([]);
    expect(brokenRules(fields, schedule(over))).toEqual([rule]);
  });
});

test.each([
  ['2024-03-31T00:00:00+01:00', 23],
  ['2024-10-27T00:00:00+02:00', 25],
])('from %s the cycle limit holds for %d hours, and then afresh', async (start, dayHours) => {
  const periods = 4 * (dayHours + 1);
  // The best prices are in the first day's last quarter hour, and then in the second day's first.
  const sellPrice = Array(periods)
    .fill(0)
    .with(4 * dayHours - 1, 100)
    .with(4 * dayHours, 90);
  const result = await exact(periods, {
    ...{ start, timeZone: 'Europe/Berlin', stepMinutes: 15 },
    grid: grid(200, { sellPrice, exportLimitMw: 100 }),
    ...store({ maxDischargeMw: 40, dischargeEfficiency: 0.5, maxCyclesPerDay: 0.2, cyclesToday: 0.1 }),
  });
  expect(result.totalCost).toBeCloseTo(-0.5 * 100 - 1 * 90, 4);
});

describe('a horizon that enters a new month', () => {
  const fields = (more) => ({
    ...{ start: '2024-01-31T22:00:00+01:00', timeZone: 'Europe/Berlin', loads: load([6, 1, 4, 1]) },
    grid: grid(0, { peakPrice: 10, peakSoFarMw: 5, ...more }),
  });

  test('pays for one peak, and says so', async () => {
    const result = await exact(4, fields());
    expect(result).toMatchObject({ totalCost: expect.closeTo(10), warnings: [expect.stringContaining('new month')] });
    const peaksMw = [3, 4].map((period) => stateAt(caseOf(4, fields()), result.schedule, period)[0].peakSoFarMw);
    expect(peaksMw).toEqual(near([6, 4]));
  });

  test.each(['exact', 'pbil'])('or for each month, by %s, and carries on only the later', async (method) => {
    const monthly = fields({ nextMonthPeakMw: 1 });
    const { totalCost, lowerBound, schedule } = await exact(4, monthly, { method, settings: { evaluations: 100 } });
    expect([totalCost, lowerBound]).toEqual(near([10 + 30, 10 + 30], 3));
    const peaksMw = [1, 2, 4].map((period) => stateAt(caseOf(4, monthly), schedule, period)[0].peakSoFarMw);
    expect(peaksMw).toEqual(near([6, 1, 4]));
  });
});

describe('limits out of reach', () => {
  const away = { grid: grid(10), ...store({ availability: [1, 0, 0], drawMw: [0, 6, 6] }) };

  test('a draw that no charging can cover names the unit and the cure', async () => {
    const { status, explanation } = await exact(3, away);
    expect(status).toBe('INFEASIBLE');
    expect(explanation).toMatch(/2 MWh short at the end of .* 02:00 .*"battery" cannot cover its draw.*Lower drawMw/);
  });

  test('so does one that the grid cannot supply', async () => {
    const { explanation } = await exact(2, { grid: grid(10, { importLimitMw: 1 }), ...store({ drawMw: 4 }) });
    expect(explanation).toMatch(/"battery" must charge .* to cover its draw/);
  });

  test('a re-dispatch leaves such a draw out, and says how much', async () => {
    const { caseFile, warnings } = await withReachableFinalSoc(caseOf(3, away));
    expect(warnings).toEqual([expect.stringContaining('"battery" cannot cover 2 MWh of its draw')]);
    expect((await solveCase(caseFile, { method: 'exact' })).schedule.battery.soc).toEqual(near([1, 0.4, 0]));
  });

  test('and lets self-discharge in an outage pass the floor', async () => {
    const leaking = store({ minSoc: 0.5, selfDischargePerHour: 0.1, outages: outage(0, 2) });
    const stated = caseOf(2, { grid: grid(10), ...leaking });
    expect((await solveCase(stated)).explanation).toContain('"battery" cannot cover its self-discharge');
    const { caseFile, warnings } = await withReachableFinalSoc(stated);
    expect(warnings).toEqual([expect.stringContaining('the plan keeps to 0.405')]);
    expect((await solveCase(caseFile, { method: 'exact' })).status).toBe('OPTIMAL');
  });

  test("a debt beyond a load's own power stays owed", async () => {
    const caseFile = caseOf(2, { grid: grid(10), ...shiftable({ maxDelayHours: 1, owedMwh: 7 }) });
    const { schedule, warnings } = await solveCase(caseFile, { method: 'exact' });
    expect(warnings).toEqual([expect.stringContaining('"pump" is still owed 3 MWh')]);
    expect(stateAt(caseFile, schedule, 2)).toMatchObject([{ key: 'pump', owedMwh: expect.closeTo(3) }]);
  });

  test('one beyond the plant is explained, and left out of a re-dispatch', async () => {
    const stated = caseOf(2, { grid: grid(10, { importLimitMw: 3 }), ...shiftable({ maxDelayHours: 2, owedMwh: 3 }) });
    expect((await solveCase(stated)).explanation).toMatch(/1 MWh short .*"pump" is owed more than the plant can/);
    const { caseFile, warnings } = await withReachableFinalSoc(stated);
    expect(warnings).toEqual([expect.stringContaining('cannot deliver 1 of the 3 MWh')]);
    expect((await solveCase(caseFile, { method: 'exact' })).schedule.pump.powerMw).toEqual(near([3, 3]));
  });
});

test('what a load is owed keeps its deadline through a re-dispatch', async () => {
  const pump = (demandMw) => shiftable({ demandMw, maxDelayHours: 2 });
  const whole = caseOf(4, { grid: grid([90, 80, 70, 10]), ...pump([2, 1, 0, 0]) });
  const { schedule } = await solveCase(whole, { method: 'exact' });
  const rest = withState(caseOf(2, { grid: grid([70, 10]), ...pump(0) }), stateAt(whole, schedule, 2));
  expect((await solveCase(rest, { method: 'exact' })).schedule.pump.powerMw).toEqual(near([2, 1]));
});

describe('a settlement', () => {
  async function settle(periods, fields, changes, prepare = (request) => request) {
    const caseFile = caseOf(periods, { grid: grid(10, { imbalanceSpread: 5 }), ...fields });
    const result = await solveCase(caseFile, { method: 'exact' });
    return settlePlan(prepare({ caseFile, result, actual: parseCase({ ...caseFile, ...changes }) }));
  }

  test('charges for a draw that found the store empty, which hindsight would have covered', async () => {
    const fleet = (drawMw) => store({ availability: [1, 0], drawMw: [0, drawMw] });
    const { totals, warnings } = await settle(2, fleet(5), fleet(7));
    expect(warnings).toEqual(['"battery" ran empty, and 2 MWh of its draw went unserved.']);
    const figures = [totals.storageShortfallMwh, totals.cashCost, totals.penaltyCost, totals.hindsightCost];
    expect(figures).toEqual(near([2, 0, 2 * 10 * 15, 2 * 10], 3));
  });

  test('serves a shiftable demand that was not foreseen, and charges for what is left of it', async () => {
    const pump = (demandMw, maxMw) => shiftable({ demandMw, maxMw, maxDelayHours: 1 });
    const planned = { grid: grid([90, 10], { sellPrice: 10, imbalanceSpread: 0 }), ...pump([2, 0], 4) };
    expect((await settle(2, planned, pump([3, 1], 4))).schedule.pump.powerMw).toEqual(near([1, 3]));
    const { totals, warnings } = await settle(2, planned, pump([2, 0], 1.5));
    expect(warnings[0]).toContain('"pump" was still owed 0.5 MWh');
    expect([totals.cashCost, totals.penaltyCost]).toEqual(near([1.5 * 10, 0.5 * 90]));
  });

  test('at a finer step judges a target where the plan had to meet it', async () => {
    const fleet = store({ maxChargeMw: 2, targetSoc: 0.8, shortfallPrice: 100 });
    const { totals } = await settle(1, fleet, { stepMinutes: 15, periods: 4 }, atStepOfActuals);
    expect([totals.plannedCost, totals.realisedCost]).toEqual(near([2 * 10 + 100, 2 * 10 + 100]));
  });
});

test.each([
  [store({ targetSoc: 0.8 }), /shortfallPrice \("battery"\): is required with targetSoc/],
  [store({ selfDischargePerHour: 1 }), /selfDischargePerHour \("battery"\): must be a share from 0 to below 1/],
  [store({ availability: [1, 80] }), /availability\[1\] \("battery"\): must be a share/],
  [shiftable({ demandMw: -1 }), /demandMw \("pump"\): must not be negative/],
])('bad input is refused by name (%#)', (fields, message) => {
  expect(() => caseOf(2, fields)).toThrow(message);
});
