import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCli } from '../support/cli.js';
import { eventually } from '../support/eventually.js';
import { useMock } from '../support/mock-server.js';
import { useServer } from '../support/server.js';
import { acknowledgement, csv, priceReply, useDesk, weatherReply } from './support.js';

const TOKEN = 'hunter2/hunter2+x';
const scratch = mkdtempSync(join(tmpdir(), 'windlass-feeds-'));
const env = { WINDLASS_TOKEN_ENTSOE: TOKEN };
const server = useServer({ env });
const [source, portal] = [useMock(), useMock()];
const desk = useDesk(server);
const { send, at, feed, outcomes, values, events } = desk;
afterAll(() => rmSync(scratch, { recursive: true }));

const setUrl = (path = '', url = {}, more = {}) =>
  send('feedSet', { key: 'f', url: { address: source.url + path, ...url }, ...more });
const setPrices = (more = {}) =>
  send('feedSet', { key: 'f', entsoe: { area: 'DE-LU', series: 'price', address: source.url }, ...more });

describe('an address', () => {
  // First in the file: the store's time never runs backwards, and later tests set the clock further on.
  test('is read on its schedule, and its values are known from their fetch', async () => {
    await setUrl('/?a={from}&b={to}&c={fromDay}&d={toDay}', {}, { everyMinutes: 30 });
    const replies = [csv(1, 2), csv(1, 2), csv(1, 5), csv(1, 2)];
    source.answer = () => ({ body: replies.shift() });
    for (const time of ['10:07', '10:29', '10:30', '11:00', '11:30']) await at(time);
    expect(await outcomes()).toEqual(['STORED', 'UNCHANGED', 'STORED', 'STORED']);
    const asOf = (time) => values('meter', `asOf: "2024-10-26T${time}:00Z"`);
    expect([await asOf('10:07'), await asOf('11:00'), await asOf('11:30')]).toEqual([
      [1, 2],
      [1, 5],
      [1, 2],
    ]);
    expect(await asOf('10:06')).toEqual([]);
    // The clocks go back on the 27th.
    expect(source.requests[0].query).toEqual({
      ...{ a: '2024-10-24T22:00:00Z', b: '2024-10-27T23:00:00Z' },
      ...{ c: '2024-10-25', d: '2024-10-27' },
    });
  });

  test('that is read daily keeps its local time over a clock change, and an outage leaves no gap', async () => {
    await setUrl('/?from={fromDay}', {}, { dailyAt: '06:00' });
    source.answer = () => ({ body: csv(1, 2) });
    await at('10:00');
    expect((await feed()).nextFetchAt).toBe('2024-10-27T05:00:00.000Z');
    await at('2024-11-05T12:00');
    expect(source.requests[1].query.from).toBe('2024-10-26');
    await at('2025-01-30T12:00');
    expect((await feed()).fetches.nodes[0].warnings).toEqual([expect.stringContaining('2024-11-05 to 2024-12-31')]);
  });

  test('that fails backs off, obeys Retry-After even when asked, and is announced once and counted', async () => {
    await setUrl();
    const answers = [
      { status: 500 },
      { body: '<html>Down</html>' },
      { status: 429, headers: { 'retry-after': '1800' } },
    ];
    source.answer = () => answers.shift() ?? { body: csv(1, 2) };
    const due = [];
    for (const time of ['10:00', '10:01', '10:03']) due.push(await at(time).then(feed));
    expect(due.map(({ nextFetchAt }) => nextFetchAt.slice(11, 16))).toEqual(['10:01', '10:03', '10:33']);
    expect(due[2].errorMessage).toContain('429');
    await send('feedFetch', { feed: 'f' });
    await at('10:32');
    expect(source.requests).toHaveLength(3);
    await at('10:33');
    expect(await feed()).toMatchObject({ errorMessage: null, nextFetchAt: '2024-10-26T11:00:00.000Z' });
    expect(await events()).toMatchObject([{ type: 'feed.failed', data: { feed: 'f' } }]);
    expect(await (await server.fetch('/metrics')).text()).toContain('feed_fetches_total{outcome="failed"} 3');

    await send('feedFetch', { feed: 'f' });
    await at('10:34');
    await send('feedSetEnabled', { feed: 'f', enabled: false });
    await at('12:00');
    expect(source.requests).toHaveLength(5);
  });

  test('that is asked for during a fetch is fetched once more', async () => {
    await setUrl();
    source.answer = async () => {
      if (source.requests.length === 1) await send('feedFetch', { feed: 'f' });
      return { body: csv(1, source.requests.length) };
    };
    await at('10:00');
    expect(await values('meter')).toEqual([1, 2]);
  });

  test.each([
    [{ url: { address: 'http://localhost/' } }, 'WINDLASS_OUTBOUND_HOSTS'],
    [{ url: { address: 'http://127.0.0.1/?securityToken=abc' } }, 'seems to hold a token'],
    [{ url: { address: 'http://127.0.0.1/', tokenVariable: 'DATABASE_URL' } }, 'set aside'],
    [{ url: { address: 'http://127.0.0.1/{day}' } }, 'in braces only'],
    [{ url: { address: 'http://127.0.0.1/{token}' } }, 'required to send a token'],
    [{ url: { address: 'http://127.0.0.1/' }, folder: { path: '.' } }, 'exactly one'],
    [{ entsoe: { area: 'Germany', series: 'price' } }, 'EIC code'],
    [{ openMeteo: { latitude: 54 } }, 'both latitude and longitude'],
  ])('%j is refused', (input, message) => expect(send('feedSet', { key: 'f', ...input })).rejects.toThrow(message));
});

