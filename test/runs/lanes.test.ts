import { stopEngines } from '../../src/platform/engines/pool.js';
import { readPlan } from '../../src/runs/dispatch/parent.js';
import { withTrainingLock } from '../../src/runs/forecasts/training-lock.js';
import { storeSettlement } from '../../src/runs/settlement/record.js';
import { computeSettlement } from '../../src/runs/settlement/settle.js';
import { demandAt, hours } from '../forecast-runs/support.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';
import { append, createPlant, DAY, dispatch, ENDLESS, fork, mutate, PLANT, readRun, startDispatch } from './support.js';

const server = useServer({ worker: true });

const forecastBy = (model) => ({ loads: [{ key: 'town', demandMw: { series: 'load', forecast: { model } } }] });
const stageOf = async (id) => (await server.query(`{ run(id: "${id}") { stage } }`)).run.stage ?? '';
const trains = (id) => eventually(async () => (await stageOf(id)).startsWith('Training'));

beforeAll(async () => {
  for (const key of ['busy', 'other']) {
    await createPlant(server, key);
    const history = { ...hours(0, 160 * 24, demandAt), unit: 'MW', stepMinutes: 60, knownAfterMinutes: 0 };
    await mutate(server, 'seriesAppend', { portfolio: key, series: 'load', ...history });
  }
});

test("neither a training nor a plan that trains makes another portfolio's plan wait", async () => {
  const settings = { units: 256, epochs: 100 };
  const input = { portfolio: 'busy', targets: [{ series: 'load', kind: 'LOAD' }], settings };
  const training = (await mutate(server, 'trainingStart', input, 'run { id }')).run.id;
  const scenario = await fork(server, 'busy', 'network', forecastBy('IMPROVED_LSTM'));
  const slowPlan = await startDispatch(server, 'busy', { scenario, ...ENDLESS });
  await trains(training);
  const plan = await dispatch(server, 'other', {
    scenario: await fork(server, 'other', 'quick', forecastBy('PERSISTENCE')),
  });
  expect(plan.status).toBe('SUCCEEDED');
  for (const runId of [training, slowPlan]) {
    expect((await readRun(server, runId)).status).toBe('RUNNING');
    await mutate(server, 'runCancel', { runId });
  }
});

test("plans that train hold up neither another portfolio's plan that must train nor its settlement", async () => {
  const scenario = await fork(server, 'busy', 'endless', forecastBy('LSTM'));
  const slowPlans = [];
  // More than the lane has places.
  for (let count = 0; count < 5; count++) slowPlans.push(await startDispatch(server, 'busy', { scenario, ...ENDLESS }));
  await trains(slowPlans[0]);
  const id = await startDispatch(server, 'other', { scenario: await fork(server, 'other', 'rnn', forecastBy('RNN')) });
  await trains(id);
  await mutate(server, 'runCancel', { runId: id });
  const loads = [{ key: 'town', demandMw: { series: 'demand', actualSeries: 'meter' } }];
  const plan = await dispatch(server, await createPlant(server, 'settled', { assets: { grid: PLANT.grid, loads } }));
  await append(server, 'settled', 'meter', '2024-06-02T22:00:00Z', Array(24).fill(9), { unit: 'MW', stepMinutes: 60 });
  await eventually(async () => (await readRun(server, plan.id, 'settlement { id }')).settlement);
  for (const runId of slowPlans.toReversed()) {
    expect((await readRun(server, runId)).status).toBe('RUNNING');
    await mutate(server, 'runCancel', { runId });
  }
});

test('a plan does not wait for a study that was there first', async () => {
  const input = { portfolio: 'other', scenarios: ['base'], days: [DAY], ...ENDLESS };
  const { study } = await mutate(server, 'studyStart', input, 'study { id }');
  expect((await dispatch(server, 'other')).status).toBe('SUCCEEDED');
  await mutate(server, 'studyCancel', { studyId: study.id });
});

test('the reports of many meters make one job, which ranks below plans and settles their plan once', async () => {
  const meters = Array.from({ length: 20 }, (_, index) => `meter-${index}`);
  const loads = meters.map((key) => ({ key, demandMw: { series: 'demand', actualSeries: key } }));
  await createPlant(server, 'metered', {
    assets: { grid: { ...PLANT.grid, importLimitMw: { constant: 500 } }, loads },
  });
  const { id } = await dispatch(server, 'metered');
  await server.jobsDone();
  await server.stopWorker();
  const startedAtMs = Date.now();
  for (const key of meters) {
    await append(server, 'metered', key, '2024-06-02T22:00:00Z', Array(24).fill(9), { unit: 'MW', stepMinutes: 60 });
  }
  const windows = Math.ceil((Date.now() - startedAtMs) / 2000) + 1;
  const jobs = await server.sql(
    'SELECT priority, json_array_length(payload) AS writes FROM graphile_worker._private_jobs',
  );
  expect(jobs.length).toBeLessThanOrEqual(windows);
  expect(jobs.reduce((sum, { writes }) => sum + writes, 0)).toBe(meters.length);
  expect(jobs.every(({ priority }) => priority > 0)).toBe(true);
  await server.startWorker();
  await server.jobsDone();
  const { settlements } = await readRun(server, id, 'settlements { imbalanceMwh }');
  expect(settlements).toEqual([{ imbalanceMwh: expect.closeTo(20 * 24) }]);
});

test('trainings that fill their places leave some to a plan that needs a network', async () => {
  const execution = { context: await server.context(), signal: new AbortController().signal, progress() {} };
  const train = (kind, name, work) =>
    withTrainingLock({ ...execution, run: { id: name, kind, studyId: null, replayOfId: null } }, name, work);
  const held = [];
  const trainings = [...'abcd'].map((name) => train('TRAINING', name, () => new Promise((end) => held.push(end))));
  await eventually(() => held.length === 4);
  expect(await train('DISPATCH', 'e', async () => 'trained')).toBe('trained');
  held.forEach((end) => end());
  await Promise.all(trainings);
});

test('a slow settlement of a reading that has since been put right does not stay the current one', async () => {
  const loads = [{ key: 'town', demandMw: { series: 'demand', actualSeries: 'meter' } }];
  const { id } = await dispatch(server, await createPlant(server, 'racing', { assets: { grid: PLANT.grid, loads } }));
  const report = (value) =>
    append(server, 'racing', 'meter', '2024-06-02T22:00:00Z', Array(24).fill(value), { unit: 'MW', stepMinutes: 60 });
  await report(9);
  await server.jobsDone();
  await server.stopWorker();
  await report(90);
  const context = await server.context();
  const run = await context.db.run.findUniqueOrThrow({ where: { id } });
  const settling = { context, run, signal: new AbortController().signal };
  const slow = await computeSettlement(settling, () => readPlan(context.db, run, 'runId')).finally(stopEngines);
  await report(9);
  await server.startWorker();
  await server.jobsDone();
  await storeSettlement(context, run, slow);
  await server.jobsDone();
  expect((await readRun(server, id, 'settlement { imbalanceMwh }')).settlement.imbalanceMwh).toBeCloseTo(24);
});
