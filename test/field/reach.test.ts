// Batteries that start outside their bounds or cannot reach their end, and meters that run backwards.
import { readFileSync } from 'node:fs';
import { parseCase, solveCase, verifySchedule, withReachableFinalSoc } from '../../src/dispatch/index.js';
import { battery, caseOf, gas, grid, load, near, wind } from '../dispatch/support/cases.js';
import { settle } from '../operations/cases.js';

const fixture = (name) => JSON.parse(readFileSync(new URL(`fixtures/cases/${name}.json`, import.meta.url), 'utf8'));
const pair = (first, second = first) => [...battery({ ...first, key: 'a' }), ...battery({ ...second, key: 'b' })];
const LOW = { initialSoc: 0, minSoc: 0.2 };
const FULL = { initialSoc: 1, maxSoc: 0.9, chargeEfficiency: 0.8, dischargeEfficiency: 0.8, finalSoc: 0 };

describe.each(['exact', 'pbil'])('by %s', (method) => {
  const solve = (caseFile) => solveCase(caseFile, { method, settings: { evaluations: 500 } });

  test.each(['soc-above-max', 'soc-below-min', 'negative-net-load'])('%s has its right cost', async (name) => {
    expect((await solve(fixture(name))).totalCost).toBeCloseTo(fixture('answers')[name], 3);
  });

  test('a final SOC out of reach is explained in MWh, by its name', async () => {
    const { status, explanation } = await solve(fixture('unreachable-final-soc'));
    expect(status).toBe('INFEASIBLE');
    expect(explanation).toMatch(/1\.6 MWh short .*"battery" reaches SOC 0\.533 .*finalSoc of 0\.8/);
  });

  test('two empty batteries share all that the grid leaves, however dear it is', async () => {
    const fields = { grid: grid([900, 900, 10, 10], { importLimitMw: 2.5 }), loads: load(1), storageUnits: pair(LOW) };
    const { schedule, warnings } = await solve(caseOf(4, fields));
    expect(schedule.grid.powerMw).toEqual(near([2.5, 2.5, 2, 1]));
    expect(warnings.filter((warning) => warning.includes('as fast as the plant allows'))).toHaveLength(2);
  });

  test('a gas unit starts, and ramps, to bring a battery back', async () => {
    const gasUnits = gas({ minMw: 0.5, rampUpMwPerHour: 0.5, linearCost: 500, commitment: { initiallyOn: false } });
    const { schedule } = await solve(caseOf(3, { gasUnits, storageUnits: battery(LOW) }));
    expect(schedule.battery.soc).toEqual(near([0.05, 0.15, 0.2]));
  });

  test('two full batteries serve the load, and do not burn energy in each other', async () => {
    const { schedule } = await solve(caseOf(12, { grid: grid(100), loads: load(0.1), storageUnits: pair(FULL) }));
    expect(schedule.grid.powerMw).toEqual(near(Array(12).fill(0)));
    expect([...schedule.a.chargeMw, ...schedule.b.chargeMw]).toEqual(near(Array(24).fill(0)));
  });

  test('a battery that is back holds the reserve, though it came slowly', async () => {
    const loads = load(1, { upwardReserveMw: [0, 0, 0, 1] });
    const { schedule } = await solve(
      caseOf(4, { grid: grid(10, { importLimitMw: 2 }), loads, storageUnits: battery(LOW) }),
    );
    expect(schedule.battery.soc.slice(0, 2)).toEqual(near([0.1, 0.2]));
  });

  test('a true shortage is told as it is, without the haste of a return', async () => {
    const fields = { grid: grid(10, { importLimitMw: 2 }), loads: load([1, 0, 0, 9]), storageUnits: battery(LOW) };
    expect((await solve(caseOf(4, fields))).shortfalls).toMatchObject([{ period: 3, amountMw: 9 - 2 - (5 - 2) }]);
  });

  test('nothing is interrupted while a net meter feeds in', async () => {
    const interruptibleLoads = [{ key: 'flex', maxInterruptionMw: 5, compensation: 10 }];
    const connection = grid(100, { exportLimitMw: 10, sellPrice: 100 });
    const result = await solve(caseOf(2, { grid: connection, loads: load([2, -3]), interruptibleLoads }));
    expect(result.schedule.flex.interruptedMw).toEqual(near([2, 0]));
    expect(result.totalCost).toBeCloseTo(2 * 10 - 3 * 100, 4);
  });
});

test.each(['pbil-classic', 'ga', 'pso', 'gwo'])('%s returns a battery as fast too', async (method) => {
  const result = await solveCase(fixture('soc-below-min'), { method, settings: { evaluations: 500 } });
  expect(result.totalCost).toBeCloseTo(680, 3);
});

