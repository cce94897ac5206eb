import { dispatch, finished, mutate, withoutGuards } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { near, nearAll } from './cases.js';
import { createPlant, DAY_START, GRID, hours, measure, PLANNED_COST, windOf } from './support.js';

const server = useServer({ worker: true });

async function settled(id) {
  await server.jobsDone();
  return (await server.operation('run-settlement', { id })).run;
}

const settleNow = async (runId, client = server) =>
  (await client.operation('run-settle', { input: { runId } })).runSettle;

test('a settlement appears once all actuals are in, and a correction adds another', async () => {
  const plant = await createPlant(server);
  const { id } = await dispatch(server, plant);
  await measure(server, plant, hours(23, 6));
  expect(await settled(id)).toMatchObject({ settlement: null, settlements: [] });
  expect((await settleNow(id)).userErrors).toEqual([
    { code: 'MISSING_DATA', field: null, message: expect.stringContaining('"measured", which lacks 1 of the 24') },
  ]);

  await measure(server, plant, [...hours(23, 6), 3]);
  expect((await settled(id)).settlement).toMatchObject({
    ...{ number: 1, imbalancePricing: 'SPREAD', warnings: [], imbalanceMw: near([...hours(23, 0), 3]) },
    ...nearAll({
      realisedCost: PLANNED_COST + 3 * 70,
      hindsightCost: PLANNED_COST + 3 * 50,
      regret: 60,
      imbalanceMwh: 3,
    }),
  });

  await measure(server, plant, hours(24, 6));
  const corrected = await settled(id);
  expect(corrected.settlement).toMatchObject({
    number: 2,
    ...nearAll({ realisedCost: corrected.totalCost, regret: 0 }),
  });
  expect(corrected.settlements.map(({ realisedCost }) => realisedCost)).toEqual(
    near([PLANNED_COST, PLANNED_COST + 210]),
  );

  await measure(server, plant, hours(30, 6));
  expect((await settleNow(id)).settlement.number).toBe(2);
  expect((await settled(id)).settlements).toHaveLength(2);
});

test('a settlement says how far it read the recorded values', async () => {
  const plant = await createPlant(server);
  await measure(server, plant, hours(24, 5));
  const fields = 'startSequence settlement { recordedThrough }';
  const { startSequence, settlement } = await dispatch(server, plant, {}, fields);
  expect(settlement.recordedThrough).toBeGreaterThanOrEqual(startSequence);
});

test('a past day is settled by the time that its run has succeeded, in the shape of a plan', async () => {
  const plant = await createPlant(server);
  await measure(server, plant, hours(24, 5));
  const fields = `settlement { realisedCost run { id } costs { cash } curtailment { total { availableMwh } } caseFile
    periods { windMw gridMw } schedule { windFarms { availableMw } } }`;
  const { id, settlement } = await dispatch(server, plant, { method: 'PBIL', settings: { evaluations: 100 } }, fields);
  expect(settlement).toMatchObject({
    run: { id },
    realisedCost: expect.closeTo(PLANNED_COST + 24 * 70),
    costs: { cash: expect.closeTo(PLANNED_COST + 24 * 70) },
    curtailment: { total: { availableMwh: 120 } },
    periods: hours(24, nearAll({ windMw: 5, gridMw: 5 })),
    schedule: { windFarms: [{ availableMw: near(hours(24, 5)) }] },
    caseFile: { grid: { positionMw: near(hours(24, 4)) } },
  });
});

test('imbalance prices that are published afterwards do not hold up the plan, only its settlement', async () => {
  const prices = {
    imbalanceBuyPrice: { series: 'imbalance' },
    imbalanceSellPrice: { series: 'imbalance', offset: -80 },
  };
  const plant = await createPlant(server, { grid: { ...GRID, imbalanceSpread: undefined, ...prices } });
  await measure(server, plant, [4, 7, ...hours(22, 6)]);
  const { id, status } = await dispatch(server, plant);
  expect([status, (await settled(id)).settlement]).toEqual(['SUCCEEDED', null]);

  await measure(server, plant, hours(24, 90), { series: 'imbalance', unit: 'EUR/MWh' });
  expect((await settled(id)).settlement).toMatchObject({
    imbalancePricing: 'PRICES',
    ...nearAll({ imbalanceCost: 2 * 90 - 10, hindsightCost: PLANNED_COST + 50 }),
  });
});

