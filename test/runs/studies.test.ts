import { operationText, useServer } from '../support/server.js';
import { append, createPlant, DAY, DAY_COST, ENDLESS, fork, reaches } from './support.js';

const server = useServer({ worker: true });
const near = expect.closeTo;
const DAYS = [DAY, '2024-06-04'];

async function tryStudy(input) {
  const usual = { portfolio: 'plant', scenarios: ['base'], days: DAYS, method: 'EXACT' };
  return (await server.operation('study-start', { input: { ...usual, ...input } })).studyStart;
}

const readStudy = async (id) => (await server.operation('study', { id })).study;

async function runStudy(input) {
  const { study, userErrors } = await tryStudy(input);
  expect(userErrors).toEqual([]);
  const events = [];
  for await (const event of server.subscribe(operationText('study-progress'), { studyId: study.id }))
    events.push(event.studyProgress);
  return { id: study.id, events, ...(await readStudy(study.id)) };
}

beforeAll(async () => {
  await createPlant(server, 'plant', { from: '2024-05-20', days: 17 });
  await fork(server, 'plant', 'dear-gas', { gasUnits: [{ key: 'gas', linearCost: 200 }] });
});

test('scenarios × values × days give the totals on paper, and the value shows on each run', async () => {
  const parameter = { assets: ['battery'], field: 'capacityMwh', values: [10, 30] };
  const study = await runStudy({
    scenarios: ['base', 'dear-gas'],
    parameter,
    days: null,
    fromDay: DAYS[0],
    toDay: DAYS[1],
  });
  expect(study).toMatchObject({ status: 'SUCCEEDED', days: DAYS, commonDays: DAYS });
  expect(study.events.at(-1)).toEqual({
    status: 'SUCCEEDED',
    progress: 1,
    runCounts: { total: 8, succeeded: 8, failed: 0, cancelled: 0 },
  });
  // 20 MWh more earn 50 each; dear gas forgoes its 1200.
  expect(study.variants.map((variant) => variant.totals.totalCost)).toEqual(
    [0, -1000, 1200, 200].map((more) => near(2 * (DAY_COST + more))),
  );
  expect(study.variants[3]).toMatchObject({
    label: 'dear-gas (battery: capacityMwh = 30)',
    totals: { windCurtailmentRate: near(0.25) },
  });

  const runIds = study.variants.slice(0, 2).map((variant) => variant.runs[0].id);
  const { run } = await server.operation('run-provenance', { id: runIds[1] });
  expect(run.parameter).toEqual({ assets: ['battery'], field: 'capacityMwh', value: 30 });
  const [{ inputs }] = (await server.operation('run-comparison', { runIds })).runComparison.differences;
  expect(inputs.assets).toMatchObject([{ key: 'battery', fields: [{ field: 'capacityMwh', before: 10, after: 30 }] }]);
  const { runPublish } = await server.operation('run-publish', { runId: runIds[1], reason: 'Cheapest' });
  expect(runPublish.userErrors).toMatchObject([{ code: 'INVALID_STATE' }]);
});

test.each([
  ['cable', 'capacityMw', 16, -1848],
  ['cable', 'capacityMw.constant', 16, -1848],
  ['wind', 'curtailmentPenalty', 3, 120],
  ['town', 'demandMw.scale', 1.1, 1800],
  ['town', 'demandMw.offset', -1, -1800],
  ['grid', 'exportLimitMw', 10, 200],
])('%s.%s = %d changes the cost of a day by %d', async (asset, field, value, change) => {
  const { variants } = await runStudy({ days: [DAY], parameter: { assets: [asset], field, values: [value] } });
  expect(variants[0].totals.totalCost).toBeCloseTo(DAY_COST + change);
});

test('a point of a cost curve can be swept', async () => {
  await fork(server, 'plant', 'curved', {
    gasUnits: [{ key: 'gas', minMw: 5, costCurve: [{ mw: 5, costPerHour: 0 }] }],
  });
  const parameter = { assets: ['gas'], field: 'costCurve[0].costPerHour', values: [10, 30] };
  const { variants } = await runStudy({ scenarios: ['curved'], days: [DAY], parameter });
  expect(variants[1].totals.totalCost - variants[0].totals.totalCost).toBeCloseTo(24 * 20);
});

