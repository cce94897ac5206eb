import { solveCase, verifySchedule } from '../../src/dispatch/index.js';
import { battery, caseOf, gas, grid, load, outage, wind } from './support/cases.js';
import { randomCase } from './support/random-case.js';

/** The rules that a schedule breaks when the grid takes up whatever the assets leave. */
function brokenRules(fields, assets) {
  const caseFile = caseOf(3, { grid: grid(10, { exportLimitMw: 1000 }), loads: load(20), ...fields });
  const supplyMw = (t) =>
    Object.values(assets).reduce(
      (sum, a) => sum + ((a.powerMw ?? a.interruptedMw)?.[t] ?? a.dischargeMw[t] - a.chargeMw[t]),
      0,
    );
  const schedule = { grid: { powerMw: [0, 1, 2].map((t) => 20 - supplyMw(t)) }, ...assets };
  return [...new Set(verifySchedule(caseFile, schedule).violations.map((violation) => violation.rule))];
}

const unit = (fields) => ({ gasUnits: gas({ minMw: 10, maxMw: 50, ...fields }) });
const committed = (commitment, fields = {}) => unit({ commitment: { initiallyOn: true, ...commitment }, ...fields });
const runs = (...powerMw) => ({ gas: { powerMw, on: powerMw.map((mw) => mw > 0) } });
const store = (fields = {}) => ({ storageUnits: battery({ finalSoc: 0, ...fields }) });
const stores = (initialMwh, ...gainMw) => {
  const soc = gainMw.map((mw) => (initialMwh += mw) / 10);
  return {
    battery: { chargeMw: gainMw.map((mw) => Math.max(0, mw)), dischargeMw: gainMw.map((mw) => Math.max(0, -mw)), soc },
  };
};
const linked = (fields) => ({
  windFarms: wind(30, { hvdcLink: 'link' }),
  hvdcLinks: [{ key: 'link', capacityMw: 20, ...fields }],
});
const blows = (...powerMw) => ({ wind: { powerMw } });
const flex = (fields) => ({ interruptibleLoads: [{ key: 'flex', maxInterruptionMw: 5, compensation: 1, ...fields }] });
const sheds = (...interruptedMw) => ({ flex: { interruptedMw } });
const reserve = (upwardReserveMw) => ({ loads: load(20, { upwardReserveMw }) });
const over = 1e-5;

