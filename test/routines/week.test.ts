// A plant buys 10 MW all day. Power costs 50 before local noon and 100 after, and a battery of 10 MWh saves 500.
import { DateTime } from 'luxon';
import { acknowledgement, priceReply } from '../feeds/support.js';
import { PLANT } from '../runs/support.js';
import { eventually } from '../support/eventually.js';
import { useMock } from '../support/mock-server.js';
import { mutate } from '../support/mutate.js';
import { startServer, useServer } from '../support/server.js';
import { playUntil, TASK } from './support.js';

const env = { WINDLASS_TOKEN_ENTSOE: 'a-made-up-token' };
const local = (date, time = '00:00') => DateTime.fromISO(`2024-10-${date}T${time}`, { zone: 'Europe/Berlin' });
const instant = (date, time) => local(date, time).toUTC().toISO();

const server = useServer({ worker: true, now: instant(24, '09:00'), env });
const [exchange, portal] = [useMock(), useMock()];
const portfolio = 'desk';

const at = (date, time) => playUntil(server, instant(date, time));
const read = async (fields) => (await server.query(`{ portfolio(key: "${portfolio}") { ${fields} } }`)).portfolio;
const latestTask = async () => (await read(`routines { currentTasks { ${TASK} } }`)).routines[0].currentTasks.at(-1);
const inForce = async (date) =>
  (await read(`plansInForce(day: "2024-10-${date}") { run { id totalCost inputsChanged caseFile } }`)).plansInForce;

const corrections = new Map();
function pricesThrough(lastDate) {
  const hours = local(lastDate).plus({ days: 1 }).diff(local(25)).as('hours');
  const prices = Array.from({ length: hours }, (_, hour) => {
    const time = local(25).plus({ hours: hour });
    return corrections.get(time.toFormat('dd HH')) ?? (time.hour < 12 ? 50 : 100);
  });
  return priceReply({ start: '2024-10-24T22:00Z', prices });
}
const publishPrices = (lastDate) => (exchange.answer = () => ({ body: pricesThrough(lastDate) }));

async function expectWaiting(date) {
  expect(await latestTask()).toMatchObject({
    day: `2024-10-${date}`,
    status: 'WAITING',
    waitingFor: ['price'],
    run: null,
  });
  expect(await inForce(date)).toEqual([]);
}

/** The worker dies with a delivery unanswered and a solved run not yet stored. */
async function killWorkerAtWork(date) {
  await server.stopWorker();
  await server.setTime(instant(date, '12:45'));
  const sentBefore = portal.requests.length;
  portal.answer = () => new Promise(() => undefined);
  corrections.set(`${date} 20`, 120);
  publishPrices(date);
  const doomed = await startServer({
    worker: true,
    now: instant(date, '12:45'),
    env: { ...env, DATABASE_URL: server.databaseUrl },
  });
  try {
    await eventually(() => portal.requests.length > sentBefore);
    await server.sql('BEGIN; LOCK TABLE "DispatchSummary" IN SHARE MODE');
    publishPrices(date + 1);
    await doomed.setTime(instant(date, '13:00'));
    const storing = `SELECT FROM pg_locks WHERE NOT granted AND relation = '"DispatchSummary"'::regclass`;
    await eventually(async () => (await server.sql(storing)).length > 0);
  } finally {
    await doomed.kill();
    await server.sql('ROLLBACK');
    await doomed.stop();
  }
}

