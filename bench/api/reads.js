import { quantile } from 'simple-statistics';
import { operationText } from '../../test/support/client.js';
import { cpuMsOf, withCluster } from '../support/cluster.js';
import { dayAt, forkUntrained, isFinished, mutate, readRun, runStudy, waitForRun } from '../support/demo.js';
import { applyLoad } from './load.js';

const CLIENTS = 10;
const DAYS = 40;
const TARGET = { readsPerSecond: 300, p99Ms: 200 };

/** Equal shares of four of graphql/operations, over different runs and weeks. */
function portalReads(runIds) {
  const variablesOf = {
    runs: () => ({ filter: { portfolio: 'demo', kind: 'DISPATCH' }, first: 20 }),
    'dispatch-run': (turn) => ({ id: runIds[turn % runIds.length] }),
    'series-values': (turn) => {
      const [from, to] = [0, 7].map((days) => `${dayAt((turn % 100) + days)}T00:00:00Z`);
      return { portfolio: 'demo', series: 'offshore', from, to };
    },
    'scenario-history': () => ({ portfolio: 'demo', scenario: 'base' }),
  };
  const reads = Object.entries(variablesOf).map(([name, variables]) => ({
    name,
    variables,
    query: operationText(name),
  }));
  return (index) => {
    const { name, query, variables } = reads[index % reads.length];
    return { name, body: JSON.stringify({ query, variables: variables(Math.floor(index / reads.length)) }) };
  };
}

/** An empty answer is quick, and would flatter the server. */
async function checkAnswers(client, requestAt) {
  for (const [index, countItems] of [
    ({ runs }) => runs.nodes.length,
    ({ run }) => run.periods.length,
    ({ portfolio }) => portfolio.series.values.values.length,
    ({ portfolio }) => portfolio.scenario.versions.nodes.length,
  ].entries()) {
    const { name, body } = requestAt(index);
    const { query, variables } = JSON.parse(body);
    if (countItems(await client.query(query, variables)) === 0) throw new Error(`The read "${name}" finds nothing.`);
  }
}

function summarize(timings, seconds) {
  const [p50Ms, p99Ms] = quantile(
    timings.map(({ ms }) => ms),
    [0.5, 0.99],
  ).map((ms) => Number(ms.toFixed(1)));
  return { readsPerSecond: Math.round(timings.length / seconds), p50Ms, p99Ms };
}

/** Enough trainings of the demo's LSTMs that the worker is still at them when the load ends. */
async function startTrainings(client) {
  const runs = [];
  for (let seed = 1; seed <= 10; seed++) {
    runs.push((await mutate(client, 'training-start', { portfolio: 'demo', scenario: 'base', seed })).run);
  }
  await waitForRun(client, runs[0].id, ({ status }) => status !== 'QUEUED');
  return async () => (await Promise.all(runs.map(({ id }) => readRun(client, id)))).some((run) => !isFinished(run));
}

export function reads({ quick }) {
  return withCluster({ serveFlags: ['--demo'] }, async ({ client, server, startWorker }) => {
    await Promise.all([forkUntrained(client), startWorker()]);
    await runStudy(client, DAYS, { settings: { evaluations: 1000 } });
    const { runs } = await client.operation('runs', { filter: { kind: 'DISPATCH' }, first: DAYS });
    const viewer = await client.withRoles([{ portfolio: 'demo', role: 'VIEWER' }]);
    const load = {
      url: server.url,
      key: viewer.key,
      clients: CLIENTS,
      requestAt: portalReads(runs.nodes.map(({ id }) => id)),
    };
    const seconds = quick ? 5 : 20;

    await checkAnswers(viewer, load.requestAt);
    await applyLoad({ ...load, seconds: seconds / 2 });
    const isTraining = await startTrainings(client);
    const cpuBeforeMs = cpuMsOf(server.pid);
    const timings = await applyLoad({ ...load, seconds });
    const cpuMs = cpuMsOf(server.pid) - cpuBeforeMs;
    if (!(await isTraining())) throw new Error('The trainings ended before the load did.');

    const all = summarize(timings, seconds);
    const names = [...new Set(timings.map(({ name }) => name))].sort();
    const each = names.map((name) => [
      name,
      summarize(
        timings.filter((timing) => timing.name === name),
        seconds,
      ),
    ]);
    console.log(`${CLIENTS} clients for ${seconds} s, while a worker trains:`);
    console.table({ ...Object.fromEntries(each), all });
    console.log(`Server CPU: ${(cpuMs / timings.length).toFixed(2)} ms a read.`);
    return all.readsPerSecond >= TARGET.readsPerSecond && all.p99Ms < TARGET.p99Ms;
  });
}
