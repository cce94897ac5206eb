import { operationText, useServer } from '../support/server.js';
import { newPortfolio, statementsOf } from './support.js';

const server = useServer({ now: '2024-06-10T00:00:00Z', env: { WINDLASS_READ_CACHE_MIB: '0' } });
const start = '2024-06-01T00:00:00Z';

const mutate = async (name, input) => {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const text = `mutation ($input: ${type}!) { ${name}(input: $input) { series { name capacity latitude } userErrors { code field } } }`;
  return (await server.query(text, { input }))[name];
};

test.each([
  [{ unit: 'kW' }, 'unit', /has unit "MW", not "kW"/],
  [{ stepMinutes: 25 }, 'stepMinutes', /periods of 60 minutes, and those of 25 neither divide/],
  [{ stepMinutes: 15, start: '2024-06-01T00:20:00Z' }, 'start', /start at 2024-06-01T00:15Z, 2024-06-01T00:30Z/],
  [{ start: '2024-06-01T00:20:00Z' }, 'start', /start at 2024-06-01T00:00Z, 2024-06-01T01:00Z/],
  [{ start: '2024-06-01T00:00:30Z' }, 'start', /whole minute/],
  [{ start: '0224-06-01T00:00:00Z' }, 'start', /1900/],
  [{ values: [] }, 'values', /at least one/],
  [{ values: [5, 9.97e36] }, 'values[1]', /2024-06-01T01:00Z.*mark it as missing/],
  [{ knownAt: '2024-06-11T00:00:00Z' }, 'knownAt', /after now/],
  [{ knownAt: start, knownAfterMinutes: 0 }, 'knownAt', /only one/],
  [{ knownTimes: [start, start] }, 'knownTimes', /one entry for each/],
  [{ series: 'laod' }, 'unit', /give unit and stepMinutes to create it. The nearest is "load"/],
])('an append with %j is refused and stores nothing', async (change, field, message) => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [1] });
  const { userErrors } = await plant.tryAppend({ start, values: [5], ...change });
  expect(userErrors).toMatchObject([{ field, message: expect.stringMatching(message) }]);
  expect(await plant.read()).toEqual([1]);
});

test('a refused first append leaves no series behind', async () => {
  const plant = await newPortfolio(server);
  expect((await plant.tryAppend({ start, unit: 'MW', stepMinutes: 60, values: [1e300] })).userErrors).toHaveLength(1);
  expect(await plant.view('series-values')).toBeNull();
});

test('a series is created once, and its details can be changed and cleared', async () => {
  const plant = await newPortfolio(server);
  const { portfolio } = plant;
  const definition = { portfolio, key: 'load', unit: 'MW', stepMinutes: 15, capacity: 40 };
  expect((await mutate('seriesCreate', definition)).series).toEqual({ name: 'load', capacity: 40, latitude: null });
  expect((await mutate('seriesCreate', definition)).userErrors).toEqual([{ code: 'ALREADY_EXISTS', field: 'key' }]);
  expect(await plant.read()).toEqual([]);
  expect(await plant.read({ stepMinutes: 60 })).toEqual([]);
  expect((await plant.view('series-calendar', { per: 'DAY' })).values.points).toEqual([]);

  const update = (changes) => mutate('seriesUpdate', { portfolio, series: 'load', ...changes });
  expect((await update({ latitude: 52 })).userErrors).toEqual([{ code: 'INVALID_INPUT', field: 'longitude' }]);
  expect((await update({ name: 'Town', latitude: 52, longitude: 13 })).series).toEqual({
    name: 'Town',
    capacity: 40,
    latitude: 52,
  });
  expect((await update({ capacity: null })).series).toEqual({ name: 'Town', capacity: null, latitude: 52 });
});

