import { setTimeout as sleep } from 'node:timers/promises';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { eventually } from '../../test/support/eventually.js';
import { postgresPid } from '../../test/support/processes.js';
import { withCluster } from '../support/cluster.js';
import { dayAt, forkUntrained, isFinished, mutate, UNTRAINED, waitForRun } from '../support/demo.js';

const WORKERS = 3;
const DAYS = 20;
const PATIENCE_MS = 120_000;
const FINAL_ACTIONS = ['run.succeeded', 'run.failed', 'run.cancelled'];

/** Kills with SIGKILL, in shuffled rounds of three workers, the server and PostgreSQL. Windlass itself restarts PostgreSQL. */
async function killAtRandom(cluster, workers, random, isOver) {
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
    await sleep(uniformInt(random, 500, 3000));
    if (isOver()) return kills;
    if (round.length === 0) round.push('worker', 'worker', 'worker', 'server', 'postgresql');
    const [victim] = round.splice(uniformInt(random, 0, round.length - 1), 1);
    kills[victim]++;
    await kill[victim]();
  }
}

/** As a careful portal does: the same idempotency key until an answer comes. Paced, so that kills hit starts too. */
async function submitRuns(client, count, failures) {
  const ids = [];
  for (let index = 0; index < count; index++) {
    const input = {
      ...UNTRAINED,
      day: dayAt(index % DAYS),
      seed: 1,
      settings: { evaluations: 6000 },
      idempotencyKey: `run-${index}`,
    };
    const submit = () =>
      mutate(client, 'dispatch-start', input).catch((error) => {
        const cause = error.errors?.[0].extensions.code ?? 'no answer';
        failures[cause] = (failures[cause] ?? 0) + 1;
        throw error;
      });
    ids.push((await eventually(submit, PATIENCE_MS)).run.id);
    await sleep(100);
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
  const count = quick ? 60 : 200;
  return withCluster({ serveFlags: ['--demo'] }, async (cluster) => {
    const { client } = cluster;
    await forkUntrained(client);
    const workers = await Promise.all(Array.from({ length: WORKERS }, cluster.startWorker));
    const startMs = performance.now();
    const failures = {};
    let isOver = false;
    const finishing = submitRuns(client, count, failures)
      .then(async (ids) => {
        for (const id of ids) await waitForRun(client, id, isFinished);
        return ids;
      })
      .finally(() => (isOver = true));
    const [accepted, kills] = await Promise.all([
      finishing,
      killAtRandom(cluster, workers, xoroshiro128plus(seed), () => isOver),
    ]);

    const { runs, endings, intact } = await eventually(() => readOutcome(client));
    const checks = {
      'each accepted run is stored, and no other':
        String(runs.map(({ id }) => id).sort()) === String(accepted.toSorted()),
      'each succeeded': runs.every(({ status }) => status === 'SUCCEEDED'),
      'each ended exactly once': accepted.every((id) => endings.filter((ended) => ended === id).length === 1),
      'runs of one day and seed cost the same':
        new Set(runs.map(({ day, totalCost }) => `${day} ${totalCost}`)).size === DAYS,
      'the audit chain verifies': intact,
      'no request got INTERNAL': !failures.INTERNAL,
      'no process logged an error': cluster.errorLog().length === 0,
    };
    console.log(`${count} runs on ${WORKERS} workers in ${((performance.now() - startMs) / 1000).toFixed(0)} s.`);
    console.log('Killed:', kills, '\nStarts that had to be sent again:', failures);
    console.table(checks);
    for (const line of cluster.errorLog().slice(0, 10)) console.log(line);
    return Object.values(checks).every(Boolean);
  });
}
