import { useServer } from '../support/server.js';
import { countRows, newPortfolio } from './support.js';

const server = useServer({ worker: false, now: '2024-06-01T00:00:00Z' });

const battery = (capacityMwh) => ({ storageUnits: [{ key: 'battery', capacityMwh }] });
const capacityOf = async (plan, scenario?) =>
  (await plan.head('assets { storageUnits { capacityMwh } }', scenario)).assets.storageUnits[0].capacityMwh;

test('a fork starts from any version and goes its own way', async () => {
  const plan = await newPortfolio(server);
  await plan.update(1, battery(8));

  const fork = await plan.mutate('scenario-fork', { version: 1, key: 'old' });
  await plan.update(1, { gasUnits: [{ key: 'gas', maxMw: 6 }] }, { scenario: 'old' });

  expect(fork.scenario.forkedFrom).toEqual({ number: 1, scenario: { key: 'base' } });
  expect([await capacityOf(plan), await capacityOf(plan, 'old')]).toEqual([8, 4]);
  expect((await plan.read('scenario-diff', { version: 2, fromScenario: 'old' })).version.diffFrom).toEqual([
    { key: 'gas', kind: 'GAS_UNIT', change: 'CHANGED', fields: [{ field: 'maxMw', before: 6, after: 5 }] },
    {
      key: 'battery',
      kind: 'STORAGE_UNIT',
      change: 'CHANGED',
      fields: [{ field: 'capacityMwh', before: 4, after: 8 }],
    },
  ]);
});

test('forking 1,000 assets copies none, and an edit stores only the one that it changes', async () => {
  const gasUnits = Array.from({ length: 1000 }, (_, index) => ({ key: `gas-${index}`, minMw: 0, maxMw: 1 }));
  const plan = await newPortfolio(server, { gasUnits });
  const before = await countRows(server, 'AssetRevision');

  await plan.mutate('scenario-fork', { key: 'copy' });
  expect(await countRows(server, 'AssetRevision')).toBe(before);

  await plan.update(1, { gasUnits: [{ key: 'gas-7', maxMw: 2 }, gasUnits[8]] }, { scenario: 'copy' });
  expect(await countRows(server, 'AssetRevision')).toBe(before + 1);
  expect((await plan.head('assets { gasUnits { key } }', 'copy')).assets.gasUnits).toHaveLength(1000);
});

test('of 20 concurrent edits from one version exactly one wins', async () => {
  const plan = await newPortfolio(server);

  const results = await Promise.all(Array.from({ length: 20 }, (_, index) => plan.update(1, battery(10 + index))));

  const winner = results.findIndex((result) => result.version !== null);
  expect(results.flatMap((result) => result.userErrors.map((error) => error.code))).toEqual(
    Array(19).fill('VERSION_CONFLICT'),
  );
  expect(await capacityOf(plan)).toBe(10 + winner);
});

test('a revert adds a version and keeps the history, which reads in pages', async () => {
  const plan = await newPortfolio(server);
  await plan.update(1, battery(8), { message: 'Twice the battery', removeAssets: ['gas'] });

  await plan.mutate('scenario-revert', { expectedVersion: 2, version: 1 });

  expect((await plan.read('scenario-diff', { version: 3, fromVersion: 1 })).version.diffFrom).toEqual([]);
  const { versions: page } = await plan.read('scenario-history', { first: 2 });
  const { versions: rest } = await plan.read('scenario-history', { first: 2, after: page.pageInfo.endCursor });
  expect([...page.nodes, ...rest.nodes].map((version) => version.message)).toEqual([
    'Revert to version 1',
    'Twice the battery',
    'First version',
  ]);
  expect([page.pageInfo.hasNextPage, rest.pageInfo.hasNextPage]).toEqual([true, false]);
});

test('a scenario reads as it stood at a past time', async () => {
  await server.setTime(new Date('2024-06-02T00:00:00Z'));
  const plan = await newPortfolio(server);
  await server.setTime(new Date('2024-06-04T00:00:00Z'));
  await plan.update(1, battery(8));

  const capacityAt = async (time) =>
    (await plan.read('scenario-as-of', { time })).versionAsOf?.assets.storageUnits[0].capacityMwh;

  expect(await capacityAt('2024-06-01T23:59:59Z')).toBeUndefined();
  expect(await capacityAt('2024-06-03T23:59:59Z')).toBe(4);
  expect(await capacityAt('2024-06-04T02:00:00+02:00')).toBe(8);
});

test('an archived scenario takes no edits until it is brought back, but can be forked', async () => {
  const plan = await newPortfolio(server);
  await plan.mutate('scenario-archive', {});

  expect((await plan.update(1, battery(8))).userErrors).toMatchObject([{ code: 'INVALID_STATE' }]);
  expect((await plan.mutate('scenario-fork', { key: 'heir' })).userErrors).toEqual([]);
  expect((await server.query(`{ portfolio(key: "${plan.key}") { scenarios { key } } }`)).portfolio.scenarios).toEqual([
    { key: 'heir' },
  ]);

  await server.query(
    `mutation { scenarioUnarchive(input: { portfolio: "${plan.key}", scenario: "base" }) { userErrors { code } } }`,
  );
  expect((await plan.update(1, battery(8))).userErrors).toEqual([]);
});

test('each mutation of one request answers with the state that it left', async () => {
  const plan = await newPortfolio(server);
  const edit = (version) => `scenarioUpdate(input: { portfolio: "${plan.key}", scenario: "base",
    expectedVersion: ${version}, message: "Again" }) { scenario { head { number } } }`;

  const { first, second } = await server.query(`mutation { first: ${edit(1)} second: ${edit(2)} }`);

  expect([first.scenario.head.number, second.scenario.head.number]).toEqual([2, 3]);
});

test('a taken key and an unknown scenario or version are named', async () => {
  const plan = await newPortfolio(server);
  const errorOf = async (input) => (await plan.mutate('scenario-fork', { key: 'new', ...input })).userErrors;

  expect(await errorOf({ key: 'base' })).toMatchObject([{ code: 'ALREADY_EXISTS', field: 'key' }]);
  expect(await errorOf({ scenario: 'nope' })).toMatchObject([{ code: 'NOT_FOUND', field: 'scenario' }]);
  expect(await errorOf({ version: 2 })).toMatchObject([{ code: 'NOT_FOUND', field: 'version' }]);
});
