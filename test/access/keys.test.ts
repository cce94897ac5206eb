import { apiClient } from '../support/client.js';
import { useServer } from '../support/server.js';
import { codeOf, createPortfolio } from './support.js';

const server = useServer({ now: '2030-01-01T00:00:00Z' });
const VIEWER = '{ viewer { name grants { role portfolio { key } } } }';
const CREATE = `mutation ($input: ApiKeyCreateInput!) { apiKeyCreate(input: $input) { secret userErrors { code field } } }`;
const REVOKE = `mutation ($id: ID!) { apiKeyRevoke(input: { apiKeyId: $id }) { apiKey { revokedAt } userErrors { code } } }`;

beforeAll(async () => {
  await createPortfolio(server, 'north');
  await createPortfolio(server, 'south');
});

test.each([undefined, 'wl_unknown', 'a.b.c'])('a request with the key %s is refused', async (key) => {
  const answer = await apiClient(server.url, key).request('{ __typename }');
  expect([answer.status, codeOf(answer), answer.data]).toEqual([401, 'UNAUTHENTICATED', undefined]);
});

test('a key has its name and roles, and its secret is stored nowhere', async () => {
  const client = await server.withRoles([{ portfolio: 'north', role: 'PLANNER' }], { name: 'portal' });
  expect((await client.query(VIEWER)).viewer).toEqual({
    name: 'portal',
    grants: [{ role: 'PLANNER', portfolio: { key: 'north' } }],
  });
  const stored = JSON.stringify([await server.sql('TABLE "ApiKey"'), await server.sql('TABLE "AuditEvent"')]);
  expect(stored).toContain(client.keyId);
  expect(stored).not.toContain(client.key.slice(3));
});

test('a key stops at its expiry', async () => {
  const client = await server.withRoles([{ role: 'VIEWER' }], { expiresAt: '2030-01-02T00:00:00Z' });
  await server.setTime('2030-01-01T23:59:59Z');
  expect((await client.request(VIEWER)).status).toBe(200);
  await server.setTime('2030-01-02T00:00:00Z');
  expect(codeOf(await client.request(VIEWER))).toBe('UNAUTHENTICATED');
});

test('a revoked key stops at once, and the log records the revocation once', async () => {
  const client = await server.withRoles([{ role: 'VIEWER' }]);
  await client.query(VIEWER);
  const first = await server.query(REVOKE, { id: client.keyId });
  expect(codeOf(await client.request(VIEWER))).toBe('UNAUTHENTICATED');
  expect(await server.query(REVOKE, { id: client.keyId })).toEqual(first);
  const events = await server.sql('SELECT action FROM "AuditEvent" WHERE "subjectId" = $1 ORDER BY sequence', [
    client.keyId,
  ]);
  expect(events.map(({ action }) => action)).toEqual(['key.created', 'key.revoked']);
});

test.each([
  [{ name: ' ' }, 'INVALID_INPUT', 'name'],
  [{ grants: [] }, 'INVALID_INPUT', 'grants'],
  [{ expiresAt: '2020-01-01T00:00:00Z' }, 'INVALID_INPUT', 'expiresAt'],
  [{ grants: [{ role: 'VIEWER', portfolio: 'west' }] }, 'NOT_FOUND', 'grants[0].portfolio'],
])('a key with %j is refused', async (fault, code, field) => {
  const { apiKeyCreate } = await server.query(CREATE, { input: { name: 'k', grants: [{ role: 'VIEWER' }], ...fault } });
  expect(apiKeyCreate).toEqual({ secret: null, userErrors: [{ code, field }] });
});

describe("one portfolio's admin", () => {
  let admin;
  beforeAll(async () => {
    admin = await server.withRoles([
      { portfolio: 'north', role: 'ADMIN' },
      { portfolio: 'south', role: 'VIEWER' },
    ]);
  });

  test.each([{ role: 'VIEWER' }, { role: 'VIEWER', portfolio: 'south' }])('cannot hand out %j', async (grant) => {
    expect(codeOf(await admin.request(CREATE, { input: { name: 'k', grants: [grant] } }))).toBe('FORBIDDEN');
  });

  test('sees and revokes only the keys that reach no further', async () => {
    const own = await admin.withRoles([{ portfolio: 'north', role: 'VIEWER' }]);
    const wider = [
      await server.withRoles([{ role: 'VIEWER' }]),
      await server.withRoles(['north', 'south'].map((portfolio) => ({ portfolio, role: 'VIEWER' }))),
    ];
    const listed = (await admin.query('{ apiKeys { nodes { id } } }')).apiKeys.nodes.map(({ id }) => id);
    expect(listed).toContain(own.keyId);
    for (const { keyId } of wider) {
      expect(listed).not.toContain(keyId);
      expect((await admin.query(REVOKE, { id: keyId })).apiKeyRevoke.userErrors).toEqual([{ code: 'NOT_FOUND' }]);
    }
    expect((await admin.query(REVOKE, { id: own.keyId })).apiKeyRevoke.userErrors).toEqual([]);
  });
});

test('the command line makes, lists and revokes a key', async () => {
  const made = await server.cli(['key', 'create', 'scada', '--role', 'planner', '--portfolio', 'south']);
  const client = apiClient(server.url, made.stdout.trim());
  expect((await client.query(VIEWER)).viewer.grants).toEqual([{ role: 'PLANNER', portfolio: { key: 'south' } }]);
  const row = (await server.cli(['key', 'list'])).stdout.split('\n').find((line) => line.includes('scada'));
  expect(row).toContain('PLANNER on "south"');
  expect((await server.cli(['key', 'revoke', /[0-9a-f-]{36}/.exec(row)[0]])).exitCode).toBe(0);
  expect(codeOf(await client.request(VIEWER))).toBe('UNAUTHENTICATED');
});

test('requests that arrive together keep their own keys, and none sent after a revocation passes', async () => {
  const [first, second] = await Promise.all(
    ['first', 'second'].map((name) => server.withRoles([{ role: 'VIEWER' }], { name })),
  );
  const askTogether = () =>
    Promise.all(
      [first, second, first, second].map(async (client) => {
        const answer = await client.request('{ viewer { name } }');
        return codeOf(answer) ?? answer.data.viewer.name;
      }),
    );
  expect(await askTogether()).toEqual(['first', 'second', 'first', 'second']);
  await server.query(`mutation { apiKeyRevoke(input: { apiKeyId: "${first.keyId}" }) { userErrors { code } } }`);
  expect(await askTogether()).toEqual(['UNAUTHENTICATED', 'second', 'UNAUTHENTICATED', 'second']);
});
