import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { mean } from 'simple-statistics';
import { mutate } from '../../test/support/mutate.js';
import { cpuMsOf, withCluster } from '../support/cluster.js';
import { load, temperatures } from './synthetic-loads.js';

const TARGETS = { firstSeconds: 300, nextSeconds: 10, lossRatio: 1.02 };
const START_MS = Date.UTC(2023, 0, 2);
const HISTORY_DAYS = 366;
const SCORED_DAYS = 28;
/** Of each of the two fleets. */
const SAMPLE = 4;
const WRITES_A_REQUEST = 25;
const portfolio = 'fleet';

const dayOf = (number) => new Date(START_MS + number * 86_400_000).toISOString().slice(0, 10);
/** Every third load reads a temperature forecast, so there are two fleets. */
const inputsOf = (number) => (number % 3 === 0 ? ['temperature'] : []);
const assetOf = (number, forecast) => ({
  key: `load-${number}`,
  demandMw: { series: `load-${number}`, forecast: { knownAheadSeries: inputsOf(number), ...forecast } },
});

async function createFleet(client, numbers, seed) {
  const limit = { constant: 1e6 };
  const grid = { importLimitMw: limit, exportLimitMw: limit, buyPrice: { constant: 50 }, sellPrice: { constant: 0 } };
  const assets = { grid, loads: numbers.map((number) => assetOf(number)) };
  await mutate(client, 'portfolioCreate', { key: portfolio, timeZone: 'UTC', currency: 'EUR', assets });
  const degrees = temperatures(24 * (HISTORY_DAYS + SCORED_DAYS), seed);
  const hourly = { start: new Date(START_MS), stepMinutes: 60 };
  const weather = { series: 'temperature', unit: '°C', values: degrees, knownAfterMinutes: -48 * 60 };
  await mutate(client, 'seriesAppend', { portfolio, ...hourly, ...weather });
  for (let first = 0; first < numbers.length; first += WRITES_A_REQUEST) {
    const writes = numbers.slice(first, first + WRITES_A_REQUEST).map((number) => ({
      ...{ series: `load-${number}`, unit: 'MW', ...hourly },
      values: load(number, degrees, seed),
    }));
    await mutate(client, 'seriesAppendMany', { portfolio, writes, knownAfterMinutes: 0 });
  }
}

/** Of a worker and its engines; NaN where there is no /proc. */
function cpuSecondsOf(pid) {
  if (process.platform !== 'linux') return NaN;
  const engines = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return [pid, ...engines].reduce((sum, id) => sum + cpuMsOf(id), 0) / 1000;
}

async function carryOut({ client, pid }, mutation, input, fields) {
  const before = cpuSecondsOf(pid);
  const { id } = (await mutate(client, mutation, { portfolio, ...input }, 'run { id }')).run;
  while (!(await client.query(`{ run(id: "${id}") { finishedAt } }`)).run.finishedAt) await sleep(500);
  const cpuSeconds = cpuSecondsOf(pid) - before;
  const { run } = await client.query(`{ run(id: "${id}") { createdAt finishedAt error { message } ${fields} } }`);
  if (run.error) throw new Error(run.error.message);
  return { ...run, cpuSeconds, seconds: (Date.parse(run.finishedAt) - Date.parse(run.createdAt)) / 1000 };
}

async function plan(service, number) {
  const input = { scenario: 'base', day: dayOf(number), asOf: `${dayOf(number - 1)}T12:00:00Z`, method: 'EXACT' };
  const run = await carryOut(service, 'dispatchStart', input, '... on DispatchRun { inputs { model { id } } }');
  return { ...run, modelIds: new Set(run.inputs.map(({ model }) => model.id)) };
}

async function backtest(service, scenario, sample) {
  const days = { fromDay: dayOf(HISTORY_DAYS), toDay: dayOf(HISTORY_DAYS + SCORED_DAYS - 1) };
  const input = { scenario, assets: sample.map((number) => `load-${number}`), ...days };
  const fields = '... on BacktestRun { results { series { key } models { id } scores { model { pinballLoss mae } } } }';
  const { results } = await carryOut(service, 'backtestStart', input, fields);
  return sample.map((number) => results.find(({ series }) => series.key === `load-${number}`));
}

/** The shared models' errors over those of a model for each load, on days that none of them has learned. */
async function compare(service, numbers, modelIds) {
  const sample = [0, 1].flatMap((count) =>
    numbers.filter((number) => inputsOf(number).length === count).slice(-SAMPLE),
  );
  const assets = { loads: sample.map((number) => assetOf(number, { ownModel: true })) };
  await mutate(service.client, 'scenarioFork', { portfolio, scenario: 'base', key: 'own', assets });
  const [shared, own] = [await backtest(service, 'base', sample), await backtest(service, 'own', sample)];
  if (shared.some(({ models }) => models.some(({ id }) => !modelIds.has(id))))
    throw new Error('The backtest did not use the models of the plans.');
  const ratio = (at, score) => shared[at].scores.model[score] / own[at].scores.model[score];
  return sample.map((number, at) => ({
    ...{ load: number, temperature: inputsOf(number).length > 0 },
    ...{ pinballRatio: ratio(at, 'pinballLoss'), maeRatio: ratio(at, 'mae') },
  }));
}

/** Synthetic loads with a year of hours each, through the API, with one worker at its default concurrency. */
export function fleet({ quick, seed, size = quick ? 12 : 300 }) {
  if (!(Number(size) >= 3 * SAMPLE)) throw new Error(`--size must be at least ${3 * SAMPLE}.`);
  const numbers = Array.from({ length: Number(size) }, (_, number) => number);
  return withCluster({}, async ({ client, startWorker }) => {
    await createFleet(client, numbers, seed);
    const service = { client, pid: (await startWorker()).pid };
    const [first, next] = [await plan(service, HISTORY_DAYS), await plan(service, HISTORY_DAYS + 1)];
    const row = ({ seconds, cpuSeconds, modelIds }, targetSeconds) => ({
      ...{ seconds, targetSeconds, workerCpuSeconds: Number(cpuSeconds.toFixed(1)), models: modelIds.size },
    });
    console.log(`${size} synthetic loads`);
    console.table({ 'first plan': row(first, TARGETS.firstSeconds), 'next day': row(next, TARGETS.nextSeconds) });
    const ratios = await compare(service, numbers, first.modelIds);
    console.table(ratios);
    const lossRatio = mean(ratios.map(({ pinballRatio }) => pinballRatio));
    console.log(`Pinball loss, shared over own: ${lossRatio.toFixed(3)}; the target is ${TARGETS.lossRatio}.`);
    return (
      first.seconds <= TARGETS.firstSeconds && next.seconds <= TARGETS.nextSeconds && lossRatio <= TARGETS.lossRatio
    );
  });
}
