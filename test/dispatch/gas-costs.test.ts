import { DISPATCH_METHODS, parseCase, solveCase, verifySchedule } from '../../src/dispatch/index.js';
import { stateAt, withState } from '../../src/dispatch/plant/state.js';
import { caseInput, caseOf, exact, fixture, gas, grid, load, near } from './support/cases.js';

const curve = (...points) => points.map(([mw, costPerHour]) => ({ mw, costPerHour }));
const SETUPS = DISPATCH_METHODS.flatMap((method) =>
  (method === 'exact' ? [true] : [true, false]).map((polish) => ({ method, settings: { polish, evaluations: 400 } })),
);

test.each([
  // Up to the kink at 6 MW the engine is cheaper than the grid.
  ['trap-cost-curve', 350 + 4 * 70],
  // Starting an hour early costs 100 + 200 − 50, against 400 for a cold start.
  ['trap-cold-start', 2 * 50 + 100 + 2 * 200],
])('every method finds the known cost of %s', async (name, cost) => {
  for (const options of SETUPS) {
    const { totalCost } = await solveCase(fixture(name), options);
    expect({ ...options, totalCost }).toEqual({ ...options, totalCost: expect.closeTo(cost, 4) });
  }
});

test('the limits of a start and a stop take the place of the ramp, above it or below', async () => {
  const commitment = { initiallyOn: false, startupLimitMw: 40, shutdownLimitMw: 15 };
  const gasUnits = gas({ minMw: 10, linearCost: 20, noLoadCost: 1, rampUpMwPerHour: 20, commitment });
  const fields = { grid: grid(50), loads: load([90, 90, 90, 0]), gasUnits };
  for (const options of SETUPS) {
    expect((await exact(4, fields, options)).schedule.gas.powerMw).toEqual(near([40, 60, 15, 0]));
  }

  const rulesBrokenBy = (...powerMw) => {
    const bought = powerMw.map((mw, t) => fields.loads[0].demandMw[t] - mw);
    const schedule = { grid: { powerMw: bought }, gas: { powerMw, on: powerMw.map(Boolean) } };
    return verifySchedule(caseOf(4, fields), schedule).violations.map(({ rule }) => rule);
  };
  expect(rulesBrokenBy(40.00001, 60, 15, 0)).toEqual(['startLimit']);
  expect(rulesBrokenBy(40, 60, 15.00001, 0)).toEqual(['stopLimit']);
});

test('a start limit that leaves demand unmet is named', async () => {
  const gasUnits = gas({ minMw: 10, commitment: { initiallyOn: false, startupLimitMw: 40 } });

  expect((await exact(1, { loads: load(50), gasUnits })).explanation).toMatch(
    /"gas" is held at 40 MW by its limit at a start/,
  );
});

test('the verifier prices each start by the time off, and the curve between its points', () => {
  const colderStarts = [
    { afterHoursOff: 2, cost: 30 },
    { afterHoursOff: 3.5, cost: 700 },
  ];
  const commitment = { initiallyOn: false, hoursInState: 2.5, startupCost: 1, colderStarts };
  const powerMw = [0, 4, 0, 8, 0, 0, 10];
  const gasUnits = gas({ minMw: 2, maxMw: 10, costCurve: curve([2, 150], [6, 350], [10, 710]), commitment });
  const schedule = { gas: { powerMw, on: powerMw.map(Boolean) } };

  expect(verifySchedule(caseOf(7, { loads: load(powerMw), gasUnits }), schedule).costs.byCategory).toMatchObject({
    startup: 700 + 1 + 30,
    gasRunning: 250 + 530 + 710,
  });
});

test('the time off is carried into a later plan', async () => {
  const first = parseCase({ ...fixture('trap-cold-start'), grid: grid(10) });
  const state = stateAt(first, (await solveCase(first, { method: 'exact' })).schedule, 3);
  const later = withState(parseCase({ ...fixture('trap-cold-start'), periods: 1, grid: grid(200) }), state);

  expect((await solveCase(later, { method: 'exact' })).costs.byCategory.startup).toBe(400);
});

const starts = (commitment) => ({ commitment: { initiallyOn: true, startupCost: 9, ...commitment } });
const colder = (...steps) => starts({ colderStarts: steps.map(([afterHoursOff, cost]) => ({ afterHoursOff, cost })) });

test.each([
  [
    { costCurve: curve([2, 0], [6, 80], [10, 100]) },
    /"gas" is not convex.* 20 to 5 at 6 MW; lower costPerHour there to 50/,
  ],
  [{ costCurve: curve([2, 0], [9, 80]) }, /"gas" ends at 9 MW, but its maxMw is 10; give points from minMw to maxMw/],
  [{ costCurve: curve([0, 0], [10, 80]) }, /"gas" begins at 0 MW, but its minMw is 2/],
  [{ costCurve: curve([2, 0], [2, 5], [10, 80]) }, /"gas" has 2 MW after 2 MW; list its points by rising mw/],
  [colder([5, 10], [4, 20]), /"gas" has 4 hours after 5/],
  [colder([5, 8]), /"gas" cannot cost less than a warmer one; give at least 9/],
  [starts({ startupLimitMw: 1 }), /"gas", so it could never start; give at least 2/],
  [starts({ shutdownLimitMw: 1 }), /"gas", so it could never stop; give at least 2/],
])('%j is refused with the cure', (fields, message) => {
  const input = caseInput(1, { loads: load(5), gasUnits: gas({ minMw: 2, maxMw: 10, ...fields }) });

  expect(() => parseCase(input)).toThrow(message);
});

test('a slope may dip from rounding, and equal limits take one point', async () => {
  const gasUnits = [
    { key: 'dips', minMw: 0, maxMw: 2, costCurve: curve([0, 0], [1, 30.00001], [2, 60]) },
    { key: 'flat', minMw: 3, maxMw: 3, costCurve: curve([3, 7]) },
  ];

  expect(await exact(1, { loads: load(4), gasUnits })).toMatchObject({
    status: 'OPTIMAL',
    totalCost: expect.closeTo(37.00001, 6),
  });
});
