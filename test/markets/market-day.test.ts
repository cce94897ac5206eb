import { addDays } from '../../src/core/days.js';
import { verifyBundle } from '../../src/runs/index.js';
import { hours, windOf } from '../operations/support.js';
import { dispatch, finished, mutate, tryDispatch, withoutGuards } from '../runs/support.js';
import {
  PLANT,
  PRICE,
  AFRR,
  HOW,
  at,
  award,
  begin,
  bid,
  clear,
  closeTo,
  day,
  eventTypes,
  history,
  HISTORY_DAYS,
  income,
  portfolio,
  POSITION,
  PRICES,
  read,
  refusal,
  server,
  store,
  time,
  tryBid,
} from './support.js';

// The wind turns out 1 MW lower all day. At 50 the plant is short 1 MW at 70, and at 120 likewise at 140.
const DAY_AHEAD_INCOME = 12 * 6 * 120 - 12 * 4 * 50;
const FUEL = 12 * 10 * 80;

test('a day by hand: bid, clearing, plan, re-dispatch and settlement, each naming the step before', async () => {
  await begin('2024-03-12');
  const made = await bid();
  expect(made.bids.curves.map(({ volumesMw }) => volumesMw)).toEqual(hours(24, [4, -6]));
  expect(made.bids.gateClosesAt).toBe(time(-1, 12));
  const { bidsDownload } = await server.query(`{ bidsDownload(runId: "${made.id}") { contentBase64 } }`);
  const rows = Buffer.from(bidsDownload.contentBase64, 'base64').toString().trim().split(/\r?\n/);
  expect([rows.length, rows[0], rows[1]]).toEqual([
    25,
    expect.stringMatching(/end,.*50 EUR.*,.*120 EUR/),
    expect.stringMatching(/,4,-6$/),
  ]);
  const replay = await mutate(server, 'runReplay', { runId: made.id }, 'run { id }');
  expect(await finished(server, replay.run.id, 'isBid replay { identical }')).toMatchObject({
    isBid: true,
    replay: { identical: true },
  });
  const { runBundle } = await server.query(`{ runBundle(runId: "${made.id}") }`);
  expect(verifyBundle(runBundle).flatMap(({ faults }) => faults)).toEqual([]);

  await expect(mutate(server, 'runPublish', { runId: made.id, reason: 'Oops' })).rejects.toThrow('is no plan');
  await expect(mutate(server, 'runSettle', { runId: made.id })).rejects.toThrow('is no plan');
  await expect(mutate(server, 'redispatchStart', { parentRunId: made.id, period: 1 })).rejects.toThrow('is no plan');
  expect((await read('overview { tomorrow { bid { id } latestRun { id } } }')).overview.tomorrow).toEqual({
    bid: { id: made.id },
    latestRun: null,
  });

  await server.setTime(time(-1, 13));
  expect(await clear(made.id)).toMatchObject(refusal('lacks 24 of the 24 periods'));
  const { clearing } = await clear(made.id, { prices: PRICES });
  expect(clearing).toMatchObject({ positionMw: POSITION, warnings: [] });

  // The series never gets these prices, and later gets others: the clearing's own are the ones that count.
  const plan = await dispatch(server, portfolio, { day, clearingId: clearing.id }, 'totalCost positionMw');
  expect(plan).toMatchObject({ totalCost: expect.closeTo(FUEL - DAY_AHEAD_INCOME), positionMw: POSITION });
  await store('price', 0, hours(24, 999));
  await mutate(server, 'runPublish', { runId: plan.id, reason: 'As cleared' });
  const { runComparison } = await server.query(
    `{ runComparison(runIds: ["${plan.id}", "${made.id}"]) { flags { code } differences { totalCost } } }`,
  );
  expect(runComparison).toEqual({ flags: [{ code: 'BID_AGAINST_PLAN' }], differences: [{ totalCost: null }] });

  // From 18:00 the load is 13 MW, so the plant is short another 3 MW for six hours.
  await server.setTime(time(0, 18));
  const assets = { loads: [{ key: 'town', demandMw: { constant: 13 } }] };
  await mutate(server, 'scenarioUpdate', {
    portfolio,
    scenario: 'base',
    expectedVersion: 1,
    message: 'More load',
    assets,
  });
  const rest = (await mutate(server, 'redispatchStart', { parentRunId: plan.id, period: 18 }, 'run { id }')).run;
  expect((await finished(server, rest.id)).totalCost).toBeCloseTo(6 * (10 * 80 + 3 * 140 - 6 * 120));
  await mutate(server, 'runPublish', { runId: rest.id, reason: 'More load' });
  expect(await income()).toMatchObject({
    total: 0,
    days: [],
    daysLeftOut: [{ day, reason: 'It is not settled yet.' }],
  });

  await server.setTime(time(1, 1));
  await store('measured', 0, hours(24, 5));
  await server.jobsDone();
  const imbalance = 12 * 70 + 12 * 140;
  const { settlement } = await finished(server, plan.id, 'settlement { id realisedCost imbalanceMw }');
  expect(settlement).toMatchObject({
    realisedCost: expect.closeTo(FUEL - DAY_AHEAD_INCOME + imbalance),
    imbalanceMw: closeTo(hours(24, 1)),
  });
  expect(await income()).toMatchObject({
    dayAhead: expect.closeTo(DAY_AHEAD_INCOME),
    imbalance: expect.closeTo(-imbalance - 6 * 3 * 140),
    days: [{ day }],
    daysLeftOut: [],
  });

  const firstAbout = async (id) =>
    JSON.parse(
      (await server.sql('SELECT details FROM "AuditEvent" WHERE "subjectId" = $1 ORDER BY sequence', [id]))[0].details,
    );
  expect(await Promise.all([clearing.id, plan.id, rest.id, settlement.id].map(firstAbout))).toMatchObject([
    { bidRunId: made.id },
    { clearingId: clearing.id },
    { parentRunId: plan.id, clearingId: clearing.id },
    { runId: plan.id, clearingId: clearing.id },
  ]);
  expect(await eventTypes()).toEqual(expect.arrayContaining(['bid.prepared', 'clearing.recorded']));
  const isIntact = async () => (await server.query('{ auditVerification { intact } }')).auditVerification.intact;
  expect(await isIntact()).toBe(true);
  await withoutGuards(server, `UPDATE "Clearing" SET outcome = replace(outcome, '120', '121')`);
  expect(await isIntact()).toBe(false);
});

