// A plant with 1,000 meters, each giving one synthetic value every quarter hour. The first and last day go through the API.
import { DAY_MS } from '../../dist/core/time.js';
import { mutate } from '../../test/support/mutate.js';
import { importBesideWrites } from './live-import.js';
import { planBesideMeters } from './plans.js';
import { seedRows } from './seed-rows.js';
import { timed, withStore } from './support.js';

const METERS = 1000;
const ROWS_A_DAY = 96;
const START_MS = (Math.floor(Date.now() / DAY_MS) - 30) * DAY_MS;
const READS = 21;
const TABLE_BYTES = `SELECT sum(pg_total_relation_size(oid))::float8 AS bytes FROM pg_class
  WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace`;

const valueOf = (row, meter) => ((row * 7919 + meter * 104_729) % 100_003) / 1000;
const startOf = (row) => START_MS + (row * DAY_MS) / ROWS_A_DAY;
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

async function writeRow(client, row) {
  const start = new Date(startOf(row)).toISOString();
  const definition = row === 0 ? { unit: 'MW', stepMinutes: 15 } : {};
  const writes = Array.from({ length: METERS }, (_, meter) => ({
    series: `meter-${meter}`,
    start,
    values: [valueOf(row, meter)],
    ...definition,
  }));
  const { added } = await mutate(
    client,
    'seriesAppendMany',
    { portfolio: 'live', writes, knownAfterMinutes: 0 },
    'added',
  );
  if (added !== METERS) throw new Error(`Row ${row} added ${added} values.`);
}

async function bytesAdded(sql, work) {
  const [before] = await sql(TABLE_BYTES);
  await work();
  return (await sql(TABLE_BYTES))[0].bytes - before.bytes;
}

async function verify(client, hash) {
  const text = 'query ($hash: String) { auditVerification(fromHeadHash: $hash) { intact } }';
  if (!(await client.query(text, { hash })).auditVerification.intact) throw new Error('The store does not verify.');
}

async function measureDay({ client, sql }, day) {
  const [{ hash }] = await sql('SELECT hash FROM "AuditEvent" ORDER BY sequence DESC LIMIT 1');
  const times = [];
  const bytes = await bytesAdded(sql, async () => {
    for (let row = 0; row < ROWS_A_DAY; row++) times.push(await timed(() => writeRow(client, day * ROWS_A_DAY + row)));
  });
  const verifyMs = await timed(() => verify(client, hash));
  return { writeMs: median(times), slowestMs: Math.max(...times), bytes: bytes / (ROWS_A_DAY * METERS), verifyMs };
}

/** Each read is of another series, so that none finds its rows warm from the one before. */
async function measureReads(client, days) {
  const span = `from: "${new Date(START_MS).toJSON()}", to: "${new Date(START_MS + days * DAY_MS).toJSON()}"`;
  const text = `query ($key: String!) { portfolio(key: "live") { series(key: $key) { values(${span}) { values } } } }`;
  const times = [];
  for (let meter = 0; times.length < READS; meter += 47) {
    let values;
    times.push(
      await timed(
        async () => ({ values } = (await client.query(text, { key: `meter-${meter}` })).portfolio.series.values),
      ),
    );
    if (values.length !== days * ROWS_A_DAY || values.some((value, row) => value !== valueOf(row, meter))) {
      throw new Error(`Meter ${meter} reads back other values.`);
    }
  }
  return median(times);
}

export async function live({ quick }) {
  const besideMeters = await planBesideMeters();
  const days = quick ? 3 : 30;
  return withStore(async (cluster) => {
    const { client } = cluster;
    await mutate(client, 'portfolioCreate', { key: 'live', timeZone: 'UTC', currency: 'EUR' });
    const first = await measureDay(cluster, 0);
    await seedRows(cluster, 'live', { from: ROWS_A_DAY, to: (days - 1) * ROWS_A_DAY, startOf, valueOf });
    const last = await measureDay(cluster, days - 1);
    const readMs = await measureReads(client, days);
    const verifyAllMs = await timed(() => verify(client));
    let imported;
    const importBytes = await bytesAdded(cluster.sql, async () => {
      imported = await importBesideWrites(cluster, quick ? 876 : 8760, METERS);
    });
    const figures = [
      ...Object.entries({ 'day 1': first, [`day ${days}`]: last }).flatMap(([day, figures]) => [
        [`${day}: a value for each of ${METERS} series, median ms`, figures.writeMs, 250],
        [`${day}: the slowest of those, ms`, figures.slowestMs],
        [`${day}: bytes a value, in all tables and indexes`, figures.bytes, 120],
        [`${day}: its verification, ms`, figures.verifyMs, 5000],
      ]),
      [`${days} days of one series, median ms`, readMs, 30],
      [`verification of all ${days} days, ms`, verifyAllMs],
      [`import of ${imported.values} values, ms`, imported.importMs],
      ['its bytes a value', importBytes / imported.values],
      [`meanwhile, the slowest of ${imported.writes} writes in another portfolio, ms`, imported.slowestMs, 500],
      besideMeters,
    ];
    console.table(
      Object.fromEntries(
        figures.map(([name, value, target]) => [name, { measured: Math.round(value), ...(target && { target }) }]),
      ),
    );
    return figures.every(([, value, target = Infinity]) => value <= target);
  });
}