test('a read past the limit is refused, also when it is spread over aliases', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, stepMinutes: 1, values: [1] });
  const { portfolio } = plant;
  const long = await server.request(operationText('series-values'), {
    portfolio,
    series: 'load',
    to: '2026-01-01T00:00:00Z',
  });
  expect(long.errors[0].extensions.code).toBe('LIMIT_EXCEEDED');

  const fields = [1, 2, 3, 4, 5].map((n) => `a${n}: values(to: "2025-05-0${n}T00:00:00Z") { start }`).join(' ');
  const many = await server.request(`{ portfolio(key: "${portfolio}") { series(key: "load") { ${fields} } } }`);
  expect(many.errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
});

test('a viewer reads but cannot write', async () => {
  const plant = await newPortfolio(server);
  await plant.append({ start, values: [1] });
  const name = { portfolio: plant.portfolio, series: 'load' };
  const viewer = await server.withRoles([{ portfolio: plant.portfolio, role: 'VIEWER' }]);
  expect((await viewer.operation('series-values', name)).portfolio.series.values.values).toEqual([1]);
  const { errors } = await viewer.request(operationText('series-append'), { input: { ...name, start, values: [2] } });
  expect(errors[0].extensions.code).toBe('FORBIDDEN');
});

test('a nested read takes as many statements for 2 series as for 20', async () => {
  const count = async (length) => {
    const plant = await newPortfolio(server);
    for (let index = 0; index < length; index++) await plant.append({ series: `s${index}`, start, values: [index] });
    const fields = `values { values times } coverage { valueCount } writes { nodes { sequence } } revisions(time: "${start}") { write { id } }`;
    const read = () => server.query(`{ portfolio(key: "${plant.portfolio}") { allSeries { nodes { ${fields} } } } }`);
    return statementsOf(server, read);
  };
  expect(await count(20)).toBe(await count(2));
});

test('writes are paged newest first', async () => {
  const plant = await newPortfolio(server);
  for (const source of ['a', 'b', 'c']) await plant.append({ start, values: [source.charCodeAt(0)], source });
  const page = async (after) => {
    const writes = 'writes(first: 2, after: $after) { nodes { source } pageInfo { endCursor } }';
    const text = `query ($after: String) { portfolio(key: "${plant.portfolio}") { series(key: "load") { ${writes} } } }`;
    return (await server.query(text, { after })).portfolio.series.writes;
  };
  const first = await page();
  expect([...first.nodes, ...(await page(first.pageInfo.endCursor)).nodes].map(({ source }) => source)).toEqual([
    'c',
    'b',
    'a',
  ]);
});

test.each([
  `UPDATE "SeriesChunk" SET "values" = ''`,
  'DELETE FROM "SeriesChunk"',
  'DELETE FROM "SeriesWrite"',
  `UPDATE "SeriesBlock" SET "values" = ''`,
  'DELETE FROM "SeriesBlock"',
  'DELETE FROM "SeriesBatch"',
  'UPDATE "Series" SET "number" = -"number"',
  `UPDATE "Series" SET "unit" = 'kW'`,
  'DELETE FROM "Series"',
])('the database refuses %s', async (statement) => {
  await (await newPortfolio(server)).append({ start, values: [1] });
  await expect(server.sql(statement)).rejects.toThrow(/refused/);
});

test('verification names a series whose value was altered behind the guards', async () => {
  const verify = async () => (await server.operation('audit-verification')).auditVerification;
  const { write } = await (await newPortfolio(server)).append({ series: 'tampered', start, values: [1, 2] });
  expect((await verify()).intact).toBe(true);
  await server.sql('ALTER TABLE "SeriesBlock" DISABLE TRIGGER append_only');
  await server.sql(
    `UPDATE "SeriesBlock" SET "values" = set_byte("values", 6, 0)
    WHERE "batch" = (SELECT "number" FROM "SeriesBatch" WHERE "sequence" = $1)`,
    [write.sequence],
  );
  const verification = await verify();
  expect(verification.intact).toBe(false);
  expect(JSON.stringify(verification)).toContain('tampered');
});
