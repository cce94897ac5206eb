import { useServer } from '../support/server.js';
import {
  append,
  createPlant,
  DAY,
  DAY_COST,
  dispatch,
  fork,
  mutate,
  PLANT,
  startDispatch,
  tryDispatch,
} from './support.js';

const server = useServer({ worker: true });
const sum = (values) => values.reduce((total, value) => total + value, 0);

beforeAll(() => createPlant(server, 'plant'));

describe('a dispatch of a day', () => {
  let run;
  beforeAll(async () => {
    const { id } = await dispatch(server, 'plant');
    ({ run } = await server.operation('dispatch-run', { id }));
  });

  test('costs what the plan on paper costs, with cash and penalties apart', () => {
    expect(run).toMatchObject({
      status: 'SUCCEEDED',
      error: null,
      warnings: [],
      optimal: true,
      currency: 'EUR',
      explanation: null,
    });
    expect(run.totalCost).toBeCloseTo(DAY_COST);
    expect(run.lowerBound).toBeCloseTo(DAY_COST, 0);
    expect(run.costs.cash).toBeCloseTo(-10_700);
    expect(run.costs.penalties).toBeCloseTo(240);
    expect([run.cashCost, run.penaltyCost]).toEqual([run.costs.cash, run.costs.penalties]);
    expect(sum(Object.values(run.costs.byCategory))).toBeCloseTo(DAY_COST);
    expect(run.convergence.at(-1).bestCost).toBeCloseTo(DAY_COST);
  });

  test('blames the link for the curtailment, and values one more MW of it', () => {
    const near = expect.closeTo;
    expect(run.curtailment.wind).toEqual({
      rate: near(0.25),
      curtailedMwh: near(120),
      linkFullMwh: near(120),
      noUseMwh: near(0),
    });
    expect(run.curtailment.pv.rate).toBe(0);
    expect(run.schedule.hvdcLinks[0].savingOfOneMoreMw).toBeCloseTo(12 * 52 + 12 * 102);
  });

  test('has a schedule for each asset, and periods that balance from local midnight', () => {
    const { schedule, periods } = run;
    expect(schedule.gasUnits[0].powerMw).toEqual(
      [...Array(12).fill(0), ...Array(12).fill(5)].map((mw) => expect.closeTo(mw)),
    );
    expect(schedule.windFarms[0].availableMw).toEqual(Array(24).fill(expect.closeTo(20)));
    expect(schedule.storageUnits[0].soc[11]).toBeCloseTo(1);
    expect(periods[0].start).toBe('2024-06-02T22:00:00.000Z');
    expect([periods[0].marginalPrice, periods[23].marginalPrice]).toEqual([expect.closeTo(50), expect.closeTo(100)]);
    for (const p of periods) {
      const supplyMw = p.gasMw + p.windMw + p.pvMw - p.linkLossMw + p.gridMw + p.dischargeMw - p.chargeMw;
      expect(supplyMw).toBeCloseTo(p.demandMw - p.interruptedMw, 6);
    }
  });

  test('says who started it and where each number came from', async () => {
    const origin = (await server.operation('run-provenance', { id: run.id })).run;
    expect(origin).toMatchObject({
      asOf: '2024-06-02T22:00:00.000Z',
      seed: 1,
      method: 'EXACT',
      version: { number: 1 },
    });
    expect(origin.createdBy).toEqual((await server.query('{ viewer { name } }')).viewer);
    expect(origin.inputs.map(({ asset, field, series }) => `${asset}.${field} ${series.key}`).sort()).toEqual([
      'grid.buyPrice price',
      'grid.sellPrice price',
      'town.demandMw demand',
      'wind.availableMw wind',
    ]);
    expect(new Set(origin.inputs.map((input) => input.valuesHash)).size).toBe(3);
  });
});

test.each([
  ['2024-03-31', 23, DAY_COST + 240],
  ['2024-10-27', 25, DAY_COST - 240],
])('%s has %i hours, one cheap hour less or more', async (day, hours, cost) => {
  await createPlant(server, day, { from: day, days: 1 });
  const run = await dispatch(server, day, { day }, 'periodCount totalCost');
  expect(run).toMatchObject({ periodCount: hours, totalCost: expect.closeTo(cost) });
  const { userErrors } = await tryDispatch(server, day, { day, stepMinutes: 120 });
  expect(userErrors).toMatchObject([{ field: 'stepMinutes', message: expect.stringContaining(`${hours} hours`) }]);
});

