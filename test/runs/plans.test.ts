import { operationText, useServer } from '../support/server.js';
import { createPlant, DAY, DAY_COST, dispatch, fork, mutate } from './support.js';

const server = useServer({ worker: true });
const near = expect.closeTo;
const runs = {};

const publish = async (client, run, reason = 'Looks right') =>
  (await client.operation('run-publish', { runId: run.id, reason })).runPublish;
const list = async (filter, page = {}, client = server) => (await client.operation('runs', { filter, ...page })).runs;
const totals = async (client, per) =>
  (await client.operation('plan-totals', { fromDay: '2024-05-01', toDay: '2024-06-30', per })).planTotals;

beforeAll(async () => {
  for (const [key, currency] of [
    ['north', 'EUR'],
    ['south', 'EUR'],
    ['british', 'GBP'],
  ])
    await createPlant(server, key, { currency });
  const scenario = await fork(server, 'north', 'larger', { storageUnits: [{ key: 'battery', capacityMwh: 20 }] });
  runs.may = await dispatch(server, 'north', { day: '2024-05-31', label: 'spring' });
  runs.first = await dispatch(server, 'north');
  runs.larger = await dispatch(server, 'north', { scenario });
  runs.part = await dispatch(server, 'north', {
    start: `${DAY}T10:00:00Z`,
    periods: 2,
    method: 'PSO',
    settings: { evaluations: 100 },
  });
  runs.failed = await dispatch(server, 'north', { day: '2025-01-01' });
  runs.south = await dispatch(server, 'south');
  runs.british = await dispatch(server, 'british');
});

describe('the plan of record', () => {
  test('is the last choice, and the history says who chose what and why', async () => {
    const planner = await server.withRoles([{ portfolio: 'north', role: 'PLANNER' }], { name: 'desk' });
    await publish(server, runs.first);
    await publish(planner, runs.larger, 'The new battery is in');
    expect((await publish(planner, runs.larger, 'The new battery is in')).publication.number).toBe(2);
    const { portfolio, publications } = await server.operation('plan-of-record', { portfolio: 'north', day: DAY });
    expect(portfolio.planOfRecord.run.id).toBe(runs.larger.id);
    expect(publications.nodes).toMatchObject([
      { number: 2, isCurrent: true, reason: 'The new battery is in', publishedBy: { name: 'desk' } },
      { number: 1, isCurrent: false, run: { id: runs.first.id } },
    ]);
  });

  test("shows among its run's audit events, as does the settlement", async () => {
    const run = runs.may;
    await publish(server, run);
    await mutate(server, 'runSettle', { runId: run.id });
    const { auditEvents } = await server.query(`{ auditEvents(filter: { runId: "${run.id}" }) { nodes { action } } }`);
    const actions = auditEvents.nodes.map(({ action }) => action);
    expect(actions).toEqual(['run.settled', 'run.published', 'run.succeeded', 'run.started']);
  });

  test('must be a whole day that has succeeded, chosen by a planner for a reason', async () => {
    expect((await publish(server, runs.part)).userErrors).toMatchObject([{ code: 'INVALID_STATE' }]);
    expect((await publish(server, runs.failed)).userErrors).toMatchObject([{ code: 'INVALID_STATE' }]);
    expect((await publish(server, runs.may, ' ')).userErrors).toMatchObject([{ field: 'reason' }]);
    const viewer = await server.withRoles([{ portfolio: 'north', role: 'VIEWER' }]);
    await expect(publish(viewer, runs.may)).rejects.toThrow('FORBIDDEN');
  });
});

describe('totals', () => {
  beforeAll(() => Promise.all([runs.may, runs.south, runs.british].map((run) => publish(server, run))));

  test('add the current plans alone, and each currency apart', async () => {
    expect(await totals(server, 'MONTH')).toMatchObject([
      { period: '2024-05', currency: 'EUR', planCount: 1, totals: { totalCost: near(DAY_COST) } },
      {
        ...{ period: '2024-06', currency: 'EUR', planCount: 2, portfolioCount: 2 },
        totals: { totalCost: near(2 * DAY_COST - 500), cashCost: near(-21_900), windCurtailmentRate: near(0.25) },
      },
      { period: '2024-06', currency: 'GBP', planCount: 1, totals: { totalCost: near(DAY_COST) } },
    ]);
  });

  test('leave out portfolios that the caller cannot read, and refuse one that is named', async () => {
    const viewer = await server.withRoles([{ portfolio: 'south', role: 'VIEWER' }]);
    expect(await totals(viewer, 'DAY')).toMatchObject([{ period: DAY, planCount: 1 }]);
    const named = `{ planTotals(fromDay: "${DAY}", toDay: "${DAY}", portfolios: ["north"]) { planCount } }`;
    expect((await server.query(named)).planTotals).toEqual([{ planCount: 1 }]);
    await expect(viewer.query(named)).rejects.toThrow('NOT_FOUND');
  });
});

describe('the list of runs', () => {
  test.each([
    [{ portfolio: 'north', scenario: 'base', day: DAY }, ['part', 'first']],
    [{ portfolio: 'north', scenario: 'base', day: DAY, number: 2 }, ['part']],
    [{ scenario: 'larger' }, ['larger']],
    [{ status: ['FAILED', 'CANCELLED'] }, ['failed']],
    [{ fromDay: '2024-05-01', toDay: '2024-06-02' }, ['may']],
    [{ label: 'spring' }, ['may']],
    [{ method: 'PSO' }, ['part']],
    [{ portfolio: 'north', isPlanOfRecord: true }, ['larger', 'may']],
    [{ portfolio: 'north', isPlanOfRecord: false, inStudy: false }, ['failed', 'part', 'first']],
    [{ portfolio: 'nowhere' }, []],
    [{ kind: 'TRAINING' }, []],
    [{ studyId: 'no id' }, []],
    [{ createdBefore: '2020-01-01T00:00:00Z' }, []],
  ])('filtered by %j is %j', async (filter, names) => {
    expect((await list(filter)).nodes.map((run) => run.id)).toEqual(names.map((name) => runs[name].id));
  });

  test('is read in pages that a new run does not shift', async () => {
    const first = await list({}, { first: 4 });
    await dispatch(server, 'north');
    const second = await list({}, { first: 4, after: first.pageInfo.endCursor });
    expect([...first.nodes, ...second.nodes].map((run) => run.id)).toEqual(
      Object.values(runs)
        .map((run) => run.id)
        .reverse(),
    );
    expect([first.pageInfo.hasNextPage, second.pageInfo.hasNextPage]).toEqual([true, false]);
  });

  test('holds only what the caller may read, whatever the filter', async () => {
    const viewer = await server.withRoles([{ portfolio: 'south', role: 'VIEWER' }]);
    for (const filter of [{}, { scenario: 'base' }])
      expect((await list(filter, {}, viewer)).nodes).toMatchObject([{ id: runs.south.id }]);
    expect((await list({ portfolio: 'north' }, {}, viewer)).nodes).toEqual([]);
    expect(await viewer.operation('dispatch-run', { id: runs.may.id })).toEqual({ run: null });
    await expect(viewer.subscribe(operationText('run-progress'), { runId: runs.may.id }).next()).rejects.toThrow(
      'NOT_FOUND',
    );
  });
});
