import { EngineLostError } from '../../src/platform/engines/pool.js';
import { LIMITS } from '../../src/platform/limits.js';
import { logger } from '../../src/platform/logger.js';
import { executeRun } from '../../src/runs/lifecycle/execute.js';
import { eventually } from '../support/eventually.js';
import { operationText, startServer, useServer } from '../support/server.js';
import {
  createPlant,
  DAY_COST,
  dispatch,
  ENDLESS,
  finished,
  reaches,
  readRun,
  startDispatch,
  tryDispatch,
} from './support.js';

const server = useServer();
logger.level = 'silent';

const eventsOf = async (id) =>
  (await server.sql('SELECT action FROM "AuditEvent" WHERE "subjectId" = $1 ORDER BY sequence', [id])).map(
    (row) => row.action,
  );
const cancel = async (client, runId) => (await client.operation('run-cancel', { runId })).runCancel;
const setAttempts = (id, attempts) =>
  server.sql('UPDATE graphile_worker._private_jobs SET attempts = $2 WHERE key = $1', [id, attempts]);

beforeAll(() => createPlant(server, 'plant'));

describe('without a worker', () => {
  test('a repeated idempotencyKey returns the first run, however many send it at once', async () => {
    const ids = await Promise.all(
      Array.from({ length: 5 }, () => startDispatch(server, 'plant', { idempotencyKey: 'once' })),
    );
    expect(new Set(ids).size).toBe(1);
    expect(await eventsOf(ids[0])).toEqual(['run.started']);
    expect(await tryDispatch(server, 'plant', { idempotencyKey: 'once', seed: 2 })).toMatchObject({
      run: null,
      userErrors: [{ code: 'ALREADY_EXISTS', field: 'idempotencyKey', message: expect.stringContaining(ids[0]) }],
    });
  });

  test('runs of a scenario and day are numbered without gaps or repeats', async () => {
    const started = await Promise.all([1, 2, 3, 4].map(() => tryDispatch(server, 'plant', { day: '2024-06-01' })));
    expect(started.map(({ run }) => run.number).sort()).toEqual([1, 2, 3, 4]);
    expect((await tryDispatch(server, 'plant', { day: '2024-06-02' })).run.number).toBe(1);
  });

  test('a queued run is cancelled with its job, and cancelling again changes nothing', async () => {
    const id = await startDispatch(server, 'plant');
    const cancelled = { run: { id, status: 'CANCELLED' }, userErrors: [] };
    expect([await cancel(server, id), await cancel(server, id)]).toEqual([cancelled, cancelled]);
    expect(await eventsOf(id)).toEqual(['run.started', 'run.cancelled']);
    expect(await server.sql('SELECT FROM graphile_worker.jobs WHERE key = $1', [id])).toEqual([]);
  });

  test("the audit log names a run's scenario", async () => {
    const id = await startDispatch(server, 'plant', { day: '2024-06-09' });
    await cancel(server, id);
    expect((await server.operation('audit-events', { filter: { subjectId: id } })).auditEvents.nodes).toMatchObject([
      { summary: 'The dispatch run 1 of 2024-06-09 in scenario "base" was cancelled.' },
      { summary: 'Started dispatch run 1 of 2024-06-09 in scenario "base".' },
    ]);
  });

  test('a run that has killed its workers too often fails, and the next run is served', async () => {
    const [doomed, lucky] = [await startDispatch(server, 'plant'), await startDispatch(server, 'plant')];
    await setAttempts(doomed, LIMITS.runAttempts);
    await setAttempts(lucky, LIMITS.runAttempts - 1);
    await server.startWorker();
    await server.jobsDone().finally(() => server.stopWorker());
    expect(await readRun(server, doomed)).toMatchObject({ status: 'FAILED', error: { code: 'WORKER_LOST' } });
    expect((await readRun(server, lucky)).status).toBe('SUCCEEDED');
  });

  test.each([
    ['WORKER_LOST', LIMITS.runAttempts, new EngineLostError('Out of memory')],
    ['INTERNAL', 1, new TypeError('A secret')],
  ])('an executor that keeps throwing fails the run as %s after %i tries', async (code, tries, error) => {
    const id = await startDispatch(server, 'plant');
    let calls = 0;
    const DISPATCH = () => Promise.reject(error).finally(() => calls++);
    await executeRun(await server.context(), id, { DISPATCH }, { attempt: 1, signal: new AbortController().signal });
    expect((await readRun(server, id)).error).toEqual({ code, message: expect.not.stringContaining(error.message) });
    expect(calls).toBe(tries);
  });

  test('two attempts at once store one result', async () => {
    const [id, context] = [await startDispatch(server, 'plant'), await server.context()];
    let stored = 0;
    const DISPATCH = async () => ({ store: async () => void stored++ });
    await Promise.all(
      [1, 2].map((attempt) => executeRun(context, id, { DISPATCH }, { attempt, signal: new AbortController().signal })),
    );
    expect([stored, await eventsOf(id)]).toEqual([1, ['run.started', 'run.succeeded']]);
  });

  test('a clean shutdown puts the run back in the queue, and does not count against it', async () => {
    const id = await startDispatch(server, 'plant', ENDLESS);
    await setAttempts(id, LIMITS.runAttempts - 1);
    for (let round = 0; round < 2; round++) {
      await server.startWorker();
      await reaches(server, id, 'RUNNING');
      await server.stopWorker();
      expect((await readRun(server, id)).status).toBe('QUEUED');
    }
    await cancel(server, id);
  });

  test('a subscriber on one server follows a run on another from its current state to its end', async () => {
    const other = await startServer({ env: { DATABASE_URL: server.databaseUrl } });
    try {
      const runId = await startDispatch(server, 'plant', { ...ENDLESS, timeLimitSeconds: 1.5 });
      const stream = other.subscribe(operationText('run-progress'), { runId });
      const states = [(await stream.next()).value.runProgress];
      await server.startWorker();
      for await (const { runProgress } of stream) states.push(runProgress);
      await server.stopWorker();
      expect([...new Set(states.map((state) => state.status))]).toEqual(['QUEUED', 'RUNNING', 'SUCCEEDED']);
      const progress = states.map((state) => state.progress);
      expect(progress).toEqual([...progress].sort((a, b) => a - b));
      expect(progress.filter((share) => share > 0 && share < 1)).not.toEqual([]);

      const late = [];
      for await (const { runProgress } of other.subscribe(operationText('run-progress'), { runId }))
        late.push(runProgress);
      expect(late).toEqual([{ id: runId, status: 'SUCCEEDED', progress: 1, stage: null, error: null }]);
    } finally {
      await other.stop();
    }
  });
});

