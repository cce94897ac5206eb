import { DISPATCH_METHODS, solveCase } from '../../src/dispatch/index.js';
import { battery, exact, fixture, gas, grid, load, outage, wind } from './support/cases.js';

test.each(DISPATCH_METHODS)('%s names the period, the MW and the limit', async (method) => {
  const result = await solveCase(fixture('trap-short-of-supply'), { method });
  expect(result).toMatchObject({ status: 'INFEASIBLE', shortfalls: [{ kind: 'supply', period: 2, amountMw: 3 }] });
  expect(result.explanation).toMatch(/3 MW short in the period that starts at 02:00.*import limit of 7 MW/);
  expect(result).not.toHaveProperty('schedule');
});

test.each([
  [
    { loads: load([10, 60]), gasUnits: gas({ rampUpMwPerHour: 20 }), timeZone: 'Asia/Kolkata' },
    /30 MW short in the period that starts at 06:30.*island.*"gas" is held at 30 MW by its ramp limits/,
  ],
  [
    { grid: grid(1, { exportLimitMw: 2 }), loads: load([50, 5]), gasUnits: gas({ minMw: 10 }) },
    /3 MW too much .* 01:00.*export limit of 2 MW; "gas" must run, at its minimum of 10 MW/,
  ],
  [{ loads: load(5), gasUnits: gas({ outages: outage(1, 2) }) }, /5 MW short .* 01:00.*"gas" is in an outage/],
  [
    { loads: load([5, 0]), gasUnits: gas({ commitment: { initiallyOn: false, minDownHours: 1, hoursInState: 0 } }) },
    /5 MW short .* 00:00.*minimum down time/,
  ],
  [
    { loads: load([10, 25]), windFarms: wind(30, { hvdcLink: 'link' }), hvdcLinks: [{ key: 'link', capacityMw: 20 }] },
    /5 MW short .* 01:00.*"link" is full at 20 MW/,
  ],
  [
    {
      grid: grid(1, { importLimitMw: 10 }),
      loads: load([10, 14]),
      storageUnits: battery({ initialSoc: 0.1, finalSoc: 0 }),
    },
    /3 MW short .* 01:00.*"battery" gives 1 MW and has no more energy/,
  ],
  [
    { loads: load([95, 50], { upwardReserveMw: 8 }), gasUnits: gas({}) },
    /3 MW of reserve short .* 00:00.*8 MW is required.*"gas" makes 95 MW of at most 100 MW/,
  ],
  [
    { grid: grid(1), storageUnits: battery({ maxChargeMw: 1, finalSoc: 0.9 }) },
    /"battery" reaches SOC 0.7 when charged at full power throughout, below its finalSoc of 0.9/,
  ],
  [
    { loads: load(20), gasUnits: gas({ minMw: 20, initialMw: 0, rampUpMwPerHour: 5 }) },
    /15 MW short .* 00:00.*"gas" must run, but from initialMw it can ramp only to 5 MW/,
  ],
])('the explanation says what stands in the way (%#)', async (fields, explanation) => {
  const result = await exact(2, fields);
  expect(result).toMatchObject({ status: 'INFEASIBLE', explanation: expect.stringMatching(explanation) });
  expect(result.shortfalls).toHaveLength(1);
});

describe.each(['exact', 'pbil'])(
  'where only the relaxation has a solution, %s still proves that none exists',
  (method) => {
    const options = { method, settings: { evaluations: 100 } };

    test('a demand below the minimum of the only unit', async () => {
      const result = await exact(
        1,
        { loads: load(2), gasUnits: gas({ minMw: 10, commitment: { initiallyOn: false } }) },
        options,
      );
      expect(result).toMatchObject({ status: 'INFEASIBLE', shortfalls: [{ kind: 'supply', amountMw: 2 }] });
    });

    test('a surplus that a full battery could only burn', async () => {
      const storageUnits = battery({ initialSoc: 1, chargeEfficiency: 0.5 });
      const result = await exact(1, { loads: load(9), gasUnits: gas({ minMw: 10 }), storageUnits }, options);
      expect(result).toMatchObject({ status: 'INFEASIBLE', shortfalls: [{ kind: 'surplus', amountMw: 1 }] });
    });
  },
);

test('many shortfalls are all listed, and the first five told', async () => {
  const result = await exact(8, { loads: load(1) });
  expect(result.shortfalls).toHaveLength(8);
  expect(result.explanation.split('\n')).toHaveLength(7);
  expect(result.explanation).toMatch(/There are 3 more shortfalls\.$/);
});
