import { firingFor, firstFiring } from '../../src/routines/timing.js';
import { startServer, useServer } from '../support/server.js';
import { LOSSLESS } from '../operations/cases.js';
import { createPlant, hours, measure, windOf } from '../operations/support.js';

describe('the time of a firing', () => {
  const at = (day, time, zone = 'Europe/Berlin') => firingFor(day, time, zone).nextFireAt.toISOString().slice(0, 16);

  test('is local, on the day before', () => {
    expect([at('2024-03-31', '14:00'), at('2024-04-01', '14:00')]).toEqual(['2024-03-30T13:00', '2024-03-31T12:00']);
  });

  test('moves on where the clocks skip it, and is the first where it comes twice', () => {
    expect([at('2024-04-01', '02:30'), at('2024-10-28', '02:30')]).toEqual(['2024-03-31T01:30', '2024-10-27T00:30']);
    expect(at('2024-04-08', '02:30', 'Australia/Sydney')).toBe('2024-04-06T15:30');
    expect(at('2024-09-09', '00:00', 'America/Santiago')).toBe('2024-09-08T04:00');
  });

  test('is never for a day that has been dispatched', () => {
    const first = (now, lastDay) =>
      firstFiring(new Date(now), { localTime: '14:00' }, 'Europe/Berlin', lastDay).nextDay;
    expect([first('2024-06-02T11:00Z'), first('2024-06-02T12:01Z')]).toEqual(['2024-06-03', '2024-06-04']);
    expect(first('2024-06-02T11:00Z', '2024-06-03')).toBe('2024-06-04');
  });
});