describe('with a worker', () => {
  beforeAll(() => server.startWorker());
  afterAll(() => server.stopWorker());

  const solving = (id) => eventually(async () => (await readRun(server, id, 'progress')).progress > 0.5);

  test('cancelling stops the solve, stores nothing and frees the worker', async () => {
    const id = await startDispatch(server, 'plant', ENDLESS);
    await solving(id);
    await cancel(server, id);
    expect((await dispatch(server, 'plant')).totalCost).toBeCloseTo(DAY_COST);
    expect(await readRun(server, id, 'caseFile totalCost')).toMatchObject({
      status: 'CANCELLED',
      caseFile: null,
      totalCost: null,
    });
  });

  test('losing the database neither fails a run nor counts against it', async () => {
    await server.stopWorker();
    const id = await startDispatch(server, 'plant', ENDLESS);
    await setAttempts(id, LIMITS.runAttempts - 1);
    await server.startWorker();
    await solving(id);
    const { startedAt } = await readRun(server, id, 'startedAt');
    await server.sql(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'windlass'`,
    );
    await eventually(async () => (await readRun(server, id, 'startedAt')).startedAt !== startedAt);
    await solving(id);
    expect((await cancel(server, id)).run.status).toBe('CANCELLED');
  });

  test('a job that is delivered again stores nothing twice', async () => {
    const { id, finishedAt } = await dispatch(server, 'plant', {}, 'finishedAt');
    await server.sql(`SELECT graphile_worker.add_job('execute-run', $1)`, [JSON.stringify({ runId: id })]);
    await server.jobsDone();
    expect(await eventsOf(id)).toEqual(['run.started', 'run.succeeded']);
    expect((await finished(server, id, 'finishedAt')).finishedAt).toBe(finishedAt);
  });

  test('a finished run cannot be cancelled', async () => {
    const { id } = await dispatch(server, 'plant');
    expect((await cancel(server, id)).userErrors).toMatchObject([{ code: 'INVALID_STATE' }]);
    expect((await cancel(server, 'no id')).userErrors).toMatchObject([{ code: 'NOT_FOUND' }]);
  });
});

test('the audit log is whole after all of this', async () => {
  expect(await server.query('{ auditVerification { intact } }')).toEqual({ auditVerification: { intact: true } });
});

test("one key's queued runs are limited, and another key's are not held up", async () => {
  const planner = await server.withRoles([{ portfolio: 'plant', role: 'PLANNER' }]);
  const id = await startDispatch(planner, 'plant');
  await server.sql(
    `INSERT INTO "Run" SELECT twin.* FROM "Run" run, generate_series(2, $2::int) n,
       jsonb_populate_record(run, jsonb_build_object('id', gen_random_uuid(), 'number', null, 'startSequence', -n)) twin
     WHERE run.id = $1`,
    [id, LIMITS.queuedRuns],
  );
  expect((await tryDispatch(planner, 'plant')).userErrors).toMatchObject([{ code: 'LIMIT_EXCEEDED' }]);
  expect((await tryDispatch(server, 'plant')).userErrors).toEqual([]);
});