test('a variant that lacks a day has no total, and all are summed over the days they share', async () => {
  await append(server, 'plant', 'short', '2024-06-02T22:00:00Z', Array(24).fill(9), { unit: 'MW', stepMinutes: 60 });
  await fork(server, 'plant', 'short', { loads: [{ key: 'town', demandMw: { series: 'short' } }] });
  const { status, commonDays, variants } = await runStudy({ scenarios: ['base', 'short'] });
  expect({ status, commonDays }).toEqual({ status: 'FAILED', commonDays: [DAY] });
  expect(variants).toMatchObject([
    { totals: { totalCost: near(2 * DAY_COST) }, commonDayTotals: { totalCost: near(DAY_COST) } },
    { totals: null, commonDayTotals: { totalCost: near(DAY_COST - 1800) }, runCounts: { total: 2, succeeded: 1 } },
  ]);
});

test('variants share one forecast a day', async () => {
  const availableMw = { series: 'wind', forecast: { model: 'PERSISTENCE' } };
  await fork(server, 'plant', 'forecast', { windFarms: [{ key: 'wind', availableMw }] });
  const parameter = { assets: ['wind'], field: 'availableMw.scale', values: [0.5, 1, 1.2] };
  const { id, status } = await runStudy({ scenarios: ['forecast'], parameter });
  const { runs } = await server.query(
    'query ($id: ID) { runs(filter: { studyId: $id }) { nodes { ... on DispatchRun { inputs { forecast { id } } } } } }',
    { id },
  );
  const used = runs.nodes.flatMap((run) => run.inputs.flatMap((input) => input.forecast?.id ?? []));
  expect([status, used.length, new Set(used).size]).toEqual(['SUCCEEDED', 6, 2]);
});

test('cancelling ends the running and the queued runs, and the subscription', async () => {
  const studyId = (await tryStudy(ENDLESS)).study.id;
  const stream = server.subscribe(operationText('study-progress'), { studyId });
  await reaches(server, (await readStudy(studyId)).variants[0].runs[0].id, 'RUNNING');
  expect((await server.operation('study-cancel', { studyId })).studyCancel).toEqual({
    study: { status: 'CANCELLED' },
    userErrors: [],
  });
  let last;
  for await (const event of stream) last = event.studyProgress;
  expect(last).toMatchObject({ status: 'CANCELLED', runCounts: { cancelled: 2 } });
  expect((await readStudy(studyId)).variants).toMatchObject([{ totals: null, commonDayTotals: null }]);
  await server.jobsDone();
});

test('a repeated idempotencyKey returns the first study', async () => {
  const { study } = await tryStudy({ idempotencyKey: 'once' });
  expect((await tryStudy({ idempotencyKey: 'once' })).study.id).toBe(study.id);
  expect((await tryStudy({ idempotencyKey: 'once', days: [DAY] })).userErrors).toMatchObject([
    { code: 'ALREADY_EXISTS' },
  ]);
  expect((await server.query('{ studies(portfolio: "plant", first: 1) { nodes { id } } }')).studies.nodes).toEqual([
    { id: study.id },
  ]);
});

const sweep = (asset, field, ...values) => ({ parameter: { assets: [asset], field, values } });

test.each([
  [sweep('batery', 'capacityMwh', 1), /no asset "batery"; did you mean "battery"/],
  [sweep('battery', 'capacityMw', 1), /did you mean "capacityMwh"/],
  [sweep('battery', 'capacityMwh', 5, -5), /"base" with capacityMwh = -5.*"battery"/],
  [sweep('battery', 'capacityMwh', 5, 5), /twice/],
  [sweep('battery', 'key', 5), /key/],
  [sweep('gas', 'costCurve[1].mw', 5), /"gas" has 0 items in that list/],
  [sweep('town', 'demandMw', 5), /vary demandMw.scale/],
  [sweep('cable', 'capacityMw.scale', 2), /constant/],
  [{ days: [] }, /must not be empty/],
  [{ days: [DAY, DAY] }, /twice/],
  [{ fromDay: DAY }, /either days/],
  [{ days: null, fromDay: '1990-01-01', toDay: DAY }, /runs in one study/],
  [{ scenarios: ['base', 'missing'] }, /no scenario "missing"/],
])('%j is refused, and nothing is stored', async (input, message) => {
  const countStudies = () => server.sql('SELECT count(*) FROM "Study"');
  const before = await countStudies();
  expect((await tryStudy(input)).userErrors[0].message).toMatch(message);
  expect(await countStudies()).toEqual(before);
});
