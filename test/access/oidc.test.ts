import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { mutate } from '../support/mutate.js';
import { apiClient } from '../support/client.js';
import { startServer } from '../support/server.js';
import { codeOf, createPortfolio } from './support.js';

const GRANT = `mutation ($input: GrantCreateInput!) { grantCreate(input: $input) { grant { id } userErrors { code } } }`;
const PORTFOLIOS = '{ portfolios { nodes { key } } }';
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
let provider, issuer, keys, server;
let providerIsUp = true;
let issuerSuffix = '';

function claimsWith(claims) {
  return { iss: issuer, aud: 'windlass', sub: 'user-1', exp: inSeconds(600), ...claims };
}

function tokenWith(claims, header, key = keys.privateKey) {
  return new SignJWT(claimsWith(claims)).setProtectedHeader({ alg: 'ES256', ...header }).sign(key);
}

async function signedIn(claims, key) {
  return apiClient(server.url, await tokenWith(claims, {}, key));
}

beforeAll(async () => {
  keys = await generateKeyPair('ES256');
  const keySet = { keys: [await exportJWK(keys.publicKey)] };
  provider = createServer((request, response) => {
    const found = {
      '/.well-known/openid-configuration': { issuer: issuer + issuerSuffix, jwks_uri: `${issuer}/keys` },
      '/keys': keySet,
    };
    response.writeHead(providerIsUp ? 200 : 503).end(JSON.stringify(found[request.url]));
  });
  await once(provider.listen(0, '127.0.0.1'), 'listening');
  issuer = `http://127.0.0.1:${provider.address().port}`;
  server = await startServer({
    env: {
      WINDLASS_OIDC_ISSUER: issuer,
      WINDLASS_OIDC_AUDIENCE: 'windlass',
      WINDLASS_OIDC_GROUPS_CLAIM: 'groups, realm_access.roles, resource_access.vpp.api.roles, https://x.example/roles',
      WINDLASS_LOG_LEVEL: 'silent',
    },
  });
  await createPortfolio(server, 'north');
});

afterAll(async () => {
  await server.stop();
  provider.close();
});

test('while the provider is down a token gets UNAVAILABLE, and keys still work', async () => {
  providerIsUp = false;
  const answers = [await (await signedIn({})).request(PORTFOLIOS), await server.request(PORTFOLIOS)];
  providerIsUp = true;
  expect(answers.map(codeOf)).toEqual(['UNAVAILABLE', undefined]);
});

test('a provider that calls itself otherwise is named as the cause', async () => {
  issuerSuffix = '/';
  const { errors } = await (await signedIn({})).request(PORTFOLIOS);
  issuerSuffix = '';
  expect(errors[0].message).toContain(`calls itself "${issuer}/", but WINDLASS_OIDC_ISSUER is "${issuer}"`);
});

test('a person without a grant sees nothing', async () => {
  expect((await (await signedIn({})).query(PORTFOLIOS)).portfolios.nodes).toEqual([]);
});

test.each([
  ['another issuer', () => signedIn({ iss: 'https://other.example' })],
  ['another audience', () => signedIn({ aud: 'billing' })],
  ['a past expiry', () => signedIn({ exp: inSeconds(-1) })],
  ['no expiry', () => signedIn({ exp: undefined })],
  ['no subject', () => signedIn({ sub: '' })],
  ["a stranger's signature", async () => signedIn({}, (await generateKeyPair('ES256')).privateKey)],
  ['no signature', () => apiClient(server.url, new UnsecuredJWT(claimsWith({})).encode())],
])('a token with %s is refused', async (_, client) => {
  expect(codeOf(await (await client()).request(PORTFOLIOS))).toBe('UNAUTHENTICATED');
});

test("a group's grant lets its members plan, and the audit log names the person", async () => {
  await server.query(GRANT, { input: { group: 'planners', portfolio: 'north', role: 'PLANNER' } });
  const member = await signedIn({ sub: 'user-2', name: 'Planner on duty', groups: ['staff', 'planners'] });
  await member.operation('scenario-fork', { input: { portfolio: 'north', scenario: 'base', key: 'winter' } });
  expect(await server.sql('SELECT "actorId", "actorName" FROM "AuditEvent" ORDER BY sequence DESC LIMIT 1')).toEqual([
    { actorId: 'oidc:user-2', actorName: 'Planner on duty' },
  ]);
  const namesake = await signedIn({ sub: 'planners' });
  expect((await namesake.query(PORTFOLIOS)).portfolios.nodes).toEqual([]);
});

test('a grant given twice ends with one revocation', async () => {
  const input = { subject: 'user-3', role: 'VIEWER' };
  await server.query(GRANT, { input });
  const { id } = (await server.query(GRANT, { input })).grantCreate.grant;
  const person = await signedIn({ sub: 'user-3' });
  expect((await person.query(PORTFOLIOS)).portfolios.nodes).toEqual([{ key: 'north' }]);
  await server.query(`mutation ($id: ID!) { grantRevoke(input: { grantId: $id }) { grant { id } } }`, { id });
  expect((await person.query(PORTFOLIOS)).portfolios.nodes).toEqual([]);
});