test('the verifier catches a return that the grid would have let be faster, and one that loses ground', () => {
  const caseFile = caseOf(2, { grid: grid(10, { importLimitMw: 1.5 }), loads: load(1), storageUnits: battery(LOW) });
  const faults = (...gainMw) => {
    const [chargeMw, dischargeMw] = [1, -1].map((sign) => gainMw.map((mw) => Math.max(0, sign * mw)));
    const soc = [gainMw[0] / 10, (gainMw[0] + gainMw[1]) / 10];
    const schedule = { grid: { powerMw: gainMw.map((mw) => 1 + mw) }, battery: { chargeMw, dischargeMw, soc } };
    return verifySchedule(caseFile, schedule).violations.map(({ message }) => message);
  };
  expect(faults(0.5, 0.5)).toEqual([]);
  expect(faults(0.4, 0.5)).toEqual([expect.stringContaining('at 0.4 MW, though the grid allows more')]);
  expect(faults(0.5, -0.1)).toContainEqual(expect.stringContaining('is 0.4, below 0.5'));
});

describe('with trajectories', () => {
  const uncertain = (demands, fields) => {
    const trajectories = demands.map((demandMw) => ({ probability: 0.5, demandMw: { load: demandMw } }));
    const connection = grid(100, { importLimitMw: 2, imbalanceSpread: 10 });
    return caseOf(2, { grid: connection, loads: load(1), trajectories, ...fields });
  };
  const socs = ({ uncertainty }) => uncertainty.trajectories.map(({ schedule }) => schedule.battery.soc);

  test('a battery returns as fast as each allows, a negative demand included', async () => {
    const result = await solveCase(uncertain([1.5, [-0.5, 1]], { storageUnits: battery({ ...LOW, minSoc: 0.4 }) }));
    expect(socs(result)).toEqual([near([0.05, 0.1]), near([0.25, 0.35])]);
  });

  test('a unit that one trajectory needs runs in the other too, and slows the return there', async () => {
    const gasUnits = gas({ minMw: 0.5, maxMw: 9, linearCost: 50, commitment: { initiallyOn: true } });
    const storageUnits = battery({ initialSoc: 1, maxSoc: 0.5, maxDischargeMw: 1 });
    const result = await solveCase(uncertain([1, 6], { gasUnits, storageUnits }));
    expect(socs(result)).toEqual([near([0.95, 0.9]), near([0.9, 0.8])]);
  });

  test('a final SOC is lowered to what the worst one leaves', async () => {
    const { caseFile, warnings } = await withReachableFinalSoc(
      uncertain([1, 1.5], { storageUnits: battery({ finalSoc: 0.9 }) }),
    );
    expect(caseFile.storageUnits[0].finalSoc).toBe(0.6);
    expect(warnings).toEqual([expect.stringMatching(/final SOC of 0\.9 .* 0\.6, which is 3 MWh less/)]);
  });
});

test('the final SOCs of two batteries are lowered to what the grid can give both together', async () => {
  const late = caseOf(2, {
    grid: grid(10, { importLimitMw: 2 }),
    loads: load(1),
    storageUnits: pair({ finalSoc: 0.7 }),
  });
  const { caseFile } = await withReachableFinalSoc(late);
  expect(caseFile.storageUnits[0].finalSoc + caseFile.storageUnits[1].finalSoc).toBeCloseTo(1.2, 6);
  expect((await solveCase(parseCase(caseFile))).totalCost).toBeCloseTo(40, 3);
});

describe('a settlement', () => {
  const connection = (more) => grid(200, { imbalanceSpread: 0, ...more });

  test('buys only the part of a missed charge that the plan goes on to use', async () => {
    const fields = { grid: connection(), loads: load([0, 1]), windFarms: wind([4, 0], { curtailmentPenalty: 1 }) };
    const settled = await settle(caseOf(2, { ...fields, storageUnits: battery({}) }), { windFarms: wind(0) });
    expect(settled.schedule.battery.soc).toEqual(near([0.6, 0.5]));
    expect(settled.totals.realisedCost).toBeCloseTo(200, 4);
  });

  test('leaves no load unserved to hurry a battery back', async () => {
    const caseFile = caseOf(2, { grid: connection({ importLimitMw: 2 }), loads: load(1), storageUnits: battery(LOW) });
    const settled = await settle(caseFile, { loads: load(1.5) });
    expect(settled.schedule.battery.soc).toEqual(near([0.05, 0.1]));
    expect(settled.totals).toMatchObject({ unservedMwh: 0, regret: expect.closeTo(0, 3) });
  });
});
