import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from 'simple-statistics';
import { operationText } from '../../test/support/client.js';
import { cpuMsOf, withCluster } from '../support/cluster.js';
import { dayAt, forkUntrained, isFinished, mutate, readRun, runStudy, waitForRun } from '../support/demo.js';
import { applyLoad } from './load.js';

const CLIENTS = 10;
const DAYS = 40;
const WRITE_EVERY_MS = 1000;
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
  const [p50Ms, p99Ms] = quantile(timings, [0.5, 0.99]).map((ms) => Number(ms.toFixed(1)));
  return { readsPerSecond: Math.round(timings.length / seconds), p50Ms, p99Ms };
}

/** Enough trainings of the demo's LSTMs that the worker is still at them when the load ends. */
async function startTrainings(client) {
  const runs = [];
  for (let seed = 1; seed <= 20; seed++) {
    runs.push((await mutate(client, 'training-start', { portfolio: 'demo', scenario: 'base', seed })).run);
  }
  await waitForRun(client, runs[0].id, ({ status }) => status !== 'QUEUED');
  return async () => (await Promise.all(runs.map(({ id }) => readRun(client, id)))).some((run) => !isFinished(run));
}

/** A meter's feed. Each value is an audit event, and so outdates what the read cache holds of changeable records. */
async function feedMeter(client, everyMs, signal) {
  const meter = { portfolio: 'demo', series: 'meter', unit: 'MW', stepMinutes: 60, start: `${dayAt(0)}T00:00:00Z` };
  for (let value = 0; !signal.aborted; value++) {
    await Promise.all([mutate(client, 'series-append', { ...meter, values: [value] }), sleep(everyMs)]);
  }
}

async function measure(server, load) {
  const cpuBeforeMs = cpuMsOf(server.pid);
  const timings = await applyLoad({ ...load, url: server.url });
  const serverCpuMs = Number(((cpuMsOf(server.pid) - cpuBeforeMs) / timings.length).toFixed(2));
  return { ...summarize(timings, load.seconds), serverCpuMs };
}

export function reads({ quick }) {
  return withCluster({ serveFlags: ['--demo'] }, async (cluster) => {
    const { client, server } = cluster;
    await Promise.all([forkUntrained(client), cluster.startWorker()]);
    await runStudy(client, DAYS, { settings: { evaluations: 1000 } });
    const { runs } = await client.operation('runs', { filter: { kind: 'DISPATCH' }, first: DAYS });
    const newViewer = () => client.withRoles([{ portfolio: 'demo', role: 'VIEWER' }]);
    const viewers = await Promise.all(Array.from({ length: CLIENTS }, newViewer));
    const requestAt = portalReads(runs.nodes.map(({ id }) => id));
    const load = { keys: viewers.map(({ key }) => key), requestAt, seconds: quick ? 5 : 20 };
    const uncached = await cluster.startSecondServer({ WINDLASS_READ_CACHE_MIB: '0' });

    await checkAnswers(viewers[0], requestAt);
    for (const { url } of [uncached, server]) await applyLoad({ ...load, url, seconds: load.seconds / 2 });
    const isTraining = await startTrainings(client);
    const usual = await measure(server, load);
    const feed = new AbortController();
    const [withWrites] = await Promise.all([
      measure(server, load).finally(() => feed.abort()),
      feedMeter(client, WRITE_EVERY_MS, feed.signal),
    ]);
    const withoutCache = await measure(uncached, load);
    if (!(await isTraining())) throw new Error('The trainings ended before the load did.');

    console.log(`${CLIENTS} clients for ${load.seconds} s each time, while a worker trains:`);
    console.table({ 'as installed': usual, 'with a write each second': withWrites, 'without the cache': withoutCache });
    console.log(
      `The first two rows are to reach ${TARGET.readsPerSecond} a second, with p99 under ${TARGET.p99Ms} ms.`,
    );
    return [usual, withWrites].every(
      ({ readsPerSecond, p99Ms }) => readsPerSecond >= TARGET.readsPerSecond && p99Ms < TARGET.p99Ms,
    );
  });
}