test.each([{}, { subject: 'a', group: 'b' }])('a grant for %j is refused', async (holder) => {
  const { grantCreate } = await server.query(GRANT, { input: { role: 'VIEWER', ...holder } });
  expect(grantCreate.userErrors).toEqual([{ code: 'INVALID_INPUT' }]);
});

test.each([
  [{ iss: 'https://other.example' }, () => `"https://other.example", but WINDLASS_OIDC_ISSUER is "${issuer}"`],
  [{ aud: 'billing' }, () => '"billing", but WINDLASS_OIDC_AUDIENCE is "windlass"'],
])('a token with %j is told both values', async (claims, expected) => {
  expect((await (await signedIn(claims)).request(PORTFOLIOS)).errors[0].message).toContain(expected());
});

test.each([
  ['logout+jwt', {}, 401],
  ['JWT', { events: { 'http://schemas.openid.net/event/backchannel-logout': {} } }, 401],
  ['application/secevent+jwt', {}, 401],
  ['JWT', { typ: 'ID' }, 401],
  ['JWT', { typ: 'Refresh' }, 401],
  ['JWT', { token_use: 'id' }, 401],
  ['Logout', {}, 401],
  ['JWT', { token_type: 'refresh_token' }, 401],
  ['JWT', { events: ['read'] }, 200],
  ['JWT', { typ: 'Bearer', token_use: 'access' }, 200],
  ['at+jwt', {}, 200],
  ['application/at+JWT', {}, 200],
])('a token of the type %s with %j gets %i', async (typ, claims, status) => {
  expect((await apiClient(server.url, await tokenWith(claims, { typ })).request(PORTFOLIOS)).status).toBe(status);
});

describe('claims', () => {
  const viewerWith = async (claims) =>
    (await (await signedIn(claims)).query('{ viewer { id subjects groups warnings grants { role } } }')).viewer;

  test('groups are found in nested claims and under names with dots, and `viewer` shows them', async () => {
    await server.query(GRANT, { input: { group: 'audit', role: 'AUDITOR' } });
    const claims = {
      realm_access: { roles: ['audit'] },
      resource_access: { 'vpp.api': { roles: ['b'] } },
      'https://x.example/roles': 'c',
    };
    expect(await viewerWith(claims)).toMatchObject({ groups: ['audit', 'b', 'c'], grants: [{ role: 'AUDITOR' }] });
  });

  test.each([
    ['/north/desk', 1],
    ['north/desk', 1],
    ['/south/north/desk', 0],
    ['/north', 0],
    ['/north/desk/guests', 0],
  ])('the group path %s meets %i grant to north/desk', async (group, count) => {
    await server.query(GRANT, { input: { group: 'north/desk', role: 'VIEWER' } });
    expect((await viewerWith({ groups: [group] })).grants).toHaveLength(count);
  });

  test("a grant may name Entra's object id, and the audit log's id stays the subject", async () => {
    await server.query(GRANT, { input: { subject: 'object-7', role: 'PLANNER' } });
    expect(await viewerWith({ sub: 'pairwise', oid: 'object-7' })).toEqual({
      ...{ id: 'oidc:pairwise', subjects: ['pairwise', 'object-7'], groups: [], warnings: [] },
      grants: [{ role: 'PLANNER' }],
    });
  });

  test.each([{ _claim_names: { groups: 'src1' } }, { hasgroups: true }])(
    'a group overage, %j, is named',
    async (claims) => {
      const named = expect.stringContaining('group overage');
      expect((await viewerWith(claims)).warnings).toEqual([named]);
      const person = await signedIn(claims);
      expect((await person.request(PORTFOLIOS)).extensions.warnings).toEqual([named]);
      expect((await person.request('{ apiKeys { nodes { id } } }')).errors[0].message).toEqual(named);
    },
  );
});

test('a graphql-ws client whose token expires reconnects with a new one, and its subscription goes on', async () => {
  const input = { portfolio: 'north', scenario: 'base', day: '2024-06-01' };
  const runId = (await mutate(server, 'dispatchStart', input, 'run { id }')).run.id;
  const tokens = await Promise.all(
    [600, 7200].map((seconds) => tokenWith({ groups: ['planners'], exp: inSeconds(seconds) })),
  );
  const closings = [];
  const socket = createClient({
    url: `${server.url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: () => ({ authorization: `Bearer ${tokens.shift()}` }),
    retryWait: () => Promise.resolve(),
    on: { closed: ({ code, reason }) => closings.push([code, reason]) },
  });
  const events = socket.iterate({ query: `subscription { runProgress(runId: "${runId}") { status } }` });
  const nextStatus = async () => (await events.next()).value.data.runProgress.status;
  expect(await nextStatus()).toBe('QUEUED');
  await server.setTime(new Date(inSeconds(3600) * 1000).toISOString());
  expect(await nextStatus()).toBe('QUEUED');
  expect(closings).toEqual([[4403, 'TOKEN_EXPIRED']]);
  await mutate(server, 'runCancel', { runId });
  expect(await nextStatus()).toBe('CANCELLED');
  await socket.dispose();
});