describe('a routine', () => {
  const server = useServer({ worker: true, now: '2024-06-01T00:00:00Z' });
  let portfolio;

  const set = async (input = {}) => {
    const usual = { portfolio, scenario: 'base', localTime: '14:00', method: 'EXACT' };
    return (await server.operation('routine-set', { input: { ...usual, ...input } })).routineSet;
  };
  const stop = async () =>
    (await server.operation('routine-stop', { input: { portfolio, scenario: 'base' } })).routineStop;
  const read = async (page = {}) =>
    (await server.operation('routine', { portfolio, scenario: 'base', ...page })).portfolio.scenario.routine;

  /** The firings, oldest first, once the workers have done all that is due at that time. */
  async function firingsAt(time) {
    await server.setTime(time);
    for (let count = -1; ;) {
      await server.runPeriodicTasks();
      await server.jobsDone();
      const { nodes } = (await read()).firings;
      if (nodes.length === count) return nodes.reverse();
      count = nodes.length;
    }
  }

  async function begin(time, assets?) {
    await server.setTime(time);
    portfolio = await createPlant(server, assets);
  }

  afterEach(() => stop());

  test('fires once at its time, however many workers look', async () => {
    await begin('2024-06-02T08:00:00Z');
    expect((await set()).routine).toEqual({
      localTime: '14:00',
      nextDay: '2024-06-03',
      nextFireAt: '2024-06-02T12:00:00.000Z',
    });
    expect(await firingsAt('2024-06-02T11:59:59Z')).toEqual([]);

    const other = await startServer({
      worker: true,
      now: '2024-06-02T11:00:00Z',
      env: { DATABASE_URL: server.databaseUrl },
    });
    try {
      await Promise.all([server, other].map((each) => each.setTime('2024-06-02T12:00:00Z')));
      await Promise.all([server, other, server, other].map((each) => each.runPeriodicTasks()));
      expect(await firingsAt('2024-06-02T12:00:00Z')).toMatchObject([
        { day: '2024-06-03', error: null, run: { status: 'SUCCEEDED' } },
      ]);
    } finally {
      await other.stop();
    }
    expect(
      (await server.query(`{ runs(filter: { portfolio: "${portfolio}" }) { nodes { id } } }`)).runs.nodes,
    ).toHaveLength(1);
  });

  test('catches up after downtime in order, carries the state, and settles what is known', async () => {
    const battery = {
      key: 'battery',
      capacityMwh: 10,
      maxChargeMw: 1,
      maxDischargeMw: 1,
      initialSoc: 0.5,
      finalSoc: 0.8,
      ...LOSSLESS,
    };
    await begin('2024-06-02T08:00:00Z', { storageUnits: [battery] });
    await set();
    await server.stopWorker();
    await server.setTime('2024-06-04T13:00:00Z');
    await measure(server, portfolio, hours(24, 6));
    await server.startWorker();

    const firings = await firingsAt('2024-06-04T13:00:00Z');
    expect(firings.map(({ day, dueAt }) => [day, dueAt.slice(0, 13)])).toEqual([
      ['2024-06-03', '2024-06-02T12'],
      ['2024-06-04', '2024-06-03T12'],
      ['2024-06-05', '2024-06-04T12'],
    ]);
    const ids = firings.map(({ run }) => run.id);
    expect(firings.map(({ run }) => run.parentRun?.id)).toEqual([undefined, ids[0], ids[1]]);
    const runs = await Promise.all(ids.map(async (id) => (await server.operation('run-settlement', { id })).run));
    // Only the first day has to buy the 3 MWh from SOC 0.5 to 0.8.
    expect(runs.map(({ totalCost }) => Math.round(totalCost))).toEqual([4950, 4800, 4800]);
    expect(runs.map(({ settlement }) => settlement !== null)).toEqual([true, false, false]);

    const page = (await read({ first: 2 })).firings;
    expect((await read({ after: page.pageInfo.endCursor })).firings.nodes).toMatchObject([{ day: '2024-06-03' }]);
  });

  test.each([
    [
      'skip',
      '2024-03-30',
      '2024-04-01',
      ['2024-03-30T01:30', '2024-03-31T01:30', '2024-04-01T00:30'],
      '2024-03-31T01:45',
    ],
    [
      'repeat',
      '2024-10-26',
      '2024-10-28',
      ['2024-10-26T00:30', '2024-10-27T00:30', '2024-10-28T01:30'],
      '2024-10-27T01:30',
    ],
  ])('fires once a day when the clocks %s its time', async (_, from, to, dueTimes, justAfter) => {
    await begin(`${from}T00:00:00Z`, windOf({ constant: 6 }));
    await set({ localTime: '02:30' });
    expect(await firingsAt(`${justAfter}:00Z`)).toHaveLength(2);
    expect((await firingsAt(`${to}T12:00:00Z`)).map(({ dueAt }) => dueAt.slice(0, 16))).toEqual(dueTimes);
  });

  test('shows why a day failed, and goes on to the next', async () => {
    await begin('2024-06-10T08:00:00Z');
    await set();
    await firingsAt('2024-06-10T12:00:00Z');
    await server.operation('scenario-archive', { input: { portfolio, scenario: 'base' } });
    expect(await firingsAt('2024-06-11T12:00:00Z')).toMatchObject([
      { run: { status: 'FAILED' }, error: { code: 'MISSING_DATA', message: expect.stringContaining('"expected"') } },
      { run: null, error: { code: 'INVALID_STATE', message: expect.stringContaining('archived') } },
    ]);
    expect((await read()).nextFireAt).toBe('2024-06-12T12:00:00.000Z');
    expect((await server.operation('audit-verification')).auditVerification.intact).toBe(true);
  });

  test('neither repeats nor drops a day when its time is moved, and owes nothing while stopped', async () => {
    await begin('2024-06-02T08:00:00Z');
    await set();
    await set({ localTime: '09:00' });
    expect(await firingsAt('2024-06-02T08:00:00Z')).toHaveLength(1);
    expect((await set({ localTime: '20:00' })).routine.nextDay).toBe('2024-06-04');

    expect((await stop()).routine).toEqual({ enabled: false });
    expect(await firingsAt('2024-06-06T08:00:00Z')).toHaveLength(1);
    expect((await set()).routine.nextDay).toBe('2024-06-07');
  });

  test('is refused with settings that no run would take', async () => {
    await begin('2024-06-02T08:00:00Z');
    expect((await set({ localTime: '24:00' })).userErrors).toMatchObject([{ field: 'localTime' }]);
    expect((await set({ uncertainty: {} })).userErrors).toMatchObject([{ field: 'uncertainty' }]);
    expect((await stop()).userErrors).toMatchObject([{ code: 'NOT_FOUND' }]);
    expect(await read()).toBeNull();
  });
});
