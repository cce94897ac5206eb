import { append, dispatch, finished, mutate, readRun, tryDispatch } from '../runs/support.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';
import { LOSSLESS, near, nearAll } from './cases.js';
import { createPlant, GRID, hours, measure } from './support.js';

const server = useServer({ worker: true });

const GAS = { key: 'gas', minMw: 2, maxMw: 5, linearCost: 90, commitment: { initiallyOn: false, minUpHours: 3 } };
const BATTERY = {
  key: 'battery',
  capacityMwh: 10,
  maxChargeMw: 1,
  maxDischargeMw: 1,
  initialSoc: 0.5,
  dischargeCost: 1,
  ...LOSSLESS,
};
const FIELDS =
  'totalCost method positionMw caseFile parentRun { id } schedule { gasUnits { on } storageUnits { soc } }';

const tryRedispatch = async (input) => (await server.operation('redispatch-start', { input })).redispatchStart;

async function redispatch(input) {
  const { run, userErrors } = await tryRedispatch(input);
  expect(userErrors).toEqual([]);
  return finished(server, run.id, FIELDS);
}

test('a unit that the parent started an hour before, with a minimum of three hours, stays on for two more', async () => {
  // In the hour from 11:00 the grid cannot give the 4 MW that are needed.
  const plant = await createPlant(server, { grid: { ...GRID, importLimitMw: { series: 'limit' } }, gasUnits: [GAS] });
  const limits = hours(24, 100).fill(0, 11, 14);
  await append(server, plant, 'limit', '2024-06-02T22:00:00Z', limits, { unit: 'MW', stepMinutes: 60 });
  const parent = await dispatch(server, plant, {}, FIELDS);
  expect(parent.schedule.gasUnits[0].on.indexOf(true)).toBe(11);

  await measure(server, plant, hours(24, 100), { series: 'limit', knownAt: '2024-06-03T09:30:00Z' });
  const run = await redispatch({ parentRunId: parent.id, period: 12 });
  expect(run.caseFile.gasUnits[0]).toMatchObject({
    initialMw: expect.closeTo(4),
    commitment: { initiallyOn: true, hoursInState: 1 },
  });
  expect(run.schedule.gasUnits[0].on).toEqual([true, true, ...hours(10, false)]);
  expect(run).toMatchObject({
    parentRun: { id: parent.id },
    method: 'EXACT',
    positionMw: near([0, 0, ...hours(10, 4)]),
  });
  // Two hours at its minimum, the other 2 MW short at 70, and ten hours as traded.
  expect(run.totalCost).toBeCloseTo(2 * (2 * 90 + 2 * 70) + 10 * 4 * 50);
});

test('a carried output gives way, with a warning, to limits that were changed since', async () => {
  const gas = { key: 'gas', minMw: 1, maxMw: 5, linearCost: 10, rampUpMwPerHour: 1 };
  const portfolio = await createPlant(server, { gasUnits: [gas] });
  const parent = await dispatch(server, portfolio);
  const changes = [
    [{ maxMw: 3 }, 3],
    [{ minMw: 8, maxMw: 9 }, 7],
  ];
  for (const [index, [limits, initialMw]] of changes.entries()) {
    const edit = { portfolio, scenario: 'base', expectedVersion: index + 1, message: 'New limits' };
    await mutate(server, 'scenarioUpdate', { ...edit, assets: { gasUnits: [{ key: 'gas', ...limits }] } });
    expect(await redispatch({ parentRunId: parent.id, period: 12 })).toMatchObject({
      status: 'SUCCEEDED',
      caseFile: { gasUnits: [{ initialMw }] },
      warnings: [expect.stringMatching(`left "gas" at 5 MW.*start from ${initialMw} MW`)],
    });
  }
  const measured = await redispatch({ parentRunId: parent.id, period: 12, state: [{ key: 'gas', powerMw: 8 }] });
  expect(measured).toMatchObject({ caseFile: { gasUnits: [{ initialMw: 8 }] }, warnings: [] });
});

test.each(['EXACT', 'PBIL'])('measurements override the planned state, with %s', async (method) => {
  const plant = await createPlant(server, { gasUnits: [GAS], storageUnits: [BATTERY] });
  const parent = await dispatch(server, plant);
  const state = [
    { key: 'gas', on: true, hoursInState: 1, powerMw: 2 },
    { key: 'battery', soc: 0.3 },
  ];
  const run = await redispatch({
    parentRunId: parent.id,
    start: '2024-06-03T18:00:00Z',
    state,
    method,
    settings: { evaluations: 600 },
  });
  expect(run.schedule.gasUnits[0].on).toEqual([true, true, false, false]);
  expect(run.schedule.storageUnits[0].soc.at(-1)).toBeCloseTo(0.5);
  // Of the 4 MWh that the unit must make, 2 refill the battery and 2 are sold at 30.
  expect(run.totalCost).toBeCloseTo(4 * 4 * 50 + 4 * 90 - 2 * 30, 1);
});

