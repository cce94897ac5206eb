import { cachedRead, createReadCache, readThroughCache } from '../../src/audit/read-cache.js';
import {
  append,
  createPlant,
  DAY,
  DAY_COST,
  dispatch,
  ENDLESS,
  mutate,
  reaches,
  startDispatch,
} from '../runs/support.js';
import { statementsOf } from '../series/support.js';
import { startServer, useServer } from '../support/server.js';

// Every change goes through `writer`, so `reader` learns of it from the database alone.
const writer = useServer({ worker: true });
let reader, runId;

beforeAll(async () => {
  reader = await startServer({ env: { DATABASE_URL: writer.databaseUrl } });
  await createPlant(writer, 'plant');
  ({ id: runId } = await dispatch(writer, 'plant'));
});
afterAll(() => reader?.stop());

const base = { portfolio: 'plant', scenario: 'base' };
const inPlant = (fields) => () => `{ portfolio(key: "plant") { ${fields} } }`;
const inRun = (fields) => () => `{ run(id: "${runId}") { ... on DispatchRun { ${fields} } } }`;
const change = (name, input) => () => mutate(writer, name, input);
const leavesOf = (data) => (data && typeof data === 'object' ? Object.values(data).flatMap(leavesOf) : [data]);

async function misses(server) {
  const metrics = await (await server.fetch('/metrics')).text();
  return Number(/^windlass_read_cache_misses_total (\d+)/m.exec(metrics)[1]);
}

test('a second read of a result needs only the statement that checks the key', async () => {
  const read = async () => {
    const { run } = await reader.operation('dispatch-run', { id: runId });
    expect(run.totalCost).toBeCloseTo(DAY_COST, 3);
  };
  expect(await statementsOf(reader, read)).toBe(1);
});

test.each([
  {
    what: 'a new portfolio',
    query: () => '{ portfolio(key: "later") { key } }',
    act: change('portfolioCreate', { key: 'later', timeZone: 'UTC', currency: 'EUR' }),
    answers: [[null], ['later']],
  },
  {
    what: "a portfolio's name",
    query: inRun('portfolio { name }'),
    act: change('portfolioUpdate', { portfolio: 'plant', name: 'Harbour' }),
    answers: [['plant'], ['Harbour']],
  },
  {
    what: 'a fork',
    query: inPlant('scenarios { key }'),
    act: change('scenarioFork', { ...base, key: 'trial' }),
    answers: [['base'], ['base', 'trial']],
  },
  {
    what: "a scenario's name",
    query: inPlant('scenario(key: "trial") { name }'),
    act: change('scenarioRename', { ...base, scenario: 'trial', name: 'Second try' }),
    answers: [['trial'], ['Second try']],
  },
  {
    what: 'archiving',
    query: inPlant('scenarios { key }'),
    act: () => writer.operation('scenario-archive', { input: { ...base, scenario: 'trial' } }),
    answers: [['base', 'trial'], ['base']],
  },
  {
    what: 'a version',
    query: inRun('scenario { head { number assets { gasUnits { maxMw } } } }'),
    act: change('scenarioUpdate', {
      ...{ ...base, expectedVersion: 1, message: 'Uprate' },
      assets: { gasUnits: [{ key: 'gas', maxMw: 7 }] },
    }),
    answers: [
      [1, 5],
      [2, 7],
    ],
  },
  {
    what: "a series' capacity",
    query: inPlant('series(key: "wind") { capacity }'),
    act: change('seriesUpdate', { portfolio: 'plant', series: 'wind', capacity: 30 }),
    answers: [[null], [30]],
  },
  {
    what: 'a corrected value',
    query: inPlant(`series(key: "wind") { values(from: "${DAY}T00:00:00Z", to: "${DAY}T01:00:00Z") { values } }`),
    act: () => append(writer, 'plant', 'wind', `${DAY}T00:00:00Z`, [18]),
    answers: [[20], [18]],
  },
  {
    what: 'a publication',
    query: inRun('isPlanOfRecord publications { reason }'),
    act: () => mutate(writer, 'runPublish', { runId, reason: 'Agreed' }),
    answers: [[false], [true, 'Agreed']],
  },
])('the next query on another server shows $what', async ({ query, act, answers: [before, after] }) => {
  const read = async () => leavesOf(await reader.query(query()));
  await writer.jobsDone();
  await read();
  const missesBefore = await misses(reader);
  expect(await read()).toEqual(before);
  expect(await misses(reader)).toBe(missesBefore);
  await act();
  expect(await read()).toEqual(after);
});