test('a single imbalance price is hidden from the plan, and the day waits for its last quarter hour', async () => {
  const plant = await createPlant(server, { grid: { ...GRID, imbalancePrice: { series: 'single' } } });
  const prices = { series: 'single', unit: 'EUR/MWh', stepMinutes: 15 };
  await measure(server, plant, [4, 7, ...hours(22, 6)]);
  await measure(server, plant, [...hours(4, 90), ...hours(4, -30), ...hours(87, 50)], prices);
  const { id, caseFile } = await dispatch(server, plant, {}, 'caseFile');
  expect(caseFile.grid).not.toHaveProperty('imbalancePrice');
  expect((await settleNow(id)).userErrors).toMatchObject([
    { code: 'MISSING_DATA', message: expect.stringContaining('imbalancePrice') },
  ]);

  await measure(server, plant, [50], { ...prices, start: '2024-06-03T21:45:00Z' });
  await server.jobsDone();
  const fields = 'imbalancePricing imbalanceSpread imbalanceCost hindsightCost hindsightCostWithoutBets';
  const { run } = await server.query(
    `query ($id: ID!) { run(id: $id) { ... on DispatchRun { settlement { ${fields} } } } }`,
    { id },
  );
  // 2 MWh short at 90 and 1 MWh long at −30. A bet buys 100 MW at 50 to be long at 90, and sells 100 MW to be short at −30.
  const [firstHour, secondHour] = [100 * 50 - 94 * 90, -100 * 50 - 110 * 30];
  expect(run.settlement).toEqual({
    ...{ imbalancePricing: 'SINGLE_PRICE', imbalanceSpread: null },
    ...nearAll({ imbalanceCost: 2 * 90 + 30, hindsightCostWithoutBets: PLANNED_COST + 50 }, 2),
    ...nearAll({ hindsightCost: 22 * 200 + firstHour + secondHour }, 2),
  });
});

test('imbalance prices that were known in time steer the plant', async () => {
  const prices = { imbalanceBuyPrice: { constant: 70 }, imbalanceSellPrice: { series: 'expected-sell' } };
  const plant = await createPlant(server, { grid: { ...GRID, imbalanceSpread: undefined, ...prices } });
  await measure(server, plant, hours(24, -30), {
    series: 'expected-sell',
    unit: 'EUR/MWh',
    knownAt: '2024-06-01T00:00:00Z',
  });
  await measure(server, plant, hours(24, 7));
  const { settlement } = await dispatch(server, plant, {}, 'settlement { realisedCost curtailedMwh }');
  expect(settlement).toEqual(nearAll({ realisedCost: PLANNED_COST, curtailedMwh: 24 }));
});

test('a plant whose only unknown is the price is settled by itself', async () => {
  const buyPrice = { series: 'expected-price', actualSeries: 'price' };
  const plant = await createPlant(server, { grid: { ...GRID, buyPrice }, ...windOf({ constant: 6 }) });
  await measure(server, plant, hours(24, 50), {
    series: 'expected-price',
    unit: 'EUR/MWh',
    knownAt: '2024-06-01T00:00:00Z',
  });
  await measure(server, plant, hours(24, 60), { series: 'price', unit: 'EUR/MWh' });
  const { settlement } = await dispatch(server, plant, {}, 'settlement { realisedCost }');
  expect(settlement.realisedCost).toBeCloseTo(24 * 4 * 60);
});

test('a cleared price does not settle a wind forecast against itself, nor a day that is still to come', async () => {
  const grid = { ...GRID, buyPrice: { series: 'estimate', actualSeries: 'cleared' } };
  const plant = await createPlant(server, { grid, ...windOf({ series: 'expected' }) });
  const ahead = { start: '2040-06-02T22:00:00Z', knownAt: '2024-06-01T00:00:00Z' };
  await measure(server, plant, hours(24, 6), { ...ahead, series: 'expected' });
  for (const series of ['estimate', 'cleared']) {
    await measure(server, plant, hours(24, 50), { ...ahead, series, unit: 'EUR/MWh' });
  }
  const { id, status } = await dispatch(server, plant, { day: '2040-06-03' });
  expect([status, (await settled(id)).settlement]).toEqual(['SUCCEEDED', null]);
  expect((await settleNow(id)).userErrors[0].message).toContain('settle it after that');
});

