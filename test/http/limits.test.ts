import { LIMITS } from '../../src/platform/limits.js';
import { codeOf } from '../access/support.js';
import { useServer } from '../support/server.js';

const REQUESTS_PER_MINUTE = 40;
const server = useServer({ env: { WINDLASS_REQUESTS_PER_MINUTE: String(REQUESTS_PER_MINUTE) } });
const newViewer = () => server.withRoles([{ role: 'VIEWER' }]);

const TRANSPORTS = {
  HTTP: (client, query, variables) => client.request(query, variables),
  WebSocket: (client, query, variables) =>
    client
      .subscribe(query, variables)
      .next()
      .then(
        () => ({}),
        (error) => error,
      ),
};

/** A query with this many levels of fields. */
function nested(levels) {
  const parents = levels - 4;
  return `{ portfolio(key: "p") { scenario(key: "s") { head { ${'parent { '.repeat(parents)} number ${'}'.repeat(parents)} } } } }`;
}

const deepThroughFragments = `{ portfolio(key: "p") { scenario(key: "s") { head { ...A } } } }
  fragment A on ScenarioVersion { ${'parent { '.repeat(10)} ...B ${'}'.repeat(10)} }
  fragment B on ScenarioVersion { ${'parent { '.repeat(10)} number ${'}'.repeat(10)} }`;

const doublingFragments = `{ ...F0 } fragment F40 on Query { __typename }
  ${Array.from({ length: 40 }, (_, n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`).join('\n')}`;

const pagesOfPages = `query ($size: Int) { portfolios(first: $size) { nodes { scenarios {
  versions(first: $size) { nodes { number } } } } } }`;

describe.each(Object.entries(TRANSPORTS))('over %s', (_, send) => {
  let client;
  beforeAll(async () => (client = await newViewer()));

  test('the deepest query allowed passes', async () => {
    expect(codeOf(await send(client, nested(LIMITS.queryDepth)))).toBeUndefined();
  });

  test.each([
    ['one level more', nested(LIMITS.queryDepth + 1)],
    ['depth hidden in fragments', deepThroughFragments],
    ['nesting that would overflow the parser', nested(20_000)],
    ['too many fields', `{ ${'__typename '.repeat(LIMITS.queryFields + 1)} }`],
    ['fragments that double forty times', doublingFragments],
    ['many verifications at once', `{ ${[...'abcdef'].map((alias) => `${alias}: auditVerification { intact }`)} }`],
    ['a page that is too long', '{ portfolios(first: 501) { nodes { key } } }'],
  ])('%s is refused', async (_, query) => {
    expect(codeOf(await send(client, query))).toBe('LIMIT_EXCEEDED');
  });

  test('fragments in a circle are refused', async () => {
    const answer = await send(client, '{ ...A } fragment A on Query { ...B } fragment B on Query { ...A }');
    expect(codeOf(answer)).toBe('INVALID_INPUT');
  });

  test('cost follows the page sizes in the variables', async () => {
    expect(codeOf(await send(client, pagesOfPages, { size: 50 }))).toBeUndefined();
    expect(codeOf(await send(client, pagesOfPages, { size: 500 }))).toBe('LIMIT_EXCEEDED');
  });

  test('a query that passed is measured again when a condition or a default no longer keeps it small', async () => {
    const query = `query ($size: Int = 1, $all: Boolean = true) { portfolios(first: 500) { nodes { scenarios {
      versions(first: $size) @include(if: $all) { nodes { a: number b: number c: number d: number e: number } } } } } }`;
    const codes = [];
    for (const variables of [
      {},
      { size: null },
      { size: 500, all: false },
      { size: 500, all: true },
      {},
      { size: '500' },
    ]) {
      codes.push(codeOf(await send(client, query, variables)));
    }
    expect(codes).toEqual([undefined, 'LIMIT_EXCEEDED', undefined, 'LIMIT_EXCEEDED', undefined, 'INVALID_INPUT']);
  });

  test("one key's rate is limited, and no other's", async () => {
    const busy = await newViewer();
    const codes = [];
    for (let sent = 0; sent <= REQUESTS_PER_MINUTE; sent++) codes.push(codeOf(await send(busy, '{ __typename }')));
    expect(codes).toEqual([...Array(REQUESTS_PER_MINUTE).fill(undefined), 'RATE_LIMITED']);
    expect(codeOf(await send(client, '{ __typename }'))).toBeUndefined();
  });
});

test('a body of many megabytes is read whole, and refused if it is no JSON', async () => {
  const post = (body) =>
    server.fetch('/graphql', { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  const query = '{ Größe }';
  const body = JSON.stringify({ variables: { padding: 'x'.repeat(17 * 2 ** 20) }, query });
  expect((await (await post(body)).json()).errors[0].message).toContain('U+00F6');
  const answer = await post(body.replace('Größe', '__typename'));
  expect(await answer.json()).toEqual({ data: { __typename: 'Query' } });
  const broken = await post(body.slice(0, -1));
  expect([broken.status, (await broken.json()).errors[0].message]).toEqual([400, 'The body is not valid JSON.']);
});

test('a large body is for those who may write, and not for a WebSocket', async () => {
  const padding = { padding: 'x'.repeat(LIMITS.readerBodyBytes) };
  const answer = await (await newViewer()).request('{ __typename }', padding);
  expect([answer.status, codeOf(answer)]).toEqual([413, 'LIMIT_EXCEEDED']);
  expect((await server.request('{ __typename }', padding)).status).toBe(200);
  expect((await TRANSPORTS.WebSocket(server, '{ __typename }', padding)).closeCode).toBe(1009);
});