test('a week with every mishap leaves each day one plan in force, and the portal every event', async () => {
  const accepted = new Set();
  const portalUp = ({ headers }) => (accepted.add(headers['webhook-id']), {});
  portal.answer = portalUp;
  exchange.answer = () => ({ body: acknowledgement('No matching data found') });
  const assets = {
    grid: PLANT.grid,
    loads: [{ key: 'town', demandMw: { constant: 10 } }],
    storageUnits: PLANT.storageUnits,
  };
  await mutate(server, 'portfolioCreate', { key: portfolio, timeZone: 'Europe/Berlin', currency: 'EUR', assets });
  await mutate(server, 'webhookCreate', { portfolio, url: portal.url });
  await mutate(server, 'feedSet', {
    portfolio,
    key: 'prices',
    entsoe: { area: 'DE-LU', series: 'price', address: exchange.url },
  });
  const routine = { scenario: 'base', localTime: '13:00', deadline: '20:00', publish: true, method: 'EXACT' };
  await mutate(server, 'routineSet', { portfolio, ...routine });

  // Thursday: all is well.
  await at(24, '09:00');
  publishPrices(25);
  await at(24, '13:00');
  expect(await inForce(25)).toHaveLength(1);

  // Friday: the prices are late.
  await at(25, '13:00');
  await at(25, '15:15');
  await expectWaiting(26);
  publishPrices(26);
  await at(25, '15:30');
  expect(await inForce(26)).toHaveLength(1);

  // Saturday: too many requests, before a day of 25 hours.
  exchange.answer = () => ({ status: 429, headers: { 'retry-after': '1800' } });
  await at(26, '13:00');
  const asked = exchange.requests.length;
  publishPrices(27);
  await at(26, '13:29');
  expect(exchange.requests).toHaveLength(asked);
  await expectWaiting(27);
  await at(26, '13:30');
  expect(await inForce(27)).toHaveLength(1);

  // Sunday: the clocks have gone back, and the reply breaks off.
  exchange.answer = () => ({ body: pricesThrough(28).slice(0, -300) });
  await at(27, '12:59');
  expect((await latestTask()).day).toBe('2024-10-27');
  await at(27, '13:00');
  await expectWaiting(28);
  publishPrices(28);
  await at(27, '13:05');

  // Monday: a price is corrected under the published plan, and the desk has the day planned again.
  publishPrices(29);
  await at(28, '13:00');
  corrections.set('29 18', 300);
  await at(28, '16:00');
  expect(await inForce(29)).toMatchObject([{ run: { inputsChanged: true } }]);
  const { routineRun } = await server.operation('routine-run', { input: { portfolio, scenario: 'base' } });
  expect(routineRun.userErrors).toEqual([]);
  await at(28, '16:00');
  expect(await inForce(29)).toMatchObject([{ run: { inputsChanged: false } }]);

  // Tuesday: the portal is down.
  portal.answer = () => ({ status: 503 });
  publishPrices(30);
  for (const time of ['13:00', '13:01', '13:10']) await at(29, time);
  expect(await inForce(30)).toHaveLength(1);
  portal.answer = portalUp;
  await at(29, '18:00');

  // Wednesday: the worker is killed.
  await killWorkerAtWork(30);
  expect(await inForce(31)).toEqual([]);
  portal.answer = portalUp;
  await server.setTime(instant(30, '13:05'));
  await server.startWorker();
  await at(30, '13:05');

  const plans = await Promise.all([25, 26, 27, 28, 29, 30, 31].map(inForce));
  const usual = 10 * (12 * 50 + 12 * 100) - 500;
  // On Tuesday the battery covers 5 of the 10 MW in the hour at 300.
  const costs = [usual, usual, usual + 10 * 50, usual, usual + 5 * 200, usual, usual];
  expect(plans.map((day) => day.map(({ run }) => Math.round(run.totalCost)))).toEqual(costs.map((cost) => [cost]));
  expect(plans.map(([{ run }]) => run.caseFile.periods)).toEqual([24, 24, 25, 24, 24, 24, 24]);

  const events = (await server.query(`{ events(portfolio: "${portfolio}") { nodes { id type } } }`)).events.nodes;
  const counts = {};
  for (const { type } of events) counts[type] = (counts[type] ?? 0) + 1;
  expect(counts).toEqual({ 'run.succeeded': 8, 'plan.published': 8, 'plan.inputs-changed': 2, 'feed.failed': 2 });
  await eventually(() => accepted.size >= events.length);
  expect([...accepted].sort()).toEqual(events.map(({ id }) => id).sort());
  const sent = portal.requests.map(({ headers, body }) => `${headers['webhook-id']} ${body}`);
  expect(sent.length).toBeGreaterThan(events.length + 2);
  expect(new Set(sent).size).toBe(events.length);
  expect((await server.operation('audit-verification')).auditVerification.intact).toBe(true);
}, 300_000);
