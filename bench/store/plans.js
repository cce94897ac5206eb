import { median } from 'simple-statistics';
import { eventually } from '../../test/support/eventually.js';
import { mutate } from '../../test/support/mutate.js';
import { withStore } from './support.js';

const METERS = 600;
const QUARTER_MS = 900_000;
const DAY = '2025-06-01';
const DAY_START_MS = Date.parse(DAY);
const START_TARGET_MS = 1000;
const REUSE_TARGET_RATIO = 1.5;

const QUARTERS = { unit: 'MW', stepMinutes: 15 };
const GRID = {
  ...{ importLimitMw: { constant: 10_000 }, exportLimitMw: { constant: 0 } },
  ...{ buyPrice: { constant: 50 }, sellPrice: { constant: 0 } },
};

function createPlant(client, key, loads) {
  return mutate(client, 'portfolioCreate', { key, timeZone: 'UTC', currency: 'EUR', assets: { grid: GRID, loads } });
}

/** By the server's own times. */
async function plan(client, portfolio, input) {
  const usual = { portfolio, scenario: 'base', day: DAY, method: 'EXACT' };
  const { id } = (await mutate(client, 'dispatchStart', { ...usual, ...input }, 'run { id }')).run;
  const { createdAt, startedAt, finishedAt, error } = await eventually(async () => {
    const { run } = await client.query(`{ run(id: "${id}") { createdAt startedAt finishedAt error { message } } }`);
    return run.finishedAt && run;
  });
  if (error) throw new Error(error.message);
  const msBetween = (from, to) => Date.parse(to) - Date.parse(from);
  return { id, waitMs: msBetween(createdAt, startedAt), workMs: msBetween(startedAt, finishedAt) };
}

/** The longest wait of the plans that another portfolio makes, one after another, until `work` ends. */
async function longestWaitDuring(client, work) {
  let isOver = false;
  const working = work().finally(() => (isOver = true));
  const waits = [];
  while (!isOver) waits.push((await plan(client, 'other')).waitMs);
  await working;
  return Math.max(...waits);
}

/** The last rows of a planned day, first in batches and then meter by meter, and the settlement that they complete. */
async function whileMetersReport(client) {
  const meters = Array.from({ length: METERS }, (_, meter) => `meter-${meter}`);
  const portfolio = 'metered';
  await createPlant(
    client,
    portfolio,
    meters.map((key) => ({ key, demandMw: { series: 'expected', actualSeries: key } })),
  );
  const write = (series, row, count) => ({
    ...{ series, ...QUARTERS, start: new Date(DAY_START_MS + row * QUARTER_MS) },
    values: Array.from({ length: count }, (_, index) => 1 + ((row + index) % 4)),
  });
  const report = (row, count) =>
    mutate(client, 'seriesAppendMany', { portfolio, writes: meters.map((key) => write(key, row, count)) });
  await mutate(client, 'seriesAppend', { portfolio, ...write('expected', 0, 96), knownAt: new Date(DAY_START_MS) });
  await report(0, 90);
  const { id } = await plan(client, portfolio);
  return longestWaitDuring(client, async () => {
    for (let row = 90; row < 95; row++) await report(row, 1);
    for (const key of meters) await mutate(client, 'seriesAppend', { portfolio, ...write(key, 95, 1) });
    const text = `{ run(id: "${id}") { ... on DispatchRun { settlement { id } } } }`;
    await eventually(async () => (await client.query(text)).run.settlement);
  });
}

async function withHistory(client, portfolio, days) {
  await createPlant(client, portfolio, [
    { key: 'town', demandMw: { series: 'load', forecast: { model: 'PERSISTENCE' } } },
  ]);
  const values = Array.from({ length: days * 96 }, (_, row) => 5 + Math.sin(row / 15.3) + Math.sin(row * 0.37));
  const start = new Date(DAY_START_MS - values.length * QUARTER_MS);
  await mutate(client, 'seriesAppend', { portfolio, series: 'load', ...QUARTERS, start, values, knownAfterMinutes: 0 });
  await plan(client, portfolio);
}

async function reuseRatio(client) {
  await withHistory(client, 'young', 60);
  await withHistory(client, 'old', 1800);
  const times = { young: [], old: [] };
  for (let round = 0; round < 9; round++) {
    for (const portfolio of ['young', 'old']) times[portfolio].push((await plan(client, portfolio)).workMs);
  }
  return median(times.old) / median(times.young);
}

async function whileTraining(client) {
  const input = { portfolio: 'old', targets: [{ series: 'load', kind: 'LOAD' }] };
  const runId = (await mutate(client, 'trainingStart', input, 'run { id }')).run.id;
  const stage = async () => (await client.query(`{ run(id: "${runId}") { stage } }`)).run.stage ?? '';
  const waitMs = await longestWaitDuring(client, () => eventually(async () => (await stage()).startsWith('Training')));
  const laterMs = (await plan(client, 'other')).waitMs;
  await mutate(client, 'runCancel', { runId });
  return Math.max(waitMs, laterMs);
}

/** One worker at its default concurrency. All data is synthetic. */
function withWorker(work) {
  return withStore(async ({ client, startWorker }) => {
    await startWorker();
    await createPlant(client, 'other', [{ key: 'town', demandMw: { constant: 1 } }]);
    await plan(client, 'other');
    return work(client);
  });
}

/** A figure for the section `live`. */
export async function planBesideMeters() {
  const waitMs = await withWorker(whileMetersReport);
  return [`while ${METERS} meters report, the longest wait of another portfolio's plan, ms`, waitMs, START_TARGET_MS];
}

export function plans() {
  return withWorker(async (client) => {
    const figures = [
      [
        'a plan that reuses a model: time with 1800 days of history over that with 60',
        await reuseRatio(client),
        REUSE_TARGET_RATIO,
      ],
      [
        "during a training, the longest wait of another portfolio's plan, ms",
        await whileTraining(client),
        START_TARGET_MS,
      ],
    ];
    console.table(
      Object.fromEntries(
        figures.map(([name, value, target]) => [name, { measured: Number(value.toFixed(2)), target }]),
      ),
    );
    return figures.every(([, value, target]) => value <= target);
  });
}
