import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { Client, fetchExchange } from '@urql/core';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { auditServer } from 'graphql-http';
import { codeOf, createPortfolio } from '../access/support.js';
import { useServer } from '../support/server.js';

const PORTAL = 'https://portal.example';
const server = useServer({ env: { WINDLASS_CORS_ORIGINS: PORTAL, WINDLASS_LOG_LEVEL: 'silent' } });

beforeAll(() => createPortfolio(server, 'north'));

test("the endpoint passes the graphql-http audit's MUST rules", async () => {
  const results = await auditServer({ url: `${server.url}/graphql`, fetchFn: server.fetch });
  const musts = results.filter(({ name }) => name.startsWith('MUST'));
  expect(musts.length).toBeGreaterThan(10);
  expect(musts.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});

test('urql can query it', async () => {
  const client = new Client({
    url: `${server.url}/graphql`,
    exchanges: [fetchExchange],
    fetchOptions: { headers: { authorization: `Bearer ${server.key}` } },
  });
  const { data } = await client.query('query ($key: String!) { portfolio(key: $key) { currency } }', { key: 'north' });
  expect(data).toEqual({ portfolio: { currency: 'EUR' } });
});

test("a client that offers an upgrade to HTTP/2, as Java's does, gets an ordinary answer", async () => {
  const headers = {
    authorization: `Bearer ${server.key}`,
    'content-type': 'application/json',
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
    'http2-settings': '',
  };
  const sent = request(`${server.url}/graphql`, { method: 'POST', headers });
  const [response] = await once(sent.end(JSON.stringify({ query: '{ __typename }' })), 'response');
  expect(await json(response)).toEqual({ data: { __typename: 'Query' } });
});

test("a tool's introspection is within the limits", async () => {
  const schema = buildClientSchema(await server.query(getIntrospectionQuery({ inputValueDeprecation: true })));
  expect(schema.getQueryType().getFields()).toHaveProperty('portfolio');
});

test.each([
  [PORTAL, PORTAL],
  ['https://portal.example.org', null],
])('a preflight from %s allows %s', async (origin, allowed) => {
  const headers = { origin, 'access-control-request-method': 'POST' };
  const response = await fetch(`${server.url}/graphql`, { method: 'OPTIONS', headers });
  expect(response.headers.get('access-control-allow-origin')).toBe(allowed);
});

describe('errors', () => {
  test.each([
    ['bad syntax', '{ portfolio(', undefined],
    ['an unknown field', '{ portfolioz }', undefined],
    ['a variable of the wrong type', 'query ($key: String!) { portfolio(key: $key) { key } }', { key: 1 }],
    ['a missing variable', 'query ($key: String!) { portfolio(key: $key) { key } }', {}],
    ['a NUL in a lookup', 'query ($a: String!) { auditEvents(filter: { actor: $a }) { nodes { at } } }', { a: '\0' }],
    ['a subscription over HTTP', 'subscription { runProgress(runId: "1") { status } }', undefined],
  ])('%s is INVALID_INPUT', async (_, query, variables) => {
    expect(codeOf(await server.request(query, variables))).toBe('INVALID_INPUT');
  });

  test.each([
    ['application/json', '{"query":'],
    ['application/json', '[]'],
    ['application/json; charset=latin1', '{}'],
    ['text/plain', '{ viewer { id } }'],
  ])('a body of %s holding %s is INVALID_INPUT', async (type, body) => {
    const response = await server.fetch('/graphql', { method: 'POST', headers: { 'content-type': type }, body });
    expect([400, 415]).toContain(response.status);
    expect(codeOf(await response.json())).toBe('INVALID_INPUT');
  });

  test('a fault of the server shows neither stack nor SQL', async () => {
    await server.sql('ALTER TABLE "Portfolio" RENAME TO "Hidden"');
    const query = '{ portfolio(key: "not-cached") { key } }';
    const overHttp = await server.request(query);
    const overSocket = await server
      .subscribe(query)
      .next()
      .catch((error) => error);
    await server.sql('ALTER TABLE "Hidden" RENAME TO "Portfolio"');
    const error = {
      message: 'Windlass failed; the server log has the details.',
      locations: [{ line: 1, column: 3 }],
      path: ['portfolio'],
      extensions: { code: 'INTERNAL' },
    };
    expect(overHttp.errors).toEqual([error]);
    expect(overSocket.errors).toEqual([error]);
  });
});

test('health and metrics need no key', async () => {
  for (const path of ['/healthz', '/readyz']) expect((await fetch(server.url + path)).status).toBe(200);
  const metrics = await (await fetch(`${server.url}/metrics`)).text();
  expect(metrics).toMatch(/^windlass_graphql_request_duration_seconds_count\{status="200"\} [1-9]/m);
  expect(metrics).toContain('windlass_jobs{state="waiting"} 0');
});

test('a browser at /graphql gets GraphiQL, all of it from this server', async () => {
  const response = await fetch(`${server.url}/graphql`, { headers: { accept: 'text/html' } });
  expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
  const files = [...(await response.text()).matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)];
  expect(files).toHaveLength(5);
  for (const [, file] of files) {
    const url = new URL(file, response.url);
    expect([url.origin, (await fetch(url, { method: 'HEAD' })).status]).toEqual([server.url, 200]);
  }
});

test.each([
  ['/missing.js', 404],
  ['/%E0%A4%A', 400],
])('%s answers %d', async (path, status) => {
  expect((await fetch(server.url + path)).status).toBe(status);
});
