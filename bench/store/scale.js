import { quantile } from 'simple-statistics';
import { formatTable } from '../../dist/cli/common/terminal.js';
import { DAY_MS } from '../../dist/core/time.js';
import { operationText } from '../../test/support/client.js';
import { cpuMsOf } from '../support/cluster.js';
import { createPortfolio, FIRST_DAY, seedRuns } from './seed-runs.js';
import { seedMeter, seedValues, YEAR } from './seed-values.js';
import { timed, withStore } from './support.js';

const TARGET = { p95Ms: 50, growth: 2, valuesPerSecond: 200_000 };
const WARM_UP = 30;

const YEAR_QUERY = `query ($portfolio: String!, $from: DateTime!, $to: DateTime!, $asOf: DateTime) {
  portfolio(key: $portfolio) { series(key: "meter") { values(from: $from, to: $to, asOf: $asOf) { start stepMinutes values } } }
}`;

async function seed(cluster, { runs, values, portfolioCount, meterDays }) {
  const { client, sql } = cluster;
  const portfolios = Array.from({ length: portfolioCount }, (_, index) => `plant-${index}`);
  for (const portfolio of portfolios) await createPortfolio(client, portfolio);
  await seedMeter(client, portfolios[0], meterDays);
  const valuesPerSecond = await seedValues(client, portfolios, values);
  const days = await seedRuns(cluster, portfolios, runs);
  const pairs = await sql(
    `SELECT array_agg(id::text) AS ids FROM "Run" WHERE number = 2 GROUP BY "portfolioId", day ORDER BY random()`,
  );
  const [{ size }] = await sql('SELECT pg_size_pretty(pg_database_size(current_database())) AS size');
  console.log(`${runs} runs and ${values} values (${size}); appended ${valuesPerSecond.toFixed(0)} values a second.`);
  return { ...cluster, portfolios, days, pairs, valuesPerSecond };
}

const cycle = (list, turn) => list[turn % list.length];
const dayOf = ({ days }, turn, later = 0) =>
  new Date(Date.parse(FIRST_DAY) + (((turn * 37) % Math.max(1, days - 30)) + later) * DAY_MS)
    .toISOString()
    .slice(0, 10);

function pageOf(filterAt) {
  const query = operationText('runs');
  return (store, turn) => ({ query, variables: { filter: filterAt(store, turn), first: 50 }, holds: '"totalCost"' });
}

/** Each turn asks for other rows, so that no answer comes from a warm spot alone. */
const READS = {
  'Page: portfolio and status': pageOf((store, turn) => ({
    portfolio: cycle(store.portfolios, turn),
    status: ['SUCCEEDED'],
  })),
  'Page: scenario and a month': pageOf((store, turn) => ({
    ...{ portfolio: cycle(store.portfolios, turn), scenario: 'base' },
    ...{ fromDay: dayOf(store, turn), toDay: dayOf(store, turn, 30) },
  })),
  'Page: one day, all portfolios': pageOf((store, turn) => ({ day: dayOf(store, turn) })),
  'Page: label': pageOf((_, turn) => ({ label: `batch-${turn % 97}` })),
  'Page: plans of record': pageOf((store, turn) => ({
    portfolio: cycle(store.portfolios, turn),
    isPlanOfRecord: true,
  })),
  'Comparison of two runs': (store, turn) => ({
    query: operationText('run-comparison'),
    variables: { runIds: cycle(store.pairs, turn).ids },
    holds: '"capacityMwh"',
  }),
  'A year of quarter hours, as of': (store, turn) => ({
    query: YEAR_QUERY,
    variables: { portfolio: store.portfolios[0], ...YEAR, asOf: new Date(Date.parse(YEAR.to) - (turn % 3) * DAY_MS) },
    holds: '"stepMinutes":15',
  }),
};

/** From sending the request to having the whole answer. */
async function timeRead({ client }, { holds, ...request }) {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(request) };
  let answer;
  const ms = await timed(async () => (answer = await (await client.fetch('/graphql', init)).text()));
  if (answer.includes('"errors":') || !answer.includes(holds)) throw new Error(answer.slice(0, 1000));
  return ms;
}

/** The two stores take turns, so that noise on the machine meets both alike. */
async function measure(stores, read, samples) {
  const timings = stores.map(() => []);
  let cpuBeforeMs;
  for (let turn = 0; turn < WARM_UP + samples; turn++) {
    if (turn === WARM_UP) cpuBeforeMs = cpuMsOf(stores[0].server.pid);
    for (const [index, store] of stores.entries()) timings[index].push(await timeRead(store, read(store, turn)));
  }
  const [full, tenth] = timings.map((all) => all.slice(WARM_UP));
  const cpuMs = (cpuMsOf(stores[0].server.pid) - cpuBeforeMs) / samples;
  return { medianMs: quantile(full, 0.5), p95Ms: quantile(full, 0.95), cpuMs, tenthP95Ms: quantile(tenth, 0.95) };
}

export function scale({ quick }) {
  const full = quick
    ? { runs: 10_000, values: 2_000_000, portfolioCount: 2, meterDays: 30 }
    : { runs: 100_000, values: 10_000_000, portfolioCount: 10, meterDays: 365 };
  const tenth = { ...full, runs: full.runs / 10, values: full.values / 10 };
  return withStore((large) =>
    withStore(async (small) => {
      const stores = [await seed(large, full), await seed(small, tenth)];
      const rows = [];
      let met = stores[0].valuesPerSecond >= TARGET.valuesPerSecond;
      for (const [name, read] of Object.entries(READS)) {
        const { medianMs, p95Ms, cpuMs, tenthP95Ms } = await measure(stores, read, quick ? 20 : 200);
        met &&= p95Ms < TARGET.p95Ms && p95Ms <= TARGET.growth * tenthP95Ms;
        rows.push([
          name,
          ...[medianMs, p95Ms, cpuMs, tenthP95Ms, p95Ms / tenthP95Ms].map((figure) => figure.toFixed(1)),
        ]);
      }
      console.log(formatTable(['Read', 'Median ms', 'p95 ms', 'Server CPU ms', 'p95 ms at a tenth', 'Growth'], rows));
      console.log(
        `Targets: p95 under ${TARGET.p95Ms} ms, growth at most ${TARGET.growth}, ${TARGET.valuesPerSecond} values a second.`,
      );
      return met;
    }),
  );
}