test('a token reaches its server and nothing else, and the fetch and delivery of a killed worker are made again', async () => {
  await server.setTime(null);
  const tokenVariable = 'WINDLASS_TOKEN_ENTSOE';
  await setUrl('/?key={token}', { tokenVariable });
  await send('feedSet', { key: 'g', url: { address: source.url, tokenVariable } });
  await send('feedSet', { key: 'hangs', url: { address: `${source.url}/hangs` } });
  source.answer = ({ path, query, headers }) => {
    if (path === '/hangs') return new Promise(() => {});
    if (query.key) return { status: 401, body: `Unknown ${query.key} in ?key=${encodeURIComponent(query.key)}` };
    return { body: `time,${headers.authorization}\n${TOKEN},${TOKEN}` };
  };
  await send('webhookCreate', { url: portal.url });
  portal.answer = () => new Promise(() => {});
  const worker = startCli(['worker'], { ...env, DATABASE_URL: server.databaseUrl, WINDLASS_LOG_LEVEL: 'debug' });
  const told = eventually(
    async () => (await events()).length === 2 && source.requests.length >= 3 && portal.requests.length > 0,
  );
  await told.finally(() => worker.stop('SIGKILL'));
  expect(source.requests.map(({ query, headers }) => query.key ?? headers.authorization)).toEqual(
    expect.arrayContaining([TOKEN, `Bearer ${TOKEN}`]),
  );
  expect((await feed()).errorMessage).toContain(`check the token in ${tokenVariable}`);
  expect(await (await server.fetch('/metrics')).text()).toContain('windlass_feeds_failing 2');
  expect(worker.stderr).toContain('A feed failed');
  const tables = ['Feed', 'FeedFetch', 'Event', 'AuditEvent'].map((table) => server.sql(`SELECT * FROM "${table}"`));
  expect(JSON.stringify([worker.stderr, await Promise.all(tables)])).not.toContain('hunter2');

  source.answer = () => ({ body: csv(1, 2) });
  portal.answer = () => ({});
  const lost = portal.requests.splice(0)[0];
  await at(new Date(Date.now() + 120_000).toISOString().slice(0, -1));
  expect((await desk.read('feed(key: "hangs") { lastSuccessAt }')).feed.lastSuccessAt).not.toBeNull();
  expect(portal.requests.map(({ headers }) => headers['webhook-id'])).toContain(lost.headers['webhook-id']);
});

