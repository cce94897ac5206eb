import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDatabaseUnavailable } from '../../src/platform/database-errors.js';
import { notify } from '../../src/platform/notifications.js';
import { addJob, addJobs, countJobs, removeJobs } from '../../src/platform/queue/jobs.js';
import { openStore } from '../../src/platform/store.js';
import { createDatabase } from '../support/database.js';
import { eventually } from '../support/eventually.js';

let database, store, attempts, workers;
const job = (name, options = {}) => ({ task: 'report', payload: { name, hang: options.hang }, key: name, ...options });
const attemptsReach = (count) => eventually(() => attempts.length >= count);

function startWorker() {
  const child = fork('test/platform/fixtures/worker.js', [database.url], { execArgv: [] });
  child.on('message', ({ name, attempt }) => attempts.push(`${name} ${attempt}`));
  const exited = once(child, 'exit');
  const stop = (signal) => {
    child.kill(signal);
    return exited;
  };
  workers.push(stop);
  return stop;
}

async function cutConnections() {
  await store.db.$executeRaw`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND pid <> pg_backend_pid()`;
}

beforeAll(async () => {
  database = await createDatabase();
  store = await openStore({ databaseUrl: database.url });
});
beforeEach(() => void ([attempts, workers] = [[], []]));
afterEach(async () => {
  await Promise.all(workers.map((stop) => stop('SIGKILL')));
  await eventually(() => store.db.$executeRaw`DELETE FROM graphile_worker._private_jobs`);
});
afterAll(() => store.close().then(database.drop));

test('jobs start by priority, then in the order given', async () => {
  await addJobs(
    store.db,
    [...'abcdx'].map((name) => job(name, { priority: 5 })),
  );
  await addJobs(store.db, [job('urgent'), job('tomorrow', { runAt: new Date(Date.now() + 86_400_000) })]);
  await removeJobs(store.db, ['x']);
  startWorker();
  await eventually(async () => expect(await countJobs(store.db)).toEqual({ waiting: 1, running: 0 }));
  await attemptsReach(5);
  expect(attempts).toEqual(['urgent 1', 'a 1', 'b 1', 'c 1', 'd 1']);
});

test('a job goes with its transaction', async () => {
  const undone = store.db.$transaction((db) => addJob(db, job('a')).then(() => Promise.reject(new Error('undo'))));
  await expect(undone).rejects.toThrow('undo');
  expect(await countJobs(store.db)).toEqual({ waiting: 0, running: 0 });
});

test("a killed worker's job goes to another, and a living worker keeps its own", async () => {
  await addJobs(store.db, [job('kept', { hang: true }), job('lost', { hang: true })]);
  startWorker();
  await attemptsReach(1);
  const stop = startWorker();
  await attemptsReach(2);
  await stop('SIGKILL');
  startWorker();
  await attemptsReach(3);
  expect(attempts).toEqual(['kept 1', 'lost 1', 'lost 2']);
});

test('a worker that is told to stop hands its job back without using up an attempt', async () => {
  await addJob(store.db, job('a', { hang: true }));
  const stop = startWorker();
  await attemptsReach(1);
  expect(await stop('SIGTERM')).toEqual([0, null]);
  startWorker();
  await attemptsReach(2);
  expect(attempts).toEqual(['a 1', 'a 1']);
});

test('a worker that loses the database starts its job again, without using up an attempt', async () => {
  await addJob(store.db, job('a', { hang: true }));
  startWorker();
  await attemptsReach(1);
  await cutConnections();
  await attemptsReach(2);
  expect(attempts).toEqual(['a 1', 'a 1']);
});

test('a write that loses its connection is told apart from a fault, and leaves no connection behind', async () => {
  const killOwnConnection = (db) => db.$executeRaw`SELECT pg_terminate_backend(pg_backend_pid())`;
  const writes = [
    killOwnConnection,
    (db) => killOwnConnection(db).catch(() => db.apiKey.count()),
    // This one fails in its COMMIT.
    (db) => killOwnConnection(db).catch(() => sleep(20)),
  ];
  for (const write of writes) {
    for (let round = 0; round < 12; round++) {
      const error = await store.db.$transaction(write).catch((error) => error);
      expect([isDatabaseUnavailable(error), error.message]).toEqual([true, error.message]);
    }
  }
  expect(await store.db.apiKey.count()).toBe(0);
});

test('a stream of notifications asks for a fresh read after a lost connection, and carries on', async () => {
  const stream = store.notifications.stream('topic');
  expect(await stream.next()).toEqual({ done: false, value: undefined });
  await cutConnections();
  expect(await stream.next()).toEqual({ done: false, value: undefined });
  await eventually(() => notify(store.db, 'other', 1));
  await notify(store.db, 'topic', { fraction: 0.5 });
  expect((await stream.next()).value).toEqual({ fraction: 0.5 });
  const waiting = stream.next();
  await stream.return();
  expect((await waiting).done).toBe(true);
});
