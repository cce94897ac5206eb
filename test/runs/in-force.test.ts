import { demandAt, hours } from '../forecast-runs/support.js';
import { useServer } from '../support/server.js';
import { append, createPlant, DAY, DAY_COST, dispatch, finished, fork, mutate, PLANT, readRun } from './support.js';

const server = useServer({ worker: true });
const near = expect.closeTo;

/** Local time on DAY. */
const at = (hour) => new Date(Date.parse(`${DAY}T00:00:00+02:00`) + hour * 3_600_000).toISOString();
const publish = (run) => mutate(server, 'runPublish', { runId: run.id, reason: 'Agreed' });
const correct = (portfolio, series, hour, values) =>
  append(server, portfolio, series, at(hour), values, { knownAt: undefined });

async function redispatch(parent, period, input) {
  const { run } = await mutate(server, 'redispatchStart', { parentRunId: parent.id, period, ...input }, 'run { id }');
  return finished(server, run.id);
}

async function eventsOf(run) {
  await server.jobsDone();
  const rows = await server.sql(
    `SELECT type, data::json FROM "Event" WHERE data::json->>'runId' = $1 ORDER BY number`,
    [run.id],
  );
  return rows.map(({ type, data }) => ({ type, ...data }));
}

describe('a re-dispatch that is put in force', () => {
  const setpoints = async (from, to, assets) =>
    (await server.operation('setpoints', { portfolio: 'desk', from: at(from), to: at(to), assets })).portfolio
      .setpoints;
  const runsInForce = async () => (await setpoints(0, 24)).map(({ run, start }) => [run.id, start]);
  let day, noon;

  beforeAll(async () => {
    day = await dispatch(server, await createPlant(server, 'desk'));
    await publish(day);
    noon = await redispatch(day, 12, { state: [{ key: 'battery', soc: 0 }] });
    await publish(noon);
  });

  test('gives the setpoints from its start on, each with its run', async () => {
    const gas = (run, from, to, mw) => ({
      ...{ run: { id: run.id }, start: at(from), end: at(to), stepMinutes: 60 },
      setpoints: [{ asset: 'gas', quantity: 'powerMw', values: Array(to - from).fill(near(mw)) }, { quantity: 'on' }],
    });
    const [morning, afternoon, ...others] = await setpoints(10.5, 30, ['gas']);
    expect([morning, others]).toMatchObject([gas(day, 10, 12, 0), []]);
    const { schedule } = await readRun(server, noon.id, 'schedule { gasUnits { powerMw } }');
    expect(afternoon).toMatchObject(gas(noon, 12, 24, 5));
    expect(afternoon.setpoints[0].values).toEqual(schedule.gasUnits[0].powerMw);
    expect(await setpoints(24, 48)).toEqual([]);
    await expect(setpoints(0, 24, ['gass'])).rejects.toThrow('NOT_FOUND');
    await expect(setpoints(0, 24 * 33)).rejects.toThrow('LIMIT_EXCEEDED');
  });

  test('leaves the plan of record, its history and the totals to whole days', async () => {
    const { portfolio, publications } = await server.operation('plan-of-record', { portfolio: 'desk', day: DAY });
    expect([portfolio.planOfRecord.run.id, publications.nodes.length]).toEqual([day.id, 1]);
    const { planTotals } = await server.operation('plan-totals', { fromDay: DAY, toDay: DAY, per: 'DAY' });
    expect(planTotals).toMatchObject([{ planCount: 1, totals: { totalCost: near(DAY_COST) } }]);
    const { runs } = await server.operation('runs', { filter: { portfolio: 'desk', isPlanOfRecord: true } });
    expect(runs.nodes).toMatchObject([{ id: day.id }]);
    expect(await eventsOf(noon)).toMatchObject([
      { type: 'run.succeeded', scenario: 'base', day: DAY },
      { type: 'plan.published', start: at(12), end: at(24), replacesRunId: day.id },
    ]);
  });

  test('gives way to a later choice from its start, and to a new plan of record wholly', async () => {
    const evening = await dispatch(server, 'desk', { start: at(18.25), periods: 23, stepMinutes: 15 });
    await publish(evening);
    expect(await runsInForce()).toEqual([
      [day.id, at(0)],
      [noon.id, at(12)],
      [evening.id, at(18.25)],
    ]);
    expect(await setpoints(18, 18.25)).toMatchObject([{ run: { id: noon.id }, end: at(18.25) }]);
    const earlier = await redispatch(day, 6);
    await publish(earlier);
    expect(await runsInForce()).toEqual([
      [day.id, at(0)],
      [earlier.id, at(6)],
    ]);

    const other = await dispatch(server, 'desk', {
      scenario: await fork(server, 'desk', 'other', { gasUnits: [{ key: 'gas', maxMw: 6 }] }),
    });
    expect(
      (await readRun(server, other.id, 'publicationPreview { replaces { run { id } } warnings }')).publicationPreview,
    ).toEqual({
      replaces: [{ run: { id: day.id } }, { run: { id: earlier.id } }],
      warnings: [expect.stringContaining('another scenario'), expect.stringContaining('past day')],
    });
    await publish(other);
    expect(await runsInForce()).toEqual([[other.id, at(0)]]);
    expect(await server.query('{ auditVerification { intact } }')).toEqual({ auditVerification: { intact: true } });
  });
});

