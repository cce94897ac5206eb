import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import { inWriteTransaction } from '../../src/audit/transaction.js';
import { emitEvents } from '../../src/events/index.js';
import { createDatabase } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { useMock } from '../support/mock-server.js';
import { mutate } from '../support/mutate.js';
import { startServer, useServer } from '../support/server.js';

let nowMs = Date.parse('2024-06-01T12:00:00Z');
const server = useServer({ now: new Date(nowMs) });
const portal = useMock();
let portfolio, portfolioId;

beforeEach(async () => {
  await server.sql('DELETE FROM "Webhook"');
  portfolio = `p${(nowMs += 1000)}`;
  await server.setTime(new Date(nowMs));
  const input = { key: portfolio, timeZone: 'UTC', currency: 'EUR' };
  portfolioId = (await mutate(server, 'portfolioCreate', input, 'portfolio { id }')).portfolio.id;
});

async function emit(texts, { type = 'run.failed', then = () => {} } = {}) {
  await inWriteTransaction(await server.context(), async (context) => {
    await emitEvents(
      context,
      texts.map((text) => ({ type, portfolioId, text, data: { runId: 'r1' } })),
    );
    then();
  });
}

async function pass(seconds) {
  await server.setTime(new Date((nowMs += seconds * 1000)));
  await server.runPeriodicTasks();
}

const hook = (path = '/hook', more = {}) =>
  mutate(server, 'webhookCreate', { portfolio, url: portal.url + path, ...more }, 'secret webhook { id url }');

async function deliveries() {
  const { webhooks } = await server.query(`{ webhooks(portfolio: "${portfolio}") {
    deliveries { nodes { status event { id } attempts { httpStatus error } } } } }`);
  return webhooks[0].deliveries.nodes;
}

test('a subscription and the query resume from a cursor, with nothing lost or repeated', async () => {
  const backlog = Array.from({ length: 502 }, (_, index) => `e${index}`);
  await emit(backlog);
  await emit(['other type'], { type: 'run.succeeded' });
  const read = async (args) =>
    (await server.query(`{ events(portfolio: "${portfolio}", ${args}) { nodes { text cursor data } } }`)).events.nodes;
  const [first] = await read('first: 1');
  expect(first).toMatchObject({ text: 'e0', data: { portfolio, runId: 'r1' } });
  expect(await read(`first: 1, after: "${first.cursor}"`)).toMatchObject([{ text: 'e1' }]);
  expect(await read('first: 1, newestFirst: true')).toMatchObject([{ text: 'other type' }]);

  const stream = server.subscribe(`subscription { events(after: "${first.cursor}", types: ["run.failed"]) { text } }`);
  const heard = [];
  for await (const { events } of stream) {
    if (heard.push(events.text) === 501) await emit(['live']);
    if (events.text === 'live') break;
  }
  expect(heard).toEqual([...backlog.slice(1), 'live']);
  await expect(read(`after: "${Buffer.from(portfolioId).toString('base64url')}"`)).rejects.toThrow('not the cursor');
  await expect(read('types: ["run.fail"]')).rejects.toThrow('must be one of run.succeeded');
});

test('without a portfolio, a caller gets the events of its own', async () => {
  await emit(['mine']);
  const viewer = await server.withRoles([{ portfolio, role: 'VIEWER' }]);
  expect((await viewer.query('{ events { nodes { text } } }')).events.nodes).toEqual([{ text: 'mine' }]);
});

test("a delivery verifies with the specification's library, and only a committed change sends one", async () => {
  const { secret } = await hook('/hook', { events: ['run.failed'] });
  await expect(emit(['undone'], { then: () => JSON.parse('') })).rejects.toThrow('JSON');
  await emit(['not asked for'], { type: 'run.succeeded' });
  await emit(['Plant <!channel> Süd\nfailed.']);
  await pass(0);
  expect(portal.requests).toHaveLength(1);
  const [{ body, headers }] = portal.requests;
  expect(new Webhook(secret).verify(body, headers)).toEqual({
    id: headers['webhook-id'],
    type: 'run.failed',
    timestamp: new Date(nowMs).toISOString(),
    data: { portfolio, runId: 'r1' },
    text: `[${portfolio}] Plant &lt;!channel&gt; Süd failed.`,
  });
  expect(() => new Webhook(secret).verify(body.replace('r1', 'r2'), headers)).toThrow('signature');
});