test('a forecast is not taken for the actuals, until it is revised after the event or the user insists', async () => {
  const plant = await createPlant(server, windOf({ series: 'expected' }));
  const [first, second] = [await dispatch(server, plant), await dispatch(server, plant)];
  expect((await settled(first.id)).settlement).toBeNull();
  expect((await settleNow(second.id)).settlement).toMatchObject({
    realisedCost: expect.closeTo(PLANNED_COST),
    warnings: [expect.stringContaining('taken as what happened')],
  });

  await measure(server, plant, [5], { series: 'expected' });
  expect((await settled(first.id)).settlement).toMatchObject({
    realisedCost: expect.closeTo(PLANNED_COST + 70),
    warnings: [],
  });
});

test('a run without a plan of its own, or one that is not over, cannot be settled', async () => {
  const plant = await createPlant(server, windOf({ constant: 6 }));
  const future = await dispatch(server, plant, { day: '2999-01-01' });
  const failed = await dispatch(server, await createPlant(server), { day: '2023-01-01' });
  const replay = await finished(server, (await mutate(server, 'runReplay', { runId: future.id }, 'run { id }')).run.id);
  const codes = [];
  for (const id of [future.id, failed.id, replay.id, 'nonsense']) codes.push((await settleNow(id)).userErrors[0].code);
  expect(codes).toEqual(['MISSING_DATA', 'INVALID_STATE', 'INVALID_INPUT', 'NOT_FOUND']);
});

test('settling at the same moment gives one settlement', async () => {
  const plant = await createPlant(server);
  const { id } = await dispatch(server, plant);
  await measure(server, plant, hours(24, 5));
  const answers = await Promise.all([settleNow(id), settleNow(id), settleNow(id)]);
  expect(new Set(answers.map(({ settlement }) => settlement.id)).size).toBe(1);
  expect((await settled(id)).settlements).toHaveLength(1);
});

test('a study sums what its variants really cost, once every day is settled', async () => {
  const plant = await createPlant(server);
  await measure(server, plant, hours(24, 5));
  const input = { portfolio: plant, scenarios: ['base'], fromDay: '2024-06-03', toDay: '2024-06-04', method: 'EXACT' };
  const { id } = (await mutate(server, 'studyStart', input, 'study { id }')).study;
  const read = async () => {
    await server.jobsDone();
    const text =
      'query ($id: ID!) { study(id: $id) { strategyComparison { days } variants { settledTotals { realisedCost } } } }';
    return (await server.query(text, { id })).study;
  };
  expect(await read()).toEqual({ strategyComparison: null, variants: [{ settledTotals: null }] });
  await measure(server, plant, hours(48, 5), { start: DAY_START });
  expect((await read()).variants[0].settledTotals.realisedCost).toBeCloseTo(2 * (PLANNED_COST + 24 * 70));
});

test('the database refuses to change a settlement, and verification names one that was changed anyway', async () => {
  const plant = await createPlant(server);
  await measure(server, plant, hours(24, 5));
  const { id } = await dispatch(server, plant);
  const flatter = `UPDATE "Settlement" SET summary = replace(summary, '"realisedCost":', '"realisedCost":-') WHERE "runId" = $1`;
  await expect(server.sql(flatter, [id])).rejects.toThrow('never change');
  await expect(server.sql('DELETE FROM "Settlement"')).rejects.toThrow('never change');
  const verify = async () => (await server.operation('audit-verification')).auditVerification;
  expect((await verify()).intact).toBe(true);

  await withoutGuards(server, flatter, [id]);
  const verdict = await verify();
  expect(verdict.intact).toBe(false);
  expect(JSON.stringify(verdict)).toContain(`settlement 1 of run ${id}`);
});