test('a re-dispatch sees the forecast of its own time, and is settled against the position of its parent', async () => {
  const plant = await createPlant(server);
  const parent = await dispatch(server, plant);
  await measure(server, plant, hours(24, 1), { series: 'expected', knownAt: '2024-06-03T15:00:00Z' });
  await measure(server, plant, hours(24, 2));
  const [before, after] = [
    await redispatch({ parentRunId: parent.id, period: 16 }),
    await redispatch({ parentRunId: parent.id, period: 20 }),
  ];
  expect([before.totalCost, after.totalCost]).toEqual(near([8 * 200, 4 * (200 + 5 * 70)]));
  const { settlement } = await finished(server, after.id, 'settlement { realisedCost hindsightCost }');
  expect(settlement).toEqual(nearAll({ realisedCost: 4 * (200 + 4 * 70), hindsightCost: 4 * (200 + 4 * 70) }));
});

test('the next day starts from the end of its parent, owes no position, and still ends at the SOC of the scenario', async () => {
  const plant = await createPlant(server, { gasUnits: [GAS], storageUnits: [BATTERY] });
  const state = [
    { key: 'gas', on: true, hoursInState: 0 },
    { key: 'battery', soc: 0.1 },
  ];
  const evening = await dispatch(server, plant, { start: '2024-06-03T21:00:00Z', periods: 1, state });
  expect(evening.warnings).toEqual([expect.stringContaining('cannot reach its final SOC')]);
  const next = await dispatch(server, plant, { day: '2024-06-04', parentRunId: evening.id }, FIELDS);
  expect(next.caseFile.storageUnits[0]).toMatchObject(nearAll({ initialSoc: 0.2, finalSoc: 0.5 }));
  expect(next.caseFile.grid.positionMw).toBeUndefined();
  expect(next.schedule.gasUnits[0].on).toEqual([true, true, ...hours(22, false)]);
});

test('a position can be given without a parent, and follows its parent to a finer step', async () => {
  const plant = await createPlant(server, { grid: { ...GRID, imbalanceSpread: undefined } });
  const parent = await dispatch(
    server,
    plant,
    { start: '2024-06-03T10:00:00Z', periods: 2, positionMw: [1, 4] },
    FIELDS,
  );
  expect(parent).toMatchObject({
    totalCost: expect.closeTo(5 * 50 + 3 * 60),
    warnings: [expect.stringContaining('default spread')],
  });
  const finer = { start: '2024-06-03T10:00:00Z', periods: 4, stepMinutes: 30, parentRunId: parent.id };
  expect((await dispatch(server, plant, finer, FIELDS)).positionMw).toEqual([1, 1, 4, 4]);
});

test('what does not fit the parent or the plant is refused by name', async () => {
  const plant = await createPlant(server, { gasUnits: [GAS], storageUnits: [BATTERY] });
  const { id: parentRunId } = await dispatch(server, plant);
  const failed = await dispatch(server, plant, { day: '2023-01-01' });
  const from = (input) => tryRedispatch({ parentRunId, period: 3, ...input });
  const refusals = [
    [() => from({ period: 24 }), 'period', '0 to 23'],
    [() => from({ period: undefined }), 'period', 'either'],
    [() => from({ period: undefined, start: '2024-06-03T10:30:00Z' }), 'start', 'steps of 60'],
    [() => from({ parentRunId: failed.id }), 'parentRunId', 'FAILED'],
    [() => from({ state: [{ key: 'batery', soc: 0.2 }] }), 'state[0].key', 'did you mean "battery"'],
    [() => from({ state: [{ key: 'gas', soc: 0.2 }] }), 'state[0].soc', 'has only'],
    [() => from({ state: [{ key: 'battery', soc: 20 }] }), 'state[0].soc', 'from 0 to 1'],
    [() => from({ state: [{ key: 'gas', on: false, powerMw: 1 }] }), 'state[0].powerMw', 'on is false'],
    [() => from({ state: [{ key: 'gas', powerMw: 50 }] }), 'state[0].powerMw', 'above maxMw'],
    [() => from({ positionMw: [1] }), 'positionMw', '21 periods'],
    [() => from({ uncertainty: {} }), 'uncertainty', 'no quantiles'],
    [() => tryDispatch(server, plant, { parentRunId, day: '2024-06-05' }), 'parentRunId', 'starts or ends'],
    [
      () => tryDispatch(server, plant, { parentRunId, start: '2024-06-03T20:00:00Z', periods: 5 }),
      'parentRunId',
      'no position beyond',
    ],
    [async () => tryDispatch(server, await createPlant(server), { parentRunId }), 'parentRunId', 'another portfolio'],
  ];
  for (const [attempt, field, words] of refusals) {
    expect(await attempt()).toMatchObject({
      run: null,
      userErrors: [{ field, message: expect.stringContaining(words) }],
    });
  }
});

