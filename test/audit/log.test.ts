import { createHash } from 'node:crypto';
import { newPortfolio } from '../portfolios/support.js';
import { startServer, useServer } from '../support/server.js';

const server = useServer({ worker: false });

const events = async (filter, page = {}, client = server) =>
  (await client.operation('audit-events', { filter, ...page })).auditEvents;
const summaries = async (filter) => (await events(filter)).nodes.map((event) => event.summary);

test('each change is logged with its actor and the hash of what it stored', async () => {
  const plan = await newPortfolio(server);
  const planner = await server.withRoles([{ portfolio: plan.key, role: 'PLANNER' }]);
  const { viewer } = await planner.query('{ viewer { id name } }');

  await planner.operation('scenario-update', {
    input: { portfolio: plan.key, scenario: 'base', expectedVersion: 1, message: 'No gas', removeAssets: ['gas'] },
  });

  const head = await plan.head('id contentHash');
  expect((await events({ portfolio: plan.key, actor: viewer.id })).nodes).toMatchObject([
    { action: 'version.committed', actor: viewer, subjectId: head.id, contentHash: head.contentHash },
  ]);
});

test('the log is filtered by text, action and time, with wildcards taken as text', async () => {
  await server.setTime(new Date('2100-01-01T00:00:00Z'));
  const plan = await newPortfolio(server);
  await plan.update(1, {}, { message: 'Up 10% at noon' });
  await server.setTime(new Date('2100-01-02T00:00:00Z'));
  await plan.update(2, {}, { message: 'Up 100 at noon' });
  const portfolio = plan.key;

  expect(await summaries({ portfolio, text: 'UP 10%' })).toEqual([expect.stringContaining('Up 10% at noon')]);
  expect(await summaries({ portfolio, from: '2100-01-02T00:00:00Z' })).toEqual([expect.stringContaining('Up 100')]);
  expect(await summaries({ portfolio, action: 'version.committed', to: '2100-01-02T00:00:00Z' })).toHaveLength(2);
});

test('the hash of an event can be recomputed by the documented recipe', async () => {
  const [{ hash, previousHash, ...fields }] = await server.sql('SELECT * FROM "AuditEvent" WHERE sequence = 2');
  const sha256 = (text) => createHash('sha256').update(text).digest('hex');

  expect(sha256(previousHash + sha256(JSON.stringify(fields, Object.keys(fields).sort())))).toBe(hash);
});

test('the chain stays whole under writers on two servers, and reads in pages without a gap', async () => {
  const second = await startServer({ env: { DATABASE_URL: server.databaseUrl } });
  try {
    await Promise.all(Array.from({ length: 20 }, (_, index) => newPortfolio(index % 2 ? server : second)));
  } finally {
    await second.stop();
  }

  const { intact, eventCount } = (await server.operation('audit-verification')).auditVerification;
  const first = await events({}, { first: 30 });
  const rest = await events({}, { first: 500, after: first.pageInfo.endCursor });

  expect(intact).toBe(true);
  expect([...first.nodes, ...rest.nodes].map((event) => event.sequence)).toEqual(
    Array.from({ length: eventCount }, (_, index) => eventCount - index),
  );
});