describe('inputsChanged', () => {
  const changesOf = (run) =>
    readRun(server, run.id, 'inputsChanged changedInputs { series { key } assets values { start planned current } }');
  const noticesOf = async (run) =>
    (await eventsOf(run)).flatMap(({ type, series }) => (type === 'plan.inputs-changed' ? [series] : []));

  test('follows the values that the run read, and each correction under a published plan is one event', async () => {
    const run = await dispatch(server, await createPlant(server, 'revised'));
    await publish(run);
    await correct('revised', 'price', 23, [100, 70]);
    expect(await changesOf(run)).toMatchObject({ inputsChanged: false, changedInputs: [] });
    expect(await noticesOf(run)).toEqual([]);

    await correct('revised', 'price', 3, [55]);
    expect(await changesOf(run)).toMatchObject({
      inputsChanged: true,
      changedInputs: [
        { series: { key: 'price' }, assets: ['grid'], values: [{ start: at(3), planned: 50, current: 55 }] },
      ],
    });
    expect(await noticesOf(run)).toEqual([['price']]);
    await correct('revised', 'price', 3, [60]);
    expect(await noticesOf(run)).toEqual([['price'], ['price']]);
    await correct('revised', 'price', 3, [50]);
    expect((await changesOf(run)).inputsChanged).toBe(false);

    await correct('revised', 'demand', 0, [11]);
    await server.jobsDone();
    await correct('revised', 'demand', 1, [12]);
    expect(await noticesOf(run)).toEqual([['price'], ['price'], ['demand']]);
  });

  test('sees through a forecast to what it read, and tells of it when the plan is published', async () => {
    const history = hours(0, 150 * 24, demandAt);
    const loads = [{ key: 'town', demandMw: { series: 'load', forecast: { model: 'PERSISTENCE' } } }];
    await createPlant(server, 'modelled');
    await mutate(server, 'seriesAppend', {
      portfolio: 'modelled',
      series: 'load',
      ...history,
      unit: 'MW',
      stepMinutes: 60,
      knownAfterMinutes: 0,
    });
    const run = await dispatch(server, 'modelled', { scenario: await fork(server, 'modelled', 'forecast', { loads }) });
    await correct('modelled', 'load', 0, [40]);
    expect((await changesOf(run)).inputsChanged).toBe(false);
    await correct('modelled', 'load', -7 * 24, [40]);
    expect((await changesOf(run)).changedInputs).toMatchObject([{ assets: ['town'], values: [{ current: 40 }] }]);
    expect(await noticesOf(run)).toEqual([]);
    await publish(run);
    expect(await noticesOf(run)).toEqual([['load']]);
  });
});

test('totals add up the latest settlement of each plan of record, and say how many are settled', async () => {
  const grid = { ...PLANT.grid, imbalanceSpread: 10 };
  await createPlant(server, 'settled', { assets: { grid, loads: PLANT.loads } });
  for (const day of [DAY, '2024-06-04']) await publish(await dispatch(server, 'settled', { day }));
  for (const mw of [15, 12]) {
    await correct('settled', 'demand', 0, [mw]);
    await server.jobsDone();
  }
  const { planTotals } = await server.query(`{
    planTotals(fromDay: "2024-06-01", toDay: "2024-06-30", per: MONTH, portfolios: ["settled"]) {
      planCount settledCount settledTotals { plannedCost realisedCost regret }
    }
  }`);
  // 2 MWh more in a cheap hour, at 50 and the spread, of which hindsight saves the spread.
  const plannedCost = 10 * 12 * (50 + 100);
  const settledTotals = {
    plannedCost: near(plannedCost),
    realisedCost: near(plannedCost + 2 * 60),
    regret: near(2 * 10),
  };
  expect(planTotals).toEqual([{ planCount: 2, settledCount: 1, settledTotals }]);
});

test.each([
  [[DAY, '2024-06-04'], 'run.succeeded', '2024-06-04', '2 of its 2'],
  [['2024-01-01', '2024-01-02', DAY], 'run.failed', '2024-01-01', '1 of its 3'],
])('a study of %j is one event, %s', async (days, type, day, tally) => {
  const portfolio = await createPlant(server, `study-${days.length}`);
  const input = { portfolio, scenarios: ['base'], days, method: 'EXACT' };
  const { study } = await mutate(server, 'studyStart', input, 'study { id }');
  await server.jobsDone();
  const text = `SELECT type, text, data::json->>'day' AS day FROM "Event" WHERE data::json->>'studyId' = $1`;
  expect(await server.sql(text, [study.id])).toEqual([{ type, day, text: expect.stringContaining(tally) }]);
});

test('a run that fails is an event', async () => {
  const run = await dispatch(server, await createPlant(server, 'failing'), { day: '2025-01-01' });
  expect(await eventsOf(run)).toMatchObject([{ type: 'run.failed', code: 'MISSING_DATA', kind: 'DISPATCH' }]);
});