test('what a load is owed, and the cycles of the day, carry into a re-dispatch but not into the next day', async () => {
  const plant = await createPlant(server, {
    grid: { ...GRID, buyPrice: { series: 'price' }, sellPrice: { series: 'price' } },
    storageUnits: [{ ...BATTERY, finalSoc: 0, maxCyclesPerDay: 0.1 }],
    shiftableLoads: [
      { key: 'pump', demandMw: { constant: 1 }, maxMw: { constant: 3 }, maxDelayHours: 2, compensation: 1 },
    ],
  });
  const prices = hours(48, 50).fill(90, 10, 11).fill(80, 11, 12);
  await append(server, plant, 'price', '2024-06-02T22:00:00Z', prices, { unit: 'EUR/MWh', stepMinutes: 60 });
  const fields = 'caseFile schedule { shiftableLoads { powerMw } storageUnits { dischargeMw } }';
  const parent = await dispatch(server, plant, {}, fields);
  const { run } = await tryRedispatch({ parentRunId: parent.id, period: 12 });
  const { caseFile, schedule } = await finished(server, run.id, fields);

  const deadlines = [1, 2].map((withinHours) => ({ withinHours, mwh: 1 }));
  expect(caseFile.shiftableLoads).toMatchObject([{ owedMwh: expect.closeTo(2), deadlines }]);
  expect(caseFile.storageUnits).toMatchObject([{ cyclesToday: expect.closeTo(0.1) }]);
  expect(schedule.shiftableLoads[0].powerMw.reduce((sum, mw) => sum + mw)).toBeCloseTo(12 + 2);
  expect(schedule.storageUnits[0].dischargeMw).toEqual(near(hours(12, 0)));
  const next = await dispatch(server, plant, { day: '2024-06-04', parentRunId: run.id }, fields);
  expect(next.caseFile).toMatchObject({ shiftableLoads: [{ owedMwh: 0 }], storageUnits: [{ cyclesToday: 0 }] });
});

test("the month's peak is paid once, in plans and in settlements, and a new month starts afresh", async () => {
  const plant = await createPlant(server, { grid: { ...GRID, peakPrice: 100, peakSoFarMw: 1 } });
  await append(server, plant, 'expected', '2024-05-30T22:00:00Z', hours(24, 2), { unit: 'MW', stepMinutes: 60 });
  const PEAK = 'costs { byCategory { peakCharge } }';
  const plan = async (day, input) => {
    const run = await dispatch(server, plant, { day, ...input }, PEAK);
    await mutate(server, 'runPublish', { runId: run.id, reason: 'The plan' });
    return { ...run, charge: run.costs.byCategory.peakCharge };
  };
  const may = await plan('2024-05-31');
  const first = await plan('2024-06-01', { parentRunId: may.id });
  const second = await plan('2024-06-02');
  expect([may.charge, first.charge, second.charge]).toEqual(near([700, 300, 0]));
  expect(first.warnings).toEqual([expect.stringContaining("above 1 MW, the scenario's peakSoFarMw")]);
  expect(second.warnings).toEqual([expect.stringContaining('above 4 MW, as planned for 2024-05-31T22:00')]);
  const metered = await dispatch(server, plant, { state: [{ key: 'grid', peakSoFarMw: 3.5 }] }, PEAK);
  expect(metered.costs.byCategory.peakCharge).toBeCloseTo(50);

  const settles = (run, charge) =>
    eventually(async () => {
      const { settlement } = await readRun(server, run.id, `settlement { ${PEAK} }`);
      return Math.abs(settlement?.costs.byCategory.peakCharge - charge) < 1e-6;
    });
  // The second day reaches 8 MW and is settled first. Then the first turns out to have reached 7.
  await measure(server, plant, hours(24, 6).fill(2, 9, 10), { start: '2024-06-01T22:00:00Z' });
  await settles(second, 400);
  await measure(server, plant, hours(24, 6).fill(3, 9, 10), { start: '2024-05-31T22:00:00Z' });
  await settles(first, 600);
  await settles(second, 100);
  const third = await dispatch(server, plant, {}, PEAK);
  expect(third.warnings).toEqual([expect.stringContaining('above 8 MW, as settled for 2024-06-02T07:00')]);
});