test('a run that starts to run shows it, though that leaves no audit event', async () => {
  await writer.stopWorker();
  const id = await startDispatch(writer, 'plant', ENDLESS);
  const statuses = async () =>
    leavesOf(await reader.query(`{ run(id: "${id}") { status } runs(first: 1) { nodes { status } } }`));
  expect(await statuses()).toEqual(['QUEUED', 'QUEUED']);
  await writer.startWorker();
  await reaches(writer, id, 'RUNNING');
  expect(await statuses()).toEqual(['RUNNING', 'RUNNING']);
  await mutate(writer, 'runCancel', { runId: id });
  expect(await statuses()).toEqual(['CANCELLED', 'CANCELLED']);
});

test('a mutation answers with what it changed, not with what was cached', async () => {
  const head = 'scenario(key: "base") { head { number } }';
  const [number] = leavesOf(await reader.query(inPlant(head)()));
  const input = {
    ...base,
    expectedVersion: number,
    message: 'Derate',
    assets: { gasUnits: [{ key: 'gas', maxMw: 4 }] },
  };
  const { scenario } = await mutate(reader, 'scenarioUpdate', input, `scenario { portfolio { ${head} } }`);
  expect(leavesOf(scenario)).toEqual([number + 1]);
});

test("what one caller's query has cached stays hidden from a caller without the role", async () => {
  const stranger = await reader.withRoles([{ portfolio: 'later', role: 'ADMIN' }]);
  const query = `{ portfolio(key: "plant") { key } run(id: "${runId}") { id }
    runs(filter: { portfolio: "plant", number: 1 }) { nodes { id } } }`;
  expect(leavesOf(await reader.query(query))).toEqual(['plant', runId, runId]);
  expect(await stranger.query(query)).toEqual({ portfolio: null, run: null, runs: { nodes: [] } });
});

test('callers who arrive together are each known by their own key', async () => {
  const names = ['first', 'second', 'third'];
  const clients = await Promise.all(names.map((name) => reader.withRoles([{ role: 'VIEWER' }], { name })));
  await mutate(writer, 'apiKeyRevoke', { apiKeyId: clients[1].keyId });
  const answers = await Promise.all([...clients, ...clients].map((client) => client.request('{ viewer { name } }')));
  const seen = answers.map(({ data, status }) => data?.viewer.name ?? status);
  expect(seen).toEqual(['first', 401, 'third', 'first', 401, 'third']);
});

describe('the cache itself', () => {
  function listsOfLength(maxBytes) {
    const [context, asked] = [{}, []];
    readThroughCache(context, createReadCache(maxBytes), 'head');
    const read = cachedRead(async (_db, lengths) => {
      asked.push(...lengths);
      return lengths.map((length) => ({ list: new Array(length).fill(0.5) }));
    });
    return { asked, read: (...lengths) => read(context, lengths) };
  }

  test('refuses a change to a shared value', async () => {
    const [{ list }] = await listsOfLength(2 ** 20).read(2);
    expect(() => list.reverse()).toThrow('read only');
  });

  test('reads only what it lacks, and keeps no value that would crowd out the rest', async () => {
    const { asked, read } = listsOfLength(2 ** 20);
    await read(2, 20_000);
    expect((await read(3, 20_000, 2)).map(({ list }) => list.length)).toEqual([3, 20_000, 2]);
    expect(asked).toEqual([2, 20_000, 3, 20_000]);
  });
});
