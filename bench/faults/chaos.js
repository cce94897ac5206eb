import { setTimeout as sleep } from 'node:timers/promises';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { eventually } from '../../test/support/eventually.js';
import { postgresPid } from '../../test/support/processes.js';
import { mutate as mutateInline } from '../../test/support/mutate.js';
import { withCluster } from '../support/cluster.js';
import { dayAt, forkUntrained, isFinished, mutate, UNTRAINED, waitForRun } from '../support/demo.js';

const WORKERS = 3;
const DAYS = 20;
const RUNS_AHEAD = 8;
const METERS = 100;
const PATIENCE_MS = 120_000;
const FINAL_ACTIONS = ['run.succeeded', 'run.failed', 'run.cancelled'];

/** Kills with SIGKILL, in shuffled rounds of three workers, the server and PostgreSQL. Windlass itself restarts PostgreSQL. */
async function killAtRandom(cluster, workers, random, progress) {
  const kill = {
    async worker() {
      const index = uniformInt(random, 0, WORKERS - 1);
      await workers[index].stop('SIGKILL');
      workers[index] = await cluster.startWorker();
    },
    server: () => cluster.server.stop('SIGKILL').then(cluster.startServer),
    postgresql: async () => process.kill(await eventually(() => postgresPid(cluster.dataFolder) ?? null), 'SIGKILL'),
  };
  const kills = { worker: 0, server: 0, postgresql: 0 };
  const round = [];
  for (;;) {
    // Paced by finished runs, so that a slow machine does not kill faster than any run can finish.
    const due = progress.finished + uniformInt(random, 1, 6);
    while (progress.finished < due && !progress.isOver) await sleep(50);
    await sleep(uniformInt(random, 0, 200));
    if (progress.isOver) return kills;
    if (round.length === 0) round.push('worker', 'worker', 'worker', 'server', 'postgresql');
    const [victim] = round.splice(uniformInt(random, 0, round.length - 1), 1);
    kills[victim]++;
    await kill[victim]();
  }
}

/** As a careful portal does: the same idempotency key until an answer comes. */
async function submit(client, index, failures) {
  const input = {
    ...UNTRAINED,
    day: dayAt(index % DAYS),
    seed: 1,
    settings: { evaluations: 6000 },
    idempotencyKey: `run-${index}`,
  };
  return (await persist(() => mutate(client, 'dispatch-start', input), failures)).run.id;
}

function persist(send, failures) {
  const count = (error) => {
    const cause = error.errors?.[0].extensions.code ?? 'no answer';
    failures[cause] = (failures[cause] ?? 0) + 1;
    throw error;
  };
  return eventually(() => send().catch(count), PATIENCE_MS);
}

/** Sends a row of meters again and again until it is taken, then the next. Says how many rows there were. */
async function reportMeters(client, progress) {
  let rows = 0;
  for (; !progress.isOver; rows++) {
    const start = new Date(Date.UTC(2025, 0, 1, rows));
    const writes = Array.from({ length: METERS }, (_, meter) => ({
      ...{ series: `meter-${meter}`, unit: 'MW', stepMinutes: 60, start },
      values: [rows * METERS + meter],
    }));
    const send = () => mutateInline(client, 'seriesAppendMany', { portfolio: 'demo', writes }, 'added');
    const { added } = await persist(send, progress.failures);
    progress.partRows += added % METERS === 0 ? 0 : 1;
    await sleep(200);
  }
  return rows;
}

/** Whether each meter holds each row's value, and no more events sealed them than there were rows. */
async function holdsEachRowOnce(client, rows) {
  const { portfolio } = await client.query(
    '{ portfolio(key: "demo") { allSeries(first: 500) { nodes { key values(from: "2025-01-01T00:00:00Z") { values } } } } }',
  );
  const meters = portfolio.allSeries.nodes.filter(({ key }) => key.startsWith('meter-'));
  const isWhole = ({ values: { values } }, meter) =>
    values.length === rows && values.every((value, row) => value === row * METERS + meter);
  let [events, after] = [0, null];
  do {
    const { auditEvents } = await client.query(
      `query ($after: String) { auditEvents(filter: { action: "series.written", text: "meter-0" }, first: 500, after: $after) {
        nodes { sequence } pageInfo { hasNextPage endCursor } } }`,
      { after },
    );
    events += auditEvents.nodes.length;
    after = auditEvents.pageInfo.hasNextPage && auditEvents.pageInfo.endCursor;
  } while (after);
  return meters.length === METERS && meters.every(isWhole) && events === rows;
}

/** Keeps a few runs ahead of the workers, so that kills hit starts as well as runs. */
async function carryOut(client, count, progress) {
  const ids = [];
  for (; progress.finished < count; progress.finished++) {
    while (ids.length < Math.min(count, progress.finished + RUNS_AHEAD))
      ids.push(await submit(client, ids.length, progress.failures));
    await waitForRun(client, ids[progress.finished], isFinished);
  }
  return ids;
}

async function readOutcome(client) {
  const { runs, auditVerification } = await client.query(`{
    runs(filter: { kind: DISPATCH }, first: 500) { nodes { id status ... on DispatchRun { day totalCost } } }
    auditVerification { intact }
  }`);
  const endings = [];
  for (const action of FINAL_ACTIONS) {
    const { auditEvents } = await client.query(
      `{ auditEvents(filter: { action: "${action}" }, first: 500) { nodes { subjectId } } }`,
    );
    endings.push(...auditEvents.nodes.map(({ subjectId }) => subjectId));
  }
  return { runs: runs.nodes, endings, intact: auditVerification.intact };
}

export function chaos({ quick, seed }) {
  const count = quick ? 30 : 200;
  return withCluster({ serveFlags: ['--demo'] }, async (cluster) => {
    const { client } = cluster;
    await forkUntrained(client);
    const workers = await Promise.all(Array.from({ length: WORKERS }, cluster.startWorker));
    const startMs = performance.now();
    const failures = {};
    const progress = { finished: 0, isOver: false, partRows: 0, failures };
    const [accepted, kills, rows] = await Promise.all([
      carryOut(client, count, progress).finally(() => (progress.isOver = true)),
      killAtRandom(cluster, workers, xoroshiro128plus(seed), progress),
      reportMeters(client, progress),
    ]);

    const { runs, endings, intact } = await eventually(() => readOutcome(client));
    const hasEachRow = await holdsEachRowOnce(client, rows);
    const checks = {
      'each accepted run is stored, and no other':
        String(runs.map(({ id }) => id).sort()) === String(accepted.toSorted()),
      'each succeeded': runs.every(({ status }) => status === 'SUCCEEDED'),
      'each ended exactly once': accepted.every((id) => endings.filter((ended) => ended === id).length === 1),
      'runs of one day and seed cost the same':
        new Set(runs.map(({ day, totalCost }) => `${day} ${totalCost}`)).size === DAYS,
      'each batch of meter values was stored whole, and once': hasEachRow && progress.partRows === 0,
      'the audit chain verifies': intact,
      'no request got INTERNAL': !failures.INTERNAL,
      'no process logged an error': cluster.errorLog().length === 0,
    };
    console.log(
      `${count} runs and ${rows} batches of ${METERS} meters on ${WORKERS} workers in ${((performance.now() - startMs) / 1000).toFixed(0)} s.`,
    );
    console.log('Killed:', kills, '\nRequests that had to be sent again:', failures);
    console.table(checks);
    for (const line of cluster.errorLog().slice(0, 10)) console.log(line);
    return Object.values(checks).every(Boolean);
  });
}