test('a day of 23 hours clears in 23 periods, once, and a correction takes a reason', () =>
  clearsOnce('2024-03-31', 23));

async function clearsOnce(delivery, periods) {
  const fee = { ...PLANT.grid, buyPrice: { ...PRICE, offset: 5 } };
  await begin(delivery, { grid: fee });
  const { id } = await bid();
  await server.setTime(time(-1, 13));
  expect(await clear(id, { prices: hours(24, 50) })).toMatchObject(
    refusal(`has 24 values, but ${day} has ${periods} hours`),
  );
  await store('price', 0, hours(periods, 85));
  const { clearing } = await clear(id);
  // Half way from 4 MW at 50 to −6 MW at 120.
  expect(clearing.positionMw).toEqual(closeTo(hours(periods, -1)));
  expect((await clear(id, { prices: hours(periods, 85) })).clearing.id).toBe(clearing.id);

  const free = await dispatch(server, portfolio, { day });
  expect(free.warnings).toEqual([expect.stringContaining('does not stand on the position that cleared')]);
  await expect(mutate(server, 'runPublish', { runId: free.id, reason: 'Oops' })).rejects.toThrow(clearing.id);
  expect(await clear(free.id)).toMatchObject(refusal('is no bid'));
  expect(await tryDispatch(server, portfolio, { day: addDays(day, 1), clearingId: clearing.id })).toMatchObject(
    refusal('reaches outside'),
  );

  expect(await clear(id, { prices: hours(periods, 40) })).toMatchObject(
    refusal('has cleared already, at other prices'),
  );
  const corrected = (await clear(id, { prices: hours(periods, 40), reason: 'Second auction' })).clearing;
  expect(corrected).toMatchObject({ number: 2, warnings: [expect.stringContaining('differ from series "price"')] });
  expect(await tryDispatch(server, portfolio, { day, clearingId: clearing.id })).toMatchObject(
    refusal('has been corrected'),
  );
  const plan = await dispatch(server, portfolio, { day, clearingId: corrected.id, stepMinutes: 30 });
  expect(plan.totalCost).toBeCloseTo(periods * 4 * (40 + 5));
}

test('nothing that became known after the gate closed moves the bids', async () => {
  const wave = (hour, size) => size * (1 + Math.sin(hour / 3.7) * Math.cos(hour / 29));
  const forecast = { model: 'VENDOR', vendorSeries: 'weather' };
  const loads = [{ key: 'town', demandMw: { series: 'meter', forecast: { model: 'PERSISTENCE' } } }];
  const reserveProducts = [{ ...AFRR, direction: 'UP', providers: ['engine'] }];
  await begin('2024-05-14', { ...windOf({ series: 'measured', forecast }), loads, reserveProducts }, (hour) =>
    wave(hour, 80),
  );
  await store('weather', -HISTORY_DAYS, [...history((hour) => wave(hour + 1, 5)), ...hours(24, 6)]);
  await store('measured', -HISTORY_DAYS, history((hour) => wave(hour, 5)).slice(0, -15));
  await store('meter', -HISTORY_DAYS, history((hour) => wave(hour + 9, 10)).slice(0, -15));
  const chosen = { pricePoints: undefined, pointCount: 4 };
  await server.setTime(time(-1, 12));
  const before = await bid(chosen);
  expect(new Set(before.bids.curves.map(({ volumesMw }) => String(volumesMw))).size).toBeGreaterThan(12);

  await server.setTime(time(2, 0));
  for (const series of ['price', 'weather', 'measured', 'meter']) {
    await store(series, -HISTORY_DAYS, [...history((hour) => wave(3 * hour, 4)), ...hours(24, 1)]);
  }
  await award();
  const after = await bid(chosen);
  expect([after.bids, after.totalCost]).toEqual([before.bids, before.totalCost]);
  expect(after.warnings).toContainEqual(expect.stringContaining('The gate closed'));
  expect(await tryBid({ asOf: time(-1, 13) })).toMatchObject(refusal('the gate closes at'));

  // Prices that are dated too early are named, and never read.
  await store('price', 0, hours(24, 500), { knownAt: time(-1, 8) });
  const misdated = await bid(chosen);
  expect(misdated.bids).toEqual(before.bids);
  expect(misdated.warnings).toContainEqual(expect.stringContaining(`Series "price" has prices of ${day}`));
  const peeking = await bid({ priceForecast: { model: 'VENDOR', vendorSeries: 'price' } });
  expect(peeking.error.message).toContain('would read them');
  // The same changes before the gate do move them.
  await award({ knownAt: time(-1, 11) });
  const awarded = await bid(chosen);
  expect(awarded.bids).not.toEqual(before.bids);
  await store('weather', 0, hours(24, 15), { knownAt: time(-1, 11) });
  expect((await bid(chosen)).bids).not.toEqual(awarded.bids);
});