// Each rule has a schedule that is exactly on its limit, and one that is just past it.
test.each([
  ['gridLimit', { ...unit({}), grid: grid(1, { importLimitMw: 5 }) }, runs(15, 15, 15), runs(15, 15 - over, 15)],
  ['gridLimit', { ...unit({}), grid: grid(1, { exportLimitMw: 5 }) }, runs(25, 25, 25), runs(25, 25 + over, 25)],
  ['gasLimit', unit({}), runs(10, 50, 10), runs(10, 50 + over, 10)],
  ['gasLimit', unit({}), runs(10, 50, 10), runs(10, 50, 10 - over)],
  ['gasLimit', committed({}), runs(10, 0, 0), { gas: { powerMw: [10, 0, over], on: [true, false, false] } }],
  ['gasRamp', unit({ rampUpMwPerHour: 5 }), runs(40, 45, 10), runs(40, 45 + over, 10)],
  ['gasRamp', unit({ rampDownMwPerHour: 5, initialMw: 30 }), runs(25, 50, 45), runs(25 - over, 50, 45)],
  ['gasState', unit({}), runs(10, 10, 10), runs(10, 0, 10)],
  ['startLimit', committed({}, { rampUpMwPerHour: 15 }), runs(0, 15, 30), runs(0, 15 + over, 30)],
  ['startLimit', unit({ rampUpMwPerHour: 5, outages: outage(0, 1) }), runs(0, 10, 15), runs(0, 10 + over, 15)],
  ['stopLimit', committed({}, { rampDownMwPerHour: 15 }), runs(30, 15, 0), runs(30, 15 + over, 0)],
  ['stopLimit', committed({}, { rampDownMwPerHour: 15, initialMw: 16 }), runs(10, 0, 0), runs(0, 0, 0)],
  ['stopLimit', unit({ rampDownMwPerHour: 5, initialMw: 50, outages: outage(2, 3) }), runs(45, 40, 0), runs(46, 41, 0)],
  ['minUpTime', committed({ minUpHours: 3, hoursInState: 1 }), runs(10, 10, 0), runs(10, 0, 0)],
  ['minUpTime', committed({ initiallyOn: false, minUpHours: 1.5 }), runs(0, 0, 10), runs(0, 10, 0)],
  ['minDownTime', committed({ minDownHours: 2 }), runs(0, 0, 10), runs(10, 0, 10)],
  [
    'outage',
    committed({ minUpHours: 9, hoursInState: 0 }, { outages: outage(1.9, 2.1) }),
    runs(10, 0, 0),
    runs(10, 0, 10),
  ],
  ['outage', store({ outages: outage(1, 2) }), stores(5, 1, 0, 1), stores(5, 1, over, 1)],
  ['availability', { windFarms: wind(30) }, blows(0, 30, 0), blows(0, 30 + over, 0)],
  ['availability', { windFarms: wind(30) }, blows(0, 30, 0), blows(-over, 30, 0)],
  ['availability', { windFarms: wind(30, { outages: outage(0, 1) }) }, blows(0, 30, 0), blows(over, 30, 0)],
  ['linkCapacity', linked({}), blows(20, 20, 20), blows(20, 20 + over, 20)],
  ['linkCapacity', linked({ outages: outage(1, 2) }), blows(20, 0, 20), blows(20, over, 20)],
  ['linkRamp', linked({ rampUpMwPerHour: 5, initialMw: 0 }), blows(5, 10, 0), blows(5 + over, 10, 0)],
  ['linkRamp', linked({ rampDownMwPerHour: 5, initialMw: 40 }), blows(20, 15, 10), blows(20 - over, 15, 10)],
  ['storagePower', store(), stores(5, -5, 5, 0), stores(5, -5, 5 + over, 0)],
  ['storagePower', store(), stores(5, 5, -5, 0), stores(5, 5, -5 - over, 0)],
  [
    'storageDirection',
    store(),
    stores(5, 0, 0, 0),
    { battery: { chargeMw: [over, 0, 0], dischargeMw: [over, 0, 0], soc: [0.5, 0.5, 0.5] } },
  ],
  ['socAccount', store(), stores(5, 1, 0, 0), stores(5 + over, 1, 0, 0)],
  ['socBounds', store({ minSoc: 0.2, maxSoc: 0.8 }), stores(5, 3, -3, -3), stores(5, 3 + over, -3, -3)],
  ['socBounds', store({ minSoc: 0.2, maxSoc: 0.8 }), stores(5, 3, -3, -3), stores(5, 3, -3, -3 - over)],
  ['socBounds', store({ initialSoc: 0, minSoc: 0.8 }), stores(0, 5, 3, 0), stores(0, 5 - over, 4, 0)],
  ['finalSoc', store({ finalSoc: undefined }), stores(5, -1, 0, 1), stores(5, -1, 0, 1 - over)],
  ['interruptionLimit', flex({}), sheds(5, 0, 0), sheds(5 + over, 0, 0)],
  ['interruptionTotal', flex({ maxInterruptionMw: 30 }), sheds(20, 0, 0), sheds(20 + over, 0, 0)],
  ['dailyEnergy', flex({ maxDailyEnergyMwh: 8, interruptedTodayMwh: 2 }), sheds(3, 0, 3), sheds(3, over, 3)],
  ['reserve', { ...unit({}), ...reserve(10) }, runs(40, 40, 40), runs(40, 40 + over, 40)],
  ['reserve', { ...unit({ rampUpMwPerHour: 15 }), ...reserve(10) }, runs(10, 15, 20), runs(10, 15 + over, 20)],
  ['reserve', { ...store(), ...reserve(3) }, stores(5, -2, 0, 0), stores(5, -1, -1, -over)],
])('a breach of %s is caught (%#)', (rule, fields, atLimit, pastLimit) => {
  expect(brokenRules(fields, atLimit)).toEqual([]);
  expect(brokenRules(fields, pastLimit)).toEqual([rule]);
});

