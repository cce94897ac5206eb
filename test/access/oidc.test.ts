import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { apiClient } from '../support/client.js';
import { startServer } from '../support/server.js';
import { codeOf, createPortfolio } from './support.js';

const GRANT = `mutation ($input: GrantCreateInput!) { grantCreate(input: $input) { grant { id } userErrors { code } } }`;
const PORTFOLIOS = '{ portfolios { nodes { key } } }';
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
let provider, issuer, keys, server;
let providerIsUp = true;

function claimsWith(claims) {
  return { iss: issuer, aud: 'windlass', sub: 'user-1', exp: inSeconds(600), ...claims };
}

async function signedIn(claims, key = keys.privateKey) {
  return apiClient(server.url, await new SignJWT(claimsWith(claims)).setProtectedHeader({ alg: 'ES256' }).sign(key));
}

beforeAll(async () => {
  keys = await generateKeyPair('ES256');
  const keySet = { keys: [await exportJWK(keys.publicKey)] };
  provider = createServer((request, response) => {
    const found = { '/.well-known/openid-configuration': { issuer, jwks_uri: `${issuer}/keys` }, '/keys': keySet };
    response.writeHead(providerIsUp ? 200 : 503).end(JSON.stringify(found[request.url]));
  });
  await once(provider.listen(0, '127.0.0.1'), 'listening');
  issuer = `http://127.0.0.1:${provider.address().port}`;
  server = await startServer({
    env: { WINDLASS_OIDC_ISSUER: issuer, WINDLASS_OIDC_AUDIENCE: 'windlass', WINDLASS_LOG_LEVEL: 'silent' },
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
