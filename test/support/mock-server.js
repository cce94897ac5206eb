import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/**
 * A stand-in on loopback for a portal or a data service. It keeps its `requests`, and answers each with what `answer`
 * returns: `{ status, headers, body }`, or a promise that never settles.
 */
export async function startMock(answer = () => ({}), port = 0) {
  const server = createServer(async (incoming, response) => {
    const url = new URL(incoming.url, mock.url);
    const request = { path: url.pathname, query: Object.fromEntries(url.searchParams), headers: incoming.headers };
    mock.requests.push(Object.assign(request, { body: await text(incoming) }));
    const { status = 200, headers, body } = await mock.answer(request);
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const mock = {
    url: `http://127.0.0.1:${server.address().port}`,
    requests: [],
    answer,
    stop: () => once(server.close().closeAllConnections() ?? server, 'close'),
  };
  return mock;
}

/** `startMock` for the tests of a file. Each test finds it with no requests and answering 200. */
export function useMock() {
  let mock;
  beforeAll(async () => void (mock = await startMock()));
  beforeEach(() => void Object.assign(mock, { requests: [], answer: () => ({}) }));
  afterAll(() => mock.stop());
  return new Proxy({}, { get: (_, name) => mock[name], set: (_, name, value) => Reflect.set(mock, name, value) });
}
