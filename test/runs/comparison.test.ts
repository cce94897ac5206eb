import { operationText, useServer } from '../support/server.js';
import { append, createPlant, DAY, dispatch, fork, mutate } from './support.js';

const server = useServer({ worker: true });
const near = expect.closeTo;
let base;

const compare = async (...runs) =>
  (await server.operation('run-comparison', { runIds: runs.map((run) => run.id) })).runComparison;

beforeAll(async () => {
  await createPlant(server, 'plant');
  base = await dispatch(server, 'plant');
});

test('a wider link shows in costs, curtailment, schedules and the assets that differed', async () => {
  const scenario = await fork(server, 'plant', 'wider', {
    hvdcLinks: [{ key: 'cable', capacityMw: { constant: 18 } }],
  });
  const { comparable, flags, differences } = await compare(base, await dispatch(server, 'plant', { scenario }), base);
  expect({ comparable, flags }).toEqual({ comparable: true, flags: [] });
  const [wider, same] = differences;
  // 3 MW more is sold in every hour, and no longer curtailed at 2.
  expect(wider).toMatchObject({
    totalCost: near(-5544),
    beyondGap: true,
    costs: { cash: near(-5400), penalties: near(-144) },
    curtailment: { wind: { curtailedMwh: near(-72), rate: near(-0.15) } },
  });
  expect(wider.schedules).toContainEqual({
    asset: 'wind',
    field: 'powerMw',
    differenceMwh: near(72),
    differenceMw: Array(24).fill(near(3)),
  });
  expect(wider.inputs).toEqual({
    assets: [{ key: 'cable', change: 'CHANGED', fields: [{ field: 'capacityMw.constant', before: 15, after: 18 }] }],
    ...{ settings: [], series: [], models: [] },
  });
  expect(same).toMatchObject({ totalCost: 0, beyondGap: false, inputs: { assets: [] } });
});

test('a corrected series and other settings are named', async () => {
  await createPlant(server, 'corrected');
  const before = await dispatch(server, 'corrected');
  await append(server, 'corrected', 'demand', `${DAY}T10:00:00Z`, [11], { knownAt: '2024-06-01T00:00:00Z' });
  const after = await dispatch(server, 'corrected', { seed: 7, settings: { targetGapPercent: 0 } });
  const [{ totalCost, inputs }] = (await compare(before, after)).differences;
  expect(totalCost).toBeCloseTo(100);
  expect(inputs.series).toMatchObject([{ asset: 'town', field: 'demandMw' }]);
  expect(inputs.settings).toEqual([
    { field: 'seed', before: 1, after: 7 },
    { field: 'settings.targetGapPercent', before: null, after: 0 },
  ]);
});

test('an asset that only one run has counts as idle in the other, and a new model is named', async () => {
  await createPlant(server, 'modelled', { from: '2024-05-20', days: 16 });
  const scenario = await fork(server, 'modelled', 'more', {
    gasUnits: [{ key: 'cheap', minMw: 0, maxMw: 1, linearCost: 10 }],
    loads: [{ key: 'town', demandMw: { series: 'demand', forecast: { model: 'PERSISTENCE' } } }],
  });
  const [difference] = (
    await compare(await dispatch(server, 'modelled'), await dispatch(server, 'modelled', { scenario }))
  ).differences;
  expect(difference.schedules).toContainEqual(expect.objectContaining({ asset: 'cheap', differenceMwh: near(24) }));
  expect(difference.inputs.models).toEqual([
    { asset: 'town', field: 'demandMw', before: { model: null }, after: { model: { number: 1 } } },
  ]);
});

test('costs in different currencies are flagged and never subtracted', async () => {
  await createPlant(server, 'british', { currency: 'GBP' });
  const { comparable, flags, differences } = await compare(base, await dispatch(server, 'british'));
  expect({ comparable, flags }).toEqual({
    comparable: false,
    flags: [{ code: 'DIFFERENT_CURRENCY', message: expect.stringMatching(/GBP.*EUR/) }],
  });
  expect(differences[0]).toMatchObject({
    totalCost: null,
    costs: null,
    curtailment: { wind: { curtailedMwh: near(0) } },
  });
});

test.each([
  [{ day: '2024-06-04' }, 'DIFFERENT_HORIZON'],
  [{ stepMinutes: 30 }, 'DIFFERENT_STEP'],
])('%j is flagged as %s, and its periods are not subtracted', async (input, code) => {
  const { flags, differences } = await compare(base, await dispatch(server, 'plant', input));
  expect(flags).toMatchObject([{ code }]);
  expect(differences[0].schedules).toContainEqual({
    asset: 'wind',
    field: 'powerMw',
    differenceMwh: near(0),
    differenceMw: null,
  });
});

test('a run without a schedule is flagged, also as the baseline', async () => {
  const failed = await dispatch(server, 'plant', { asOf: '2023-01-01T00:00:00Z' });
  const { comparable, flags, differences } = await compare(failed, base);
  expect({ comparable, flags }).toMatchObject({ comparable: false, flags: [{ code: 'NO_SCHEDULE' }] });
  expect(differences[0]).toMatchObject({
    totalCost: null,
    schedules: null,
    inputs: { settings: [{ field: 'asOf' }], series: null },
  });
});

test('one run, an unknown run and a run of another portfolio are refused', async () => {
  const codeOf = async (client, runIds) =>
    (await client.request(operationText('run-comparison'), { runIds })).errors[0].extensions.code;
  expect(await codeOf(server, [base.id])).toBe('INVALID_INPUT');
  expect(await codeOf(server, [base.id, 'nothing'])).toBe('NOT_FOUND');
  const outsider = await server.withRoles([{ portfolio: 'british', role: 'ADMIN' }]);
  expect(await codeOf(outsider, [base.id, base.id])).toBe('NOT_FOUND');
});

test('the variants of a study of a day to come have one asOf', async () => {
  const parameter = { assets: ['battery'], field: 'capacityMwh', values: [1, 2, 3, 4, 5, 6] };
  await mutate(server, 'studyStart', { portfolio: 'plant', scenarios: ['base'], days: ['2999-01-01'], parameter });
  const { runs } = await server.query('{ runs(filter: { day: "2999-01-01" }) { nodes { asOf } } }');
  expect(runs.nodes).toEqual(Array(6).fill(runs.nodes[0]));
});