test.each([
  [null, 'not an object'],
  [{}, '"gas": is missing'],
  [{ ...runs(10, 10), stranger: {} }, '"stranger": the case has no such asset'],
  [runs(10), 'has 1 values for 2 periods'],
  [{ gas: { powerMw: [10, NaN], on: [true, true] } }, 'powerMw[1] is not a finite number'],
  [{ gas: { powerMw: [10, '10'], on: [true, true] } }, 'powerMw[1] is not a finite number'],
  [{ gas: { powerMw: new Array(2), on: [true, true] } }, 'powerMw[0] is not a finite number'],
  [{ gas: { powerMw: [10, 10], on: [true, 'false'] } }, 'on[1] is not true or false'],
  [{ gas: { powerMw: [10, 10] } }, 'on is missing'],
])('a schedule of the wrong shape has no cost (%#)', (schedule, message) => {
  const { violations, totalCost } = verifySchedule(caseOf(2, { ...unit({}), loads: load(10) }), schedule);
  expect(violations[0].message).toContain(message);
  expect(totalCost).toBeNaN();
});

test('every cost is counted in its category, per hour except the start', () => {
  const caseFile = caseOf(1, {
    stepMinutes: 30,
    grid: grid(100, { positionMw: 4, imbalanceSpread: 20 }),
    loads: load(26),
    gasUnits: gas({
      quadraticCost: 1,
      linearCost: 2,
      noLoadCost: 4,
      valvePoint: { amplitude: 6, frequency: Math.PI / 20 },
      commitment: { initiallyOn: false, startupCost: 7 },
      ...{ heatRate: 2, fuelPrice: 30, emissionsTonnesPerMwh: 0.4, carbonPrice: 50 },
    }),
    windFarms: wind(10, { operatingCost: 3, curtailmentPenalty: 11 }),
    storageUnits: battery({ finalSoc: 0, dischargeCost: 8, dischargeEfficiency: 0.5 }),
    ...flex({ compensation: 200 }),
  });
  const assets = { ...runs(10), ...blows(6), ...sheds(2), battery: { chargeMw: [0], dischargeMw: [3], soc: [0.2] } };
  const { violations, totalCost, costs } = verifySchedule(caseFile, { grid: { powerMw: [5] }, ...assets });
  expect(violations).toEqual([]);
  expect(costs.byCategory).toEqual({
    ...{ gasRunning: (100 + 20 + 4 + 6) / 2, fuel: 300, carbon: 100, startup: 7, renewableOperating: 9, storage: 12 },
    ...{ gridPurchases: 200, gridSales: 0, imbalance: 60, interruption: 200, curtailmentPenalty: 22 },
    ...{ peakCharge: 0, shifting: 0, targetShortfall: 0, finalEnergyCredit: 0, reserveIncome: 0 },
  });
  expect([costs.cash, costs.penalties, totalCost]).toEqual([953, 22, 975]);
  expect(costs.byAsset).toContainEqual({ key: 'wind', cash: 9, penalties: 22 });
});

test('changing any one number of a random schedule is caught', async () => {
  let changes = 0;
  for (let seed = 0; seed < 25; seed++) {
    const caseFile = randomCase(seed);
    const { schedule = {} } = await solveCase(caseFile, { method: 'exact' });
    for (const values of Object.values(schedule).flatMap(({ on, ...numbers }) => Object.values(numbers))) {
      const t = changes++ % values.length;
      const original = values[t];
      values[t] += changes % 2 === 0 ? over : -over;
      expect(verifySchedule(caseFile, schedule).violations).not.toEqual([]);
      values[t] = original;
    }
  }
  expect(changes).toBeGreaterThan(100);
});
