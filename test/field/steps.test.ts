// On 6 October 2025 each hour's quarters cost 20, 20, 20 and 140, and the meter shows 0, 0, 0 and 4 MW.
import { fileURLToPath } from 'node:url';
import { append, dispatch, finished, fork, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';

const server = useServer({ worker: true });
const day = '2025-10-06';
const start = '2025-10-05T22:00:00Z';
const near = (value) => expect.closeTo(value, 1);
const plan = (scenario, input, fields) => dispatch(server, 'p', { scenario, day, ...input }, fields);

beforeAll(async () => {
  const applied = await server.cli(['apply', fileURLToPath(new URL('fixtures/store/manifest.json', import.meta.url))]);
  expect(applied.exitCode).toBe(0);
});

describe.each(['EXACT', 'PBIL'])('by %s', (method) => {
  test('an hourly plan warns of quarter-hour prices, and a plan at their step uses them', async () => {
    const hourly = await plan('base', { method });
    expect(hourly.totalCost).toEqual(near(24 * 50));
    expect(hourly.warnings).toContainEqual(expect.stringMatching(/"qprice" \(every 15 minutes\).*steps of 15 minutes/));
    // The battery covers each dear quarter, with a quarter MWh that was bought at 20 and lost a tenth.
    const fine = await plan('base', { method, stepMinutes: 15 });
    expect(fine).toMatchObject({ totalCost: near(24 * (0.75 * 20 + (0.25 * 20) / 0.9)), warnings: [] });
  });

  test("an hourly plan is settled by the meter's quarters, and listed by its own hours", async () => {
    const lists = 'imbalanceMw caseFile periods { demandMw buyPrice } quarters: imbalanceMw(finest: true)';
    const run = await plan(
      'quarter-meter',
      { method },
      `settlement { stepMinutes realisedCost imbalanceMwh ${lists} }`,
    );
    // Each hour buys 1 MWh at 50, sells 0.75 back at 20 − 10, and buys 0.75 more at 140 + 10.
    expect(run.settlement).toMatchObject({
      ...{ stepMinutes: 15, realisedCost: near(24 * (50 - 7.5 + 112.5)), imbalanceMwh: near(36) },
      imbalanceMw: Array(24).fill(near(0)),
      periods: Array(24).fill({ demandMw: 1, buyPrice: 50 }),
      caseFile: { stepMinutes: 60, periods: 24 },
      quarters: Array(24).fill([-1, -1, -1, 3].map(near)).flat(),
    });
  });

  test('an hourly plan exports nothing in the hour that holds a banned quarter', async () => {
    const [hourly, fine] = await Promise.all(
      [60, 15].map((stepMinutes) => plan('quarter-limit', { method, stepMinutes }, 'periods { gridMw }')),
    );
    const banned = fine.periods.flatMap(({ gridMw }, quarter) => (gridMw > -1 ? Math.floor(quarter / 4) : []));
    expect(banned).toHaveLength(1);
    expect(hourly.periods).toEqual(
      Array(24)
        .fill({ gridMw: near(-4) })
        .with(banned[0], { gridMw: near(0) }),
    );
  });
});

test('a limit that a negative scale turns over keeps its tightest value too', async () => {
  const grid = { importLimitMw: { series: 'qmeter', scale: -1, offset: 10 } };
  const run = await plan(await fork(server, 'p', 'turned', { grid }), { asOf: '2025-10-08T00:00:00Z' }, 'caseFile');
  expect(run.caseFile.grid.importLimitMw).toEqual(Array(24).fill(6));
});

test.each([{}, { stepMinutes: 120 }, { stepMinutes: 20 }])(
  'a plan that comes true settles at its own cost and state, whatever the steps: %j',
  async (input) => {
    const key = `true-${input.stepMinutes}`;
    const prices = Array.from({ length: 96 }, (_, quarter) => (quarter < 48 ? 30 : 120) + (quarter % 4));
    await append(server, 'p', key, start, prices, { unit: 'EUR/MWh', stepMinutes: 15 });
    const gasUnits = [
      { key: 'gas', minMw: 0.2, maxMw: 0.5, linearCost: 70, commitment: { startupCost: 5, initiallyOn: false } },
    ];
    await fork(server, 'p', key, { grid: { buyPrice: { series: key } }, gasUnits });
    const schedule = 'schedule { storageUnits { soc } gasUnits { on } }';
    const run = await plan(key, input, `totalCost ${schedule}`);
    const { settlement } = await mutate(
      server,
      'runSettle',
      { runId: run.id },
      `settlement { realisedCost ${schedule} }`,
    );
    expect(settlement).toEqual({
      realisedCost: near(run.totalCost),
      schedule: {
        storageUnits: [{ soc: run.schedule.storageUnits[0].soc.map((soc) => expect.closeTo(soc, 5)) }],
        gasUnits: run.schedule.gasUnits,
      },
    });
  },
);

test('a ramp limit holds in each quarter of a settlement, which says so', async () => {
  const prices = Array.from({ length: 96 }, (_, quarter) => (quarter < 48 ? 10 : 120) + (quarter % 4));
  await append(server, 'p', 'noon', start, prices, { unit: 'EUR/MWh', stepMinutes: 15 });
  const gasUnits = [{ key: 'gas', minMw: 0, maxMw: 1, linearCost: 70, rampUpMwPerHour: 1 }];
  const storageUnits = [{ key: 'battery', maxChargeMw: 0, maxDischargeMw: 0 }];
  const run = await plan(
    await fork(server, 'p', 'slow', { grid: { buyPrice: { series: 'noon' } }, gasUnits, storageUnits }),
  );
  const { settlement } = await mutate(server, 'runSettle', { runId: run.id }, 'settlement { imbalanceMwh warnings }');
  expect(settlement.imbalanceMwh).toBeCloseTo((0.75 + 0.5 + 0.25) / 4, 4);
  expect(settlement.warnings).toContainEqual(expect.stringContaining('ramp limits'));
});

test("the portfolio's default step serves dispatches, studies and routines that state none", async () => {
  const name = { portfolio: 'p', scenario: 'quarter-limit' };
  await server.setTime('2025-10-06T09:00:00Z');
  await mutate(server, 'routineSet', { ...name, localTime: '14:00', method: 'EXACT' });
  await expect(mutate(server, 'portfolioUpdate', { portfolio: 'p', defaultStepMinutes: 45 })).rejects.toThrow('one of');
  await mutate(server, 'portfolioUpdate', { portfolio: 'p', defaultStepMinutes: 15 });
  await mutate(server, 'studyStart', { portfolio: 'p', scenarios: [name.scenario], days: [day], method: 'EXACT' });
  await server.setTime('2025-10-06T12:00:00Z');
  await server.runPeriodicTasks();
  await plan(name.scenario, { stepMinutes: 30 });
  await plan(name.scenario);
  const { runs } = await server.query('{ runs(first: 4) { nodes { id } } }');
  const steps = await Promise.all(runs.nodes.map(({ id }) => finished(server, id, 'day stepMinutes')));
  expect(steps).toMatchObject([
    { stepMinutes: 15 },
    { stepMinutes: 30 },
    { stepMinutes: 15, day: '2025-10-07' },
    { stepMinutes: 15, day },
  ]);
});