describe('ENTSO-E', () => {
  const start = '2024-10-26T22:00Z';

  test('is waited for, and of two auctions only the coupled one is stored', async () => {
    await setPrices();
    const answers = [
      { body: acknowledgement('No matching data found') },
      { status: 400, body: acknowledgement('No matching data found') },
      { status: 429 },
      { body: priceReply({ start, prices: [1, 2] }).slice(0, -80) },
      { body: priceReply({ position: 2, start, minutes: 15, prices: [9, 9, 9, 9] }, { start, prices: [50, -5] }) },
    ];
    source.answer = () => answers.shift();
    for (const time of ['10:00', '10:15', '10:30', '10:39', '10:40', '10:42']) await at(time);
    expect(await outcomes()).toEqual(['NO_DATA', 'NO_DATA', 'FAILED', 'FAILED', 'STORED']);
    expect(await values('price')).toEqual([50, -5]);
    expect(source.requests[0].query).toMatchObject({
      ...{ documentType: 'A44', in_Domain: '10Y1001A1001A82H', out_Domain: '10Y1001A1001A82H' },
      ...{ periodStart: '202410242200', periodEnd: '202410272300', securityToken: TOKEN },
    });
  });

  test("that is read daily asks again while a reply lacks tomorrow's prices", async () => {
    await setPrices({ dailyAt: '13:00' });
    const today = { start: '2024-10-25T22:00Z', prices: Array(24).fill(40) };
    const replies = [priceReply(today), priceReply(today), priceReply(today, { start, prices: Array(25).fill(50) })];
    source.answer = () => ({ body: replies.shift() });
    const due = [];
    for (const time of ['10:30', '11:00', '12:00']) due.push((await at(time).then(feed)).nextFetchAt.slice(8, 16));
    expect(due).toEqual(['26T11:00', '26T12:00', '27T12:00']);
  });

  test('says when a backfilled price differs from a fetched one, which stays in force', async () => {
    await setPrices();
    source.answer = () => ({
      body: priceReply({ start: '2024-10-25T22:00Z', prices: [1, 1 + source.requests.length] }),
    });
    await send('feedBackfill', { feed: 'f', fromDay: '2024-10-26' });
    await at('10:00');
    expect(await values('price')).toEqual([1, 2]);
    expect((await feed()).fetches.nodes[0].warnings).toContainEqual(expect.stringMatching(/^1 of .* stay in force/));
  });

  test('may change from hours to quarter hours', async () => {
    await setPrices();
    const hourly = { start, prices: [50, 60] };
    const quarters = { start: '2024-10-27T00:00Z', minutes: 15, prices: [1, 2, 3, 4] };
    const replies = [priceReply(hourly), priceReply(hourly, quarters)];
    source.answer = () => ({ body: replies.shift() });
    for (const time of ['10:00', '10:15']) await at(time);
    expect((await feed()).fetches.nodes[0]).toMatchObject({ outcome: 'STORED', revised: 0 });
    expect(await values('price', 'stepMinutes: 15')).toEqual([50, 50, 50, 50, 60, 60, 60, 60, 1, 2, 3, 4]);
  });

  test('is backfilled in pieces, known from 13:00 the day before, and a backfill that gives up says so', async () => {
    await setPrices();
    await send('feedBackfill', { feed: 'f', fromDay: '2024-07-01', toDay: '2024-09-30' });
    source.answer = ({ query: { periodStart } }) => {
      if (periodStart < '202407301') return { status: 400, body: acknowledgement('Too early') };
      const start = periodStart.replace(/(....)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5Z');
      return { body: priceReply({ start, prices: [1, 2] }) };
    };
    await at('10:00');
    expect(source.requests.slice(1).map(({ query }) => `${query.periodStart}-${query.periodEnd}`)).toEqual([
      '202408302200-202409302200',
      '202407302200-202408302200',
      '202406302200-202407302200',
    ]);
    const asOf = (time) => values('price', `from: "2024-08-30T22:00:00Z", to: "2024-08-30T23:00:00Z", asOf: "${time}"`);
    expect([await asOf('2024-08-30T10:59:00Z'), await asOf('2024-08-30T11:00:00Z')]).toEqual([[null], [1]]);
    for (const time of ['10:01', '10:03', '10:07', '10:15', '10:30']) await at(time);
    expect(await feed()).toMatchObject({ backfillTo: null, errorMessage: null });
    expect(await events()).toMatchObject([
      { text: expect.stringMatching(/2024-07-01 to 2024-07-30 is not.*Too early/) },
    ]);
  });
});

test("Open-Meteo is read at a series' position, and its past forecasts are known 40 hours ahead", async () => {
  await send('seriesCreate', { key: 'pv', unit: 'MW', stepMinutes: 60, latitude: 54.1, longitude: 8.2 });
  const variables = ['wind_speed_100m', 'shortwave_radiation'];
  await send('feedSet', { key: 'site', openMeteo: { positionOf: 'pv', variables, address: source.url } });
  await send('feedBackfill', { feed: 'site', fromDay: '2024-10-20' });
  source.answer = ({ query }) => ({ body: weatherReply(query) });
  await at('10:00');
  expect(source.requests.map(({ query }) => query)).toMatchObject([
    { latitude: '54.1', longitude: '8.2', hourly: variables.join(), end_date: '2024-10-28' },
    { hourly: 'wind_speed_100m_previous_day2,shortwave_radiation_previous_day2', start_date: '2024-10-19' },
  ]);
  for (const [day, asOf, wind, sun] of [
    [27, '2100-01-01T00:00:00Z', [10, 11], [11, 12]],
    [22, '2024-10-20T18:00:00Z', [10, null], [11, null]],
  ]) {
    const args = `from: "2024-10-${day}T10:00:00Z", to: "2024-10-${day}T12:00:00Z", asOf: "${asOf}"`;
    expect(await Promise.all(variables.map((name) => values(`site.${name}`, args)))).toEqual([wind, sun]);
  }
  expect((await desk.read('series(key: "site.wind_speed_100m") { unit }')).series.unit).toBe('m/s');

  source.answer = () => ({ status: 429, body: '{"error":true,"reason":"Daily API request limit exceeded."}' });
  await at('12:00');
  expect((await feed()).nextFetchAt).toBe('2024-10-27T00:00:00.000Z');
});

test('a series is announced each time that it falls behind, and retracted values do not count', async () => {
  const series = 'price';
  const append = (start, values) => send('seriesAppend', { series, start, values, unit: 'EUR/MWh', stepMinutes: 60 });
  const staleAt = async (time) =>
    (await at(time).then(() => desk.read('freshness { staleSince }'))).freshness[0].staleSince;
  await send('seriesFreshnessSet', { series, maxLagMinutes: -120 });
  expect(await staleAt('10:00')).toBeNull();
  await append('2024-10-26T11:00:00Z', [1, 2]);
  expect([await staleAt('11:00'), await staleAt('11:01'), await staleAt('11:02')]).toEqual([
    null,
    ...Array(2).fill('2024-10-26T11:01:00.000Z'),
  ]);
  await append('2024-10-26T13:00:00Z', [3]);
  expect(await staleAt('11:03')).toBeNull();
  await send('seriesRetract', { series, from: '2024-10-26T13:00:00Z', to: '2024-10-26T14:00:00Z' });
  await at('11:04');
  expect(await events()).toMatchObject(Array(2).fill({ type: 'series.stale', data: { series } }));
  expect(await (await server.fetch('/metrics')).text()).toMatch(
    /type="series.stale"} 2$[^]*^windlass_series_stale 1$/m,
  );
});

test('a manifest declares feeds and freshness, and a second time changes nothing', async () => {
  const path = join(scratch, 'manifest.yaml');
  writeFileSync(
    path,
    `formatVersion: 1
portfolio: { key: ${desk.portfolio}, timeZone: Europe/Berlin, currency: EUR }
feeds: [{ key: f, url: { address: "${source.url}" }, columns: [{ column: meter, series: load }] }]
freshness: [{ series: load, maxLagMinutes: 90 }]`,
  );
  expect((await server.cli(['apply', path])).stdout).toMatch(/Feed\W+f\W+created[^]*Freshness\W+load\W+created/);
  expect((await server.cli(['apply', path])).stdout).not.toMatch(/created|updated/);
  source.answer = () => ({ body: csv(1, 2) });
  await server.setTime(null);
  await server.runPeriodicTasks();
  expect(await values('load')).toEqual([1, 2]);
  const viewer = await server.withRoles([{ portfolio: desk.portfolio, role: 'VIEWER' }]);
  expect(await viewer.query(`{ portfolio(key: "${desk.portfolio}") { feeds { source definition } } }`)).toEqual({
    portfolio: { feeds: [{ source: 'URL', definition: null }] },
  });
});