describe('a routine', () => {
  const bidding = { localTime: '10:00', ...HOW };
  const set = (input) =>
    mutate(server, 'routineSet', {
      portfolio,
      scenario: 'base',
      localTime: '13:00',
      deadline: '15:00',
      publish: true,
      method: 'EXACT',
      bidding,
      ...input,
    });
  const tasks = async () =>
    (
      await read('routines { currentTasks { day step status waitingFor note run { positionMw clearing { id } } } }')
    ).routines[0].currentTasks.filter((task) => task.day === day);
  afterEach(() => mutate(server, 'routineStop', { portfolio, scenario: 'base' }));

  test('does the whole day', async () => {
    await begin('2024-06-11', { reserveProducts: [{ ...AFRR, direction: 'DOWN', providers: ['wind'] }] });
    await award();
    await expect(set({ bidding: { ...bidding, localTime: '12:30' } })).rejects.toThrow('before the gate closes');
    await expect(set({ bidding: { ...bidding, pricePoints: [50.05, 60] } })).rejects.toThrow('bidding.pricePoints[0]');
    await set({ intraday: { everyMinutes: 480 } });
    await at(-1, 10);
    await at(-1, 13);
    expect(await tasks()).toMatchObject([
      { step: 'BID', status: 'DONE' },
      { step: 'CLEARING', waitingFor: ['price'] },
      { step: 'DAY_AHEAD', waitingFor: ['price'] },
    ]);
    await store('price', 0, PRICES);
    await at(-1, 13);
    await at(0, 8);
    const onClearing = (positionMw) => ({ status: 'DONE', run: { positionMw, clearing: { id: expect.any(String) } } });
    expect(await tasks()).toMatchObject([{}, { status: 'DONE' }, onClearing(POSITION), onClearing(POSITION.slice(8))]);
    await mutate(server, 'routineStop', { portfolio, scenario: 'base' });
    await server.setTime(time(1, 1));
    await store('measured', 0, hours(24, 5));
    await server.jobsDone();
    expect(await income()).toMatchObject({
      dayAhead: expect.closeTo(DAY_AHEAD_INCOME),
      imbalance: expect.closeTo(-12 * 70 - 12 * 140),
      // 1 MW won at 5 until noon, and then 2 MW offered at 3.
      reserves: [{ product: 'afrr', income: expect.closeTo(12 * 5 + 12 * 6), unawardedIncome: expect.closeTo(12 * 6) }],
      total: expect.closeTo(DAY_AHEAD_INCOME - 12 * 210 + 12 * 11),
    });
  });

  test('says when prices stay away, and plans on a clearing that is recorded by hand', async () => {
    await begin('2024-07-09');
    await set();
    await at(-1, 10);
    await at(-1, 13);
    await at(-1, 15);
    expect((await tasks()).map(({ status }) => status)).toEqual(['DONE', 'MISSED', 'MISSED']);
    expect(await eventTypes()).toEqual(expect.arrayContaining(['clearing.missed', 'routine.missed']));
    await clear((await read('overview { tomorrow { bid { id } } }')).overview.tomorrow.bid.id, { prices: PRICES });
    await mutate(server, 'routineRun', { portfolio, scenario: 'base' });
    await at(-1, 15);
    expect((await tasks()).at(-1)).toMatchObject({ status: 'DONE', run: { positionMw: POSITION } });
  });

  test('that was down until the gate had closed says so, and plans with nothing traded', async () => {
    await begin('2024-08-13');
    await set();
    await store('price', 0, PRICES, { knownAt: time(-1, 9) });
    await at(-1, 13);
    expect(await tasks()).toMatchObject([
      { step: 'BID', status: 'MISSED', run: null },
      { status: 'DONE', note: expect.stringContaining('nothing is traded'), run: { positionMw: hours(24, 0) } },
    ]);
    expect(await eventTypes()).toContain('bid.missed');
  });
});

test('a day of 25 hours clears in 25 periods', () => clearsOnce('2024-10-27', 25));
