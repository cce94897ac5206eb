import { fileURLToPath } from 'node:url';
import { append, dispatch, finished, fork, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';

const server = useServer({ worker: true });
const day = '2025-10-06';
const near = (value) => expect.closeTo(value, 2);
const SETTLED = 'settlement { realisedCost unservedMwh }';

beforeAll(async () => {
  const applied = await server.cli(['apply', fileURLToPath(new URL('fixtures/store/manifest.json', import.meta.url))]);
  expect(applied.exitCode).toBe(0);
});

describe.each(['EXACT', 'PBIL'])('by %s', (method) => {
  const plan = (scenario, input, fields) => dispatch(server, 'p', { scenario, method, ...input }, fields);

  test('a net meter that runs backwards is settled', async () => {
    const { settlement } = await plan('net-meter', { day }, SETTLED);
    expect(settlement.realisedCost).toEqual(near(100 * (23 - 0.3)));
  });

  test('a dull day buys nothing to fill a battery that the plan only filled to spare curtailment', async () => {
    const input = { day: undefined, start: '2025-10-06T07:00:00Z', periods: 8 };
    const { settlement } = await plan('zero-export', input, SETTLED);
    expect(settlement.realisedCost).toEqual(near(0));
  });

  test.each([
    [12, 0.14, ['below its minSoc'], [0.19, 0.2]],
    [22, 0.3, ['cannot reach its final SOC of 0.6'], [0.35, 0.4]],
  ])('a re-dispatch at %i:00 from SOC %d charges with what the grid leaves', async (period, soc, told, path) => {
    const parent = await plan('soc', { day });
    const input = { parentRunId: parent.id, period, state: [{ key: 'battery', soc }] };
    const { run } = await mutate(server, 'redispatchStart', input, 'run { id }');
    const { warnings, schedule } = await finished(server, run.id, 'warnings schedule { storageUnits { soc } }');
    expect(warnings).toEqual(expect.arrayContaining(told.map((text) => expect.stringContaining(text))));
    expect(schedule.storageUnits[0].soc[0]).toEqual(near(path[0]));
    expect(schedule.storageUnits[0].soc[1]).toBeGreaterThan(path[1] - 1e-6);
  });
});

test('a stored load may be negative, as a constant and as a series', async () => {
  const loads = [
    { key: 'site', demandMw: { series: 'netmeter' } },
    { key: 'roof', demandMw: { constant: -0.5 } },
  ];
  const grid = { exportLimitMw: { constant: 10 }, buyPrice: { constant: 100 }, sellPrice: { constant: 100 } };
  const storageUnits = [{ key: 'battery', maxChargeMw: 0, maxDischargeMw: 0 }];
  const scenario = await fork(server, 'p', 'feeding', { grid, loads, storageUnits });
  const { totalCost } = await dispatch(server, 'p', { scenario, day, asOf: '2025-10-08T00:00:00Z' });
  expect(totalCost).toEqual(near(100 * (23 - 0.3 - 12)));
});

test("a net meter's forecast and its trajectories go below zero where it does", async () => {
  // Six weeks in which it draws about 1 MW, but feeds in about 2 from 10:00 to 14:00.
  const history = Array.from(
    { length: 42 * 24 },
    (_, t) => (t % 24 >= 10 && t % 24 < 14 ? -2 : 1) + Math.sin(t * t) / 10,
  );
  await append(server, 'p', 'street', '2025-08-23T22:00:00Z', history, {
    unit: 'MW',
    stepMinutes: 60,
    knownAt: '2025-10-04T22:00:00Z',
  });
  const loads = [{ key: 'site', demandMw: { series: 'street', forecast: { model: 'PERSISTENCE' } } }];
  const scenario = await fork(server, 'p', 'street', { grid: { exportLimitMw: { constant: 10 } }, loads });
  const { error, caseFile } = await dispatch(
    server,
    'p',
    { scenario, day, uncertainty: { trajectories: 3 } },
    'caseFile',
  );
  expect(error).toBeNull();
  const atNoon = [caseFile.loads[0].demandMw, ...caseFile.trajectories.map(({ demandMw }) => demandMw.site)].map(
    (mw) => mw[12],
  );
  expect(atNoon).toEqual(Array(4).fill(expect.closeTo(-2, 0)));
});
