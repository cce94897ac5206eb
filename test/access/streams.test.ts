import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { LIMITS } from '../../src/platform/limits.js';
import { startServer, useServer } from '../support/server.js';
import { createPortfolio } from './support.js';
import { DAY, mutate } from './target.js';

const server = useServer({ now: '2030-01-01T00:00:00Z' });
const PROGRESS = 'subscription ($runId: ID!) { runProgress(runId: $runId) { status portfolio { name } } }';
const VIEWER = [{ portfolio: 'north', role: 'VIEWER' }];
let runId;

beforeAll(() => createPortfolio(server, 'north'));
beforeEach(async () => {
  const input = { portfolio: 'north', scenario: 'base', day: DAY };
  runId = (await mutate(server, 'dispatchStart', input, 'run { id }')).run.id;
});

async function openStream(client) {
  const events = client.subscribe(PROGRESS, { runId });
  expect((await events.next()).value.runProgress.status).toBe('QUEUED');
  return events;
}

test('a change on one server reaches a subscriber on another, with nothing left over from the event before', async () => {
  const other = await startServer({ env: { DATABASE_URL: server.databaseUrl } });
  try {
    const events = await openStream(other);
    await mutate(server, 'portfolioUpdate', { portfolio: 'north', name: 'Renamed' });
    await mutate(server, 'runCancel', { runId });
    expect((await events.next()).value.runProgress).toEqual({ status: 'CANCELLED', portfolio: { name: 'Renamed' } });
    expect((await events.next()).done).toBe(true);
  } finally {
    await other.stop();
  }
});

test('revoking a key ends its stream before the next event, and no other stream', async () => {
  const client = await server.withRoles(VIEWER);
  const [revoked, kept] = [await openStream(client), await openStream(await server.withRoles(VIEWER))];
  await mutate(server, 'apiKeyRevoke', { apiKeyId: client.keyId });
  await mutate(server, 'runCancel', { runId });
  await expect(revoked.next()).rejects.toMatchObject({ closeCode: 4401 });
  expect((await kept.next()).value.runProgress.status).toBe('CANCELLED');
});

test('a stream ends when its key expires, even if nothing happens', async () => {
  const events = await openStream(await server.withRoles(VIEWER, { expiresAt: '2030-01-02T00:00:00Z' }));
  await server.setTime('2030-01-02T00:00:00Z');
  await expect(events.next()).rejects.toMatchObject({ closeCode: 4401 });
});

test("one key's subscriptions are limited over all its sockets", async () => {
  const client = await server.withRoles(VIEWER);
  const socket = createClient({
    url: `${server.url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { Authorization: `Bearer ${client.key}` },
  });
  const open = () => socket.iterate({ query: PROGRESS, variables: { runId } }).next();
  await Promise.all(Array.from({ length: LIMITS.subscriptionsPerKey }, open));
  const refused = await client
    .subscribe(PROGRESS, { runId })
    .next()
    .catch((error) => error);
  await socket.dispose();
  expect(refused.errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
});