test('retries come after 5 s, obey Retry-After, follow no redirect, keep one id and are logged', async () => {
  await hook();
  const answers = [{ status: 500 }, { status: 429, headers: { 'retry-after': '600' } }];
  answers.push({ status: 307, headers: { location: '/elsewhere' } }, { status: 204 });
  portal.answer = () => answers.shift();
  await emit(['failed']);
  const calls = [];
  for (const seconds of [0, 4, 1, 599, 1, 120, 86_400])
    calls.push(await pass(seconds).then(() => portal.requests.length));
  expect(calls).toEqual([1, 1, 2, 2, 3, 4, 4]);
  const [{ status, event, attempts }] = await deliveries();
  expect([status, ...attempts.map(({ httpStatus }) => httpStatus)]).toEqual(['DELIVERED', 500, 429, 307, 204]);
  expect(portal.requests.map(({ path, headers }) => path + headers['webhook-id'])).toEqual(
    Array(4).fill(`/hook${event.id}`),
  );
  expect(await (await server.fetch('/metrics')).text()).toContain('webhook_attempts_total{outcome="failed"} 3');
});

test('a delivery is given up after 12 attempts, 410 pauses the webhook, and both can be undone', async () => {
  const webhookId = (await hook()).webhook.id;
  portal.answer = () => ({ status: 503 });
  await emit(['failed']);
  for (let day = 0; day < 13; day++) await pass(86_400);
  const [{ status, event }] = await deliveries();
  expect([status, portal.requests.length]).toEqual(['FAILED', 12]);

  portal.answer = () => ({ status: 410 });
  await mutate(server, 'webhookResend', { webhookId, eventId: event.id });
  await pass(0);
  await emit(['while paused']);
  await pass(60);
  expect(portal.requests).toHaveLength(13);
  portal.answer = () => ({});
  await mutate(server, 'webhookUpdate', { webhookId, enabled: true });
  await pass(0);
  expect(await deliveries()).toMatchObject([{ status: 'DELIVERED' }, { status: 'DELIVERED' }]);
});

test('a receiver that hangs holds up no other, and a stopped worker hands its delivery back', async () => {
  await hook('/hangs');
  await hook('/quick');
  portal.answer = ({ path }) => (path === '/hangs' ? new Promise(() => {}) : {});
  await server.startWorker();
  await emit(['one', 'two']);
  const paths = () => portal.requests.map(({ path }) => path).sort();
  await eventually(() => expect(paths()).toEqual(['/hangs', '/quick', '/quick']));
  await server.stopWorker();
  portal.answer = () => ({});
  await pass(0);
  expect(await deliveries()).toMatchObject([{ status: 'DELIVERED' }, { status: 'DELIVERED' }]);
});

test('neither the secret nor a secret in the address is shown again, and other hosts are refused', async () => {
  const { secret, webhook } = await hook('/services/Xy7hunter2?sig=hunter2');
  expect(webhook.url).toBe(`${portal.url}/services/…?…`);
  portal.answer = ({ path }) => ({ status: 500, body: path });
  await emit(['failed']);
  await pass(0);
  const shown = JSON.stringify([await deliveries(), await server.sql('SELECT * FROM "AuditEvent"')]);
  expect(shown).toContain('webhook.created');
  for (const hidden of ['hunter2', secret.slice(6)]) expect(shown).not.toContain(hidden);
  await expect(hook('', { url: portal.url.replace('127.0.0.1', 'localhost') })).rejects.toThrow('OUTBOUND_HOSTS');
});

test('a pending delivery and a cursor survive backup and restore', async () => {
  const { secret } = await hook();
  await emit(['before', 'pending']);
  const { events } = await server.query(`{ events(portfolio: "${portfolio}") { nodes { id cursor } } }`);
  const folder = mkdtempSync(join(tmpdir(), 'windlass-events-'));
  const database = await createDatabase();
  const env = { DATABASE_URL: database.url };
  let restored;
  try {
    expect(await server.cli(['backup', join(folder, 'backup')])).toMatchObject({ exitCode: 0 });
    expect(await server.cli(['restore', join(folder, 'backup')], env)).toMatchObject({ exitCode: 0 });
    restored = await startServer({ env });
    await restored.runPeriodicTasks();
    const sent = portal.requests.map(({ body, headers }) => new Webhook(secret).verify(body, headers).id);
    expect(sent).toEqual(events.nodes.map(({ id }) => id));
    await inWriteTransaction(await restored.context(), (context) =>
      emitEvents(context, [{ type: 'run.failed', portfolioId, text: 'after', data: {} }]),
    );
    const resumed = await restored.query(`{ events(after: "${events.nodes[0].cursor}") { nodes { text } } }`);
    expect(resumed.events.nodes).toEqual([{ text: 'pending' }, { text: 'after' }]);
  } finally {
    await restored?.stop();
    await database.drop();
    rmSync(folder, { recursive: true });
  }
});
