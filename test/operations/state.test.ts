import {
  ASSET_LISTS,
  hasSchedule,
  parseCase,
  periodStartIso,
  solveCase,
  stateAt,
  verifySchedule,
  withReachableFinalSoc,
  withState,
} from '../../src/dispatch/index.js';
import { randomCase } from '../dispatch/support/random-case.js';
import { GRID, load, LOSSLESS, near, paperCase, seeds, solved } from './cases.js';

const DEAR_UNIT = { key: 'gas', minMw: 2, maxMw: 5, linearCost: 90, commitment: { initiallyOn: false, minUpHours: 3 } };
const BATTERY = { key: 'battery', capacityMwh: 10, maxChargeMw: 2, maxDischargeMw: 2, initialSoc: 0.5, ...LOSSLESS };

function fromPeriod(asset, period) {
  const cut = ([name, value]) => [
    name,
    Array.isArray(value) && typeof value[0] === 'number' ? value.slice(period) : value,
  ];
  return Object.fromEntries(Object.entries(asset).map(cut));
}

test('a unit started an hour ago, with a minimum of three, stays on for two more', async () => {
  const caseFile = paperCase(4, { grid: GRID, ...load(10), gasUnits: [DEAR_UNIT] });
  const { schedule } = await solved(withState(caseFile, [{ key: 'gas', on: true, hoursInState: 1 }]));
  expect(schedule.gas.on).toEqual([true, true, false, false]);
});

test('a measured output shows that a unit runs, and an unknown start counts as just made', async () => {
  const caseFile = paperCase(4, { grid: GRID, ...load(10), gasUnits: [DEAR_UNIT] });
  const { schedule } = await solved(withState(caseFile, [{ key: 'gas', powerMw: 2 }]));
  expect(schedule.gas.on).toEqual([true, true, true, false]);
});

test('hours in a state add to those that the case began with', () => {
  const gasUnits = [{ ...DEAR_UNIT, commitment: { initiallyOn: true, hoursInState: 4 } }];
  const caseFile = { ...paperCase(4, { gasUnits }), stepMinutes: 30 };
  const schedule = { gas: { on: [true, true, false, false], powerMw: [3, 2, 0, 0] } };
  expect(stateAt(caseFile, schedule, 2)).toEqual([{ key: 'gas', on: true, powerMw: 2, hoursInState: 5 }]);
  expect(stateAt(caseFile, schedule, 4)).toEqual([{ key: 'gas', on: false, powerMw: 0, hoursInState: 1 }]);
});

test('interrupted energy carries within a day, and starts anew at midnight', () => {
  const interruptibleLoads = [{ key: 'factory', maxInterruptionMw: 5, compensation: 1, interruptedTodayMwh: 10 }];
  const caseFile = paperCase(3, { start: '2024-06-03T22:00:00+02:00', interruptibleLoads });
  const used = (period) => stateAt(caseFile, { factory: { interruptedMw: [1, 2, 4] } }, period)[0].interruptedTodayMwh;
  expect([0, 1, 2, 3].map(used)).toEqual([10, 11, 0, 4]);
});

test('a battery that starts lower must still end where the scenario says', async () => {
  const caseFile = paperCase(2, { grid: GRID, ...load(1), storageUnits: [BATTERY] });
  const { schedule } = await solved(withState(caseFile, [{ key: 'battery', soc: 0.1 }]));
  expect(schedule.battery.soc).toEqual(near([0.3, 0.5]));
});

test('a final SOC that is out of reach is lowered, with a warning', async () => {
  const late = withState(paperCase(1, { grid: GRID, ...load(1), storageUnits: [BATTERY] }), [
    { key: 'battery', soc: 0.1 },
  ]);
  const { caseFile, warnings } = await withReachableFinalSoc(late);
  expect((await solved(caseFile)).schedule.battery.soc).toEqual(near([0.3]));
  expect(warnings).toEqual([expect.stringContaining('"battery" cannot reach its final SOC of 0.5')]);
});

test('a plan cut anywhere and continued from the carried state is valid as a whole, and no dearer', async () => {
  let joined = 0;
  for (const seed of seeds(50)) {
    const whole = randomCase(seed, { roomyGrid: true });
    const plan = await solveCase(whole, { method: 'exact' });
    if (!hasSchedule(plan) || whole.periods < 2) continue;
    const period = 1 + (seed % (whole.periods - 1));
    const rest = parseCase({
      ...whole,
      ...Object.fromEntries(ASSET_LISTS.map((list) => [list, whole[list].map((asset) => fromPeriod(asset, period))])),
      grid: fromPeriod(whole.grid, period),
      start: periodStartIso(whole, period),
      periods: whole.periods - period,
    });
    const { schedule } = await solved(withState(rest, stateAt(whole, plan.schedule, period)));
    for (const [key, asset] of Object.entries(schedule)) {
      for (const field of Object.keys(asset)) asset[field].unshift(...plan.schedule[key][field].slice(0, period));
    }
    const { violations, totalCost } = verifySchedule(whole, schedule);
    expect({ seed, violations }).toEqual({ seed, violations: [] });
    expect(totalCost).toBeLessThan(plan.totalCost + 0.1);
    joined++;
  }
  expect(joined).toBeGreaterThan(30);
});