test('a finer step and a horizon of its own read the same hourly series', async () => {
  expect(await dispatch(server, 'plant', { stepMinutes: 15 }, 'periodCount totalCost')).toMatchObject({
    periodCount: 96,
    totalCost: expect.closeTo(DAY_COST),
  });
  // Two cheap hours: 5 MW sold at 50, and 5 MW curtailed at 2.
  const night = await dispatch(server, 'plant', { start: '2024-06-02T23:00:00Z', periods: 2 }, 'day end totalCost');
  expect(night).toMatchObject({ day: DAY, end: '2024-06-03T01:00:00.000Z', totalCost: expect.closeTo(-480) });
});

test('PBIL is the default, and the same request gives the same schedule', async () => {
  const input = { method: undefined, settings: { evaluations: 600 } };
  const [first, second] = [
    await dispatch(server, 'plant', input, 'method resultFile'),
    await dispatch(server, 'plant', input, 'method resultFile'),
  ];
  expect(first.method).toBe('PBIL');
  expect(first.resultFile.evaluations).toBeLessThanOrEqual(600);
  expect(second.resultFile.schedule).toEqual(first.resultFile.schedule);
});

test('an earlier version can be planned after the scenario has moved on', async () => {
  const scenario = await fork(server, 'plant', 'larger', { storageUnits: [{ key: 'battery', capacityMwh: 20 }] });
  expect((await dispatch(server, 'plant', { scenario })).totalCost).toBeCloseTo(DAY_COST - 500);
  expect((await dispatch(server, 'plant', { scenario, version: 1 })).totalCost).toBeCloseTo(DAY_COST);
});

test('an infeasible case fails as such, and keeps its case, result and explanation', async () => {
  const assets = { loads: [{ key: 'town', demandMw: { constant: 12 } }], gasUnits: PLANT.gasUnits };
  await mutate(server, 'portfolioCreate', { key: 'island', timeZone: 'UTC', currency: 'EUR', assets });
  const fields =
    'totalCost schedule { grid { powerMw } } caseFile resultFile explanation { proven shortfalls { kind amountMw start } }';
  const run = await dispatch(server, 'island', {}, fields);
  expect(run).toMatchObject({ status: 'FAILED', error: { code: 'INFEASIBLE' }, totalCost: null, schedule: null });
  expect(run.caseFile.loads).toEqual([{ key: 'town', demandMw: 12 }]);
  expect(run.resultFile.status).toBe('INFEASIBLE');
  expect(run.explanation.proven).toBe(true);
  expect(run.explanation.shortfalls[0]).toEqual({
    kind: 'SUPPLY',
    amountMw: expect.closeTo(7),
    start: `${DAY}T00:00:00.000Z`,
  });
});

test('a case that the method declines fails with the reason, and keeps the case', async () => {
  const scenario = await fork(server, 'plant', 'valves', {
    gasUnits: [{ key: 'gas', valvePoint: { amplitude: 10, frequency: 1 } }],
  });
  const run = await dispatch(server, 'plant', { scenario }, 'caseFile resultFile');
  expect(run).toMatchObject({ error: { code: 'UNSUPPORTED' }, caseFile: { periods: 24 }, resultFile: null });
});

describe('what a run sees', () => {
  const NOON = `${DAY}T10:00:00Z`;
  const demandAtNoon = (run) => run.caseFile.loads[0].demandMw[12];

  test('is what was known at its start, unless a later asOf is given, which draws a warning', async () => {
    await createPlant(server, 'revised');
    await append(server, 'revised', 'demand', NOON, [11], { knownAt: `${DAY}T11:00:00Z` });
    expect(demandAtNoon(await dispatch(server, 'revised', {}, 'caseFile'))).toBe(10);
    const later = await dispatch(server, 'revised', { asOf: '2024-06-04T00:00:00Z' }, 'caseFile');
    expect(demandAtNoon(later)).toBe(11);
    expect(later.warnings).toEqual([expect.stringContaining("after the plan's start")]);
  });

  test('is nothing recorded after it was accepted, even if that is backdated', async () => {
    await createPlant(server, 'backdated');
    await server.stopWorker();
    const id = await startDispatch(server, 'backdated');
    await append(server, 'backdated', 'demand', NOON, [11], { knownAt: '2024-06-01T00:00:00Z' });
    await server.startWorker();
    expect(demandAtNoon(await dispatch(server, 'backdated', {}, 'caseFile'))).toBe(11);
    expect((await server.operation('dispatch-run', { id })).run.totalCost).toBeCloseTo(DAY_COST);
  });

  test('for tomorrow is what is known now', async () => {
    await server.setTime('2024-06-02T10:00:00Z');
    const run = await dispatch(server, 'plant', {}, 'asOf').finally(() => server.setTime(null));
    expect(run).toMatchObject({ status: 'SUCCEEDED', asOf: '2024-06-02T10:00:00.000Z' });
  });
});
