import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { cachedForGood, cachedUntilNextEvent, createReadCache, readThroughCache } from '../../src/audit/read-cache.js';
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
import { eventually } from '../support/eventually.js';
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
  await eventually(async () => {
    const missesBefore = await misses(reader);
    await read();
    return (await misses(reader)) === missesBefore;
  });
  expect(await read()).toEqual(before);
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

describe('a change that commits while a query is under way', () => {
  /** Warms the cache, and holds back the body of the query until its key has been checked and `act` is done. */
  async function answerAcross(act, query, warmUp = query) {
    await writer.jobsDone();
    await reader.query(warmUp);
    const headers = { authorization: `Bearer ${reader.key}`, 'content-type': 'application/json' };
    const held = request(`${reader.url}/graphql`, { method: 'POST', headers });
    const [{ sentAt }] = await writer.sql('SELECT clock_timestamp()::text AS "sentAt"');
    held.flushHeaders();
    const checks = `SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND state = 'idle' AND query LIKE '%"headHash"%' AND query_start > $1`;
    await eventually(async () => (await writer.sql(checks, [sentAt])).length > 0);
    await act();
    const [response] = await once(held.end(JSON.stringify({ query })), 'response');
    return leavesOf(await json(response));
  }

  test('does not let the new plan of record deny being it', async () => {
    const { id } = await dispatch(writer, 'plant');
    const query = '{ runs(filter: { isPlanOfRecord: true }) { nodes { id ... on DispatchRun { isPlanOfRecord } } } }';
    const act = change('runPublish', { runId: id, reason: 'Better' });
    expect(await answerAcross(act, query)).toEqual([id, true]);
  });

  test('does not propose to merge an older version of the parent', async () => {
    await mutate(writer, 'scenarioFork', { ...base, key: 'merged' });
    const head = inPlant('scenario(key: "base") { head { number } }')();
    const [expectedVersion] = leavesOf(await writer.query(head));
    const act = async () => {
      const assets = { gasUnits: [{ key: 'gas', maxMw: 9 }] };
      await mutate(writer, 'scenarioUpdate', { ...base, expectedVersion, message: 'Uprate', assets });
      await mutate(writer, 'scenarioMerge', { ...base, scenario: 'merged', expectedVersion: 1 });
    };
    const query = inPlant('scenario(key: "merged") { pendingMerge { parentVersion { number } } }')();
    expect(await answerAcross(act, query, head)).toEqual([null]);
  });

  test('does not put the first values of a series on a wrong grid', async () => {
    await mutate(writer, 'seriesCreate', { portfolio: 'plant', key: 'meter', unit: 'MW', stepMinutes: 60 });
    const span = `from: "${DAY}T00:00:00Z", to: "${DAY}T02:00:00Z"`;
    const query = inPlant(`series(key: "meter") { values(${span}) { values } }`)();
    const act = () => append(writer, 'plant', 'meter', `${DAY}T00:30:00Z`, [1, 2]);
    expect(await answerAcross(act, query)).toEqual([null, null]);
    expect(leavesOf(await reader.query(query))).toEqual([1, 2]);
  });
});

describe('the cache itself', () => {
  function newQuery(cache) {
    const context = {};
    readThroughCache(context, { cache, head: { hash: 'head', askedAtMs: performance.now() } });
    return context;
  }

  function listsOfLength(cached) {
    const asked = [];
    const read = cached(async (_db, lengths) => {
      asked.push(...lengths);
      return lengths.map((length) => ({ list: new Array(length).fill(0.5) }));
    });
    return { cache: createReadCache(2 ** 20), asked, read };
  }

  test('refuses a change to a shared value', async () => {
    const { cache, read } = listsOfLength(cachedForGood);
    const [{ list }] = await read(newQuery(cache), [2]);
    expect(() => list.reverse()).toThrow('read only');
  });

  test('reads only what it lacks, and keeps no value that would crowd out the rest', async () => {
    const { cache, asked, read } = listsOfLength(cachedForGood);
    await read(newQuery(cache), [2, 20_000]);
    expect((await read(newQuery(cache), [3, 2, 20_000])).map(({ list }) => list.length)).toEqual([3, 2, 20_000]);
    expect(asked).toEqual([2, 20_000, 3, 20_000]);
  });

  test('gives a query nothing that was read after its head, and so may be newer', async () => {
    const { cache, asked, read } = listsOfLength(cachedUntilNextEvent);
    const earlier = newQuery(cache);
    await read(newQuery(cache), [2]);
    await read(newQuery(cache), [2]);
    expect(asked).toEqual([2]);
    await read(earlier, [2]);
    expect(asked).toEqual([2, 2]);
  });
});
