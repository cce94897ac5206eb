import { dispatch, finished, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { near } from './cases.js';
import { createPlant, hours, measure, PLANNED_COST } from './support.js';

const server = useServer({ worker: true });

/** The 6 MW of wind can hold this, and earn 10 for each. */
const DOWN = {
  key: 'down',
  direction: 'DOWN',
  price: { constant: 10 },
  blockHours: 4,
  sustainHours: 1,
  lotMw: 1,
  maxMw: 8,
  providers: ['wind'],
};
const at = (hour) => new Date(Date.UTC(2024, 5, 2, 22 + hour)).toISOString();
const block = (fromHour, toHour, more) => ({ start: at(fromHour), end: at(toHour), ...more });

const reservesOf = async ({ id }) => (await server.operation('run-reserves', { id })).run;
const amountsOf = async (run) => (await reservesOf(run)).reserves[0].blocks.map(({ offeredMw }) => offeredMw);

async function award(portfolio, blocks, more) {
  const input = { portfolio, scenario: 'base', product: 'down', blocks, knownAt: at(-10), ...more };
  return (await server.operation('reserve-award-record', { input })).reserveAwardRecord;
}

test('an offer is made, awarded in part, held by a re-dispatch and settled', async () => {
  const portfolio = await createPlant(server, { reserveProducts: [DOWN] });
  const offer = await dispatch(server, portfolio);
  expect(offer.totalCost).toBeCloseTo(PLANNED_COST - 24 * 6 * 10);
  expect(await reservesOf(offer)).toMatchObject({
    reserves: [{ offerIncome: 1440, awardIncome: 0, holders: [{ key: 'wind', reserveMw: near(hours(24, 6)) }] }],
    inputsChanged: false,
  });
  await mutate(server, 'runPublish', { runId: offer.id, reason: 'Offered' });

  const won = await award(portfolio, [block(0, 8, { awardedMw: 0 }), block(8, 16, { awardedMw: 4, price: 15 })]);
  expect(await reservesOf(offer)).toMatchObject({ inputsChanged: true, laterAwards: [{ id: won.award.id }] });
  const { events } = await server.query(`{ events(portfolio: "${portfolio}") { nodes { type } } }`);
  expect(events.nodes).toContainEqual({ type: 'plan.inputs-changed' });
  const blind = await dispatch(server, portfolio, { asOf: at(-11) });
  expect(await amountsOf(blind)).toEqual(hours(6, 6));
  expect(blind.warnings).toContainEqual(expect.stringContaining('became known after asOf'));

  const input = { parentRunId: offer.id, period: 10 };
  const rest = await finished(server, (await server.operation('redispatch-start', { input })).redispatchStart.run.id);
  const { reserves, inputsChanged } = await reservesOf(rest);
  expect(inputsChanged).toBe(false);
  expect(reserves[0]).toMatchObject({ awardIncome: 6 * 4 * 15, offerIncome: 8 * 6 * 10 });
  expect(reserves[0].blocks[0]).toEqual(block(8, 12, { offeredMw: 4, price: 15, awarded: true }));

  const { runComparison } = await server.operation('run-comparison', { runIds: [offer.id, rest.id] });
  expect(JSON.stringify(runComparison)).toContain(won.award.id);

  await measure(server, portfolio, hours(24, 6).with(9, 1));
  const fields =
    'settlement { reserveIncome reserveAwardIncome reserveShortfallMwh reserves { shortfallMw forfeitedIncome } }';
  expect((await mutate(server, 'runSettle', { runId: offer.id }, fields)).settlement).toEqual({
    reserveAwardIncome: expect.closeTo((8 * 4 - 3) * 15),
    reserveIncome: expect.closeTo((8 * 4 - 3) * 15 + 8 * 6 * 10),
    reserveShortfallMwh: expect.closeTo(3),
    reserves: [{ shortfallMw: near(hours(24, 0).with(9, 3)), forfeitedIncome: expect.closeTo(45) }],
  });

  const sheet = await server.operation('schedule-download', { runId: rest.id, format: 'CSV' });
  expect(Buffer.from(sheet.scheduleDownload.contentBase64, 'base64').toString()).toMatch(
    /down: offered.*down: awarded.*down: held by wind/,
  );
  const { setpoints } = (await server.operation('setpoints', { portfolio, from: at(0), to: at(1), assets: ['wind'] }))
    .portfolio;
  expect(setpoints[0].setpoints).toContainEqual({ asset: 'wind', quantity: 'reserveMw.down', values: near([6]) });
  expect((await server.query('{ auditVerification { intact } }')).auditVerification.intact).toBe(true);
});

test('an award that cannot be held is named, and can be withdrawn; one that cannot be right is refused', async () => {
  const portfolio = await createPlant(server, { reserveProducts: [DOWN] });
  await award(portfolio, [block(4, 8, { awardedMw: 7 })]);
  expect((await dispatch(server, portfolio)).error).toEqual({
    code: 'INFEASIBLE',
    message: expect.stringContaining('1 MW of "down"'),
  });
  await award(portfolio, [block(4, 8, { withdrawn: true })]);
  expect(await amountsOf(await dispatch(server, portfolio))).toEqual(hours(6, 6));

  for (const [field, blocks, more] of [
    ['blocks[0].start', [block(1, 4, { awardedMw: 1 })]],
    ['blocks[0].end', [block(4, 4, { awardedMw: 1 })]],
    ['blocks[0].awardedMw', [block(0, 4)]],
    ['blocks[0].awardedMw', [block(0, 4, { awardedMw: 9 })]],
    ['blocks[1].start', [block(0, 8, { awardedMw: 1 }), block(4, 8, { awardedMw: 1 })]],
    ['product', [block(0, 4, { awardedMw: 1 })], { product: 'fcr' }],
    ['knownAt', [block(0, 4, { awardedMw: 1 })], { knownAt: '2999-01-01T00:00:00Z' }],
  ]) {
    expect((await award(portfolio, blocks, more)).userErrors).toMatchObject([{ field }]);
  }
  const { reserveAwards } = await server.query(
    `{ reserveAwards(portfolio: "${portfolio}") { nodes { blocks { awardedMw } } } }`,
  );
  expect(reserveAwards.nodes).toEqual([{ blocks: [{ awardedMw: null }] }, { blocks: [{ awardedMw: 7 }] }]);
});
