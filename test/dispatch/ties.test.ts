import { readFileSync } from 'node:fs';
import { total } from '../../src/core/numbers.js';
import { randomInteger, seededRandom } from '../../src/core/random.js';
import { DISPATCH_METHODS, solveCase } from '../../src/dispatch/index.js';
import { battery, caseOf, exact, gas, grid, load, near, wind } from './support/cases.js';

const fieldCase = (name) => JSON.parse(readFileSync(new URL(`../field/fixtures/cases/${name}.json`, import.meta.url)));
const settings = { evaluations: 300 };
const useOf = ({ battery }) => [total(battery.dischargeMw), total(battery.chargeMw), battery.soc.at(-1)];

// Half of 10 MWh is free, and a tenth of what is charged is lost.
const USES = [
  ['curtail-with-room', [0, 5 / 0.9, 1]],
  ['zero-price-idle', [0, 0, 0.5]],
];

describe.each(USES)('%s', (name, use) => {
  test.each(DISPATCH_METHODS)('by %s', async (method) => {
    const result = await solveCase(fieldCase(name), { method, settings });
    expect(result).toMatchObject({ status: 'OPTIMAL', totalCost: expect.closeTo(0, 6), warnings: [] });
    expect(useOf(result.schedule)).toEqual(near(use));
  });

  test('by the paper’s method alone', async () => {
    const { schedule } = await solveCase(fieldCase(name), { settings: { evaluations: 2000, polish: false } });
    expect(useOf(schedule)).toEqual(near(use));
  });

  test.each([0, 0.5, 1])('in every trajectory, with a CVaR weight of %d', async (cvarWeight) => {
    const plain = fieldCase(name);
    const trajectories = [0.9, 1.1].map((site) => ({ probability: 0.5, demandMw: { site } }));
    const uncertain = { ...plain, grid: { ...plain.grid, imbalanceSpread: 0 }, trajectories, risk: { cvarWeight } };
    const { schedule, uncertainty } = await solveCase(uncertain, { method: 'exact' });
    for (const each of [{ schedule }, ...uncertainty.trajectories]) expect(useOf(each.schedule)).toEqual(near(use));
  });
});

test('with valve points too, the battery rests', async () => {
  const gasUnits = gas({ minMw: 0.5, maxMw: 2, linearCost: 10, valvePoint: { amplitude: 5, frequency: 3 } });
  const { schedule } = await solveCase({ ...fieldCase('zero-price-idle'), gasUnits }, { settings });
  expect(useOf(schedule)).toEqual(near([0, 0, 0.5]));
});

/** Cost, discharge, curtailment and charge of the first of all plans in whole MW, among which the best one is. */
function firstByRule({ grid, loads: [{ demandMw }], windFarms: [{ availableMw }] }, t = 0, storedMwh = 1) {
  if (t === demandMw.length) return [storedMwh >= 1 ? 0 : Infinity, 0, 0, 0];
  const plans = [[Infinity, 0, 0, 0]];
  for (let netMw = storedMwh - 2; netMw <= storedMwh; netMw++) {
    const rest = firstByRule({ grid, loads: [{ demandMw }], windFarms: [{ availableMw }] }, t + 1, storedMwh - netMw);
    for (let windMw = 0; windMw <= availableMw[t]; windMw++) {
      const flowMw = demandMw[t] - windMw - netMw;
      if (flowMw > grid.importLimitMw || flowMw < -grid.exportLimitMw) continue;
      const cost = flowMw * (flowMw > 0 ? grid.buyPrice : grid.sellPrice)[t];
      plans.push(
        [cost, Math.max(0, netMw), availableMw[t] - windMw, Math.max(0, -netMw)].map((part, k) => part + rest[k]),
      );
    }
  }
  return plans.sort((a, b) => a.map((part, k) => part - b[k]).find(Boolean) ?? 0)[0];
}

test.each(['exact', 'pbil'])(
  '%s discharges least, then curtails least, then charges least, as brute force does',
  async (method) => {
    for (let seed = 0; seed < 40; seed++) {
      const random = seededRandom(seed);
      const four = (low, high, unit = 1) => [0, 1, 2, 3].map(() => unit * randomInteger(random, low, high));
      const caseFile = caseOf(4, {
        grid: grid(four(0, 1, 10), { sellPrice: four(-1, 0, 10), importLimitMw: 3, exportLimitMw: 1 }),
        loads: load(four(0, 2)),
        windFarms: wind(four(0, 3)),
        storageUnits: battery({ capacityMwh: 2 }),
      });
      const { totalCost, schedule, curtailment } = await solveCase(caseFile, { method, settings: { evaluations: 50 } });
      const [discharged, charged] = useOf(schedule);
      expect([seed, totalCost, discharged, curtailment.total.curtailedMwh, charged]).toEqual([
        seed,
        ...near(firstByRule(caseFile)),
      ]);
    }
  },
);

describe('a full battery beside more wind than there is use for', () => {
  // Emptied by 2 MWh, it takes 2 / 0.8 / 0.5 = 5 MWh to fill again.
  const storageUnits = battery({ initialSoc: 1, chargeEfficiency: 0.5, dischargeEfficiency: 0.8 });
  const plan = (fields) => exact(2, { loads: load(2), storageUnits, ...fields });

  test('is cycled to dodge a penalty, with a warning of the energy lost', async () => {
    const { warnings } = await plan({ windFarms: wind(10, { curtailmentPenalty: 100 }) });
    expect(warnings).toEqual([expect.stringMatching(/cycles "battery" only to dodge a curtailment penalty.* 3 MWh/)]);
  });

  test('gets no such warning where the grid pays more for the cycle than the penalty would', async () => {
    const paying = { grid: grid(-200, { sellPrice: -200 }), windFarms: wind(10, { curtailmentPenalty: 100 }) };
    const { warnings, schedule } = await plan(paying);
    expect([warnings, total(schedule.battery.dischargeMw)]).toEqual([[], expect.closeTo(2)]);
  });

  test('nor where it discharges because the link is full', async () => {
    const windFarms = wind(10, { curtailmentPenalty: 100, hvdcLink: 'link' });
    const hvdcLinks = [{ key: 'link', capacityMw: [0, 10] }];
    const { warnings, schedule } = await plan({ grid: grid(50), windFarms, hvdcLinks });
    expect([warnings, total(schedule.battery.dischargeMw)]).toEqual([[], expect.closeTo(2)]);
  });
});

test('a unit that costs nothing is stopped rather than let wind be curtailed', async () => {
  const gasUnits = gas({ minMw: 1, commitment: { initiallyOn: true } });
  const { schedule } = await exact(3, { loads: load(2), gasUnits, windFarms: wind([2, 1, 2]) });
  expect([schedule.gas.on, schedule.wind.powerMw]).toEqual([[false, true, false], near([2, 1, 2])]);
});

test('a unit as dear as the grid is started rather than a battery cycled', async () => {
  const gasUnits = gas({ minMw: 2, maxMw: 2, linearCost: 50, commitment: { initiallyOn: false } });
  const fields = { grid: grid(50, { importLimitMw: 3 }), loads: load([1, 3.2, 1]), gasUnits, storageUnits: battery() };
  const { schedule, totalCost } = await exact(3, fields);
  expect([totalCost, ...useOf(schedule)]).toEqual(near([5.2 * 50, 0, 0, 0.5]));
});
