import { findPortfolio } from '../../src/portfolios/index.js';
import { inBatch } from '../../src/series/store/stage.js';
import { readWrittenSpan } from '../../src/series/index.js';
import { useServer } from '../support/server.js';
import { HOUR, iso, newPortfolio } from './support.js';

const NOW = '2024-06-10T00:00:00.000Z';
const server = useServer({ now: NOW });
const START = Date.UTC(2024, 5);
const start = iso(START);
const range = (length) => [...Array(length).keys()];

const appendMany = async ({ portfolio }, writes, input = {}) =>
  (await server.operation('series-append-many', { input: { portfolio, writes, ...input } })).seriesAppendMany;
const meter = (series, values, hour = 0) => ({
  series,
  values,
  start: iso(START + hour * HOUR),
  unit: 'MW',
  stepMinutes: 60,
});
const verify = async () => (await server.operation('audit-verification')).auditVerification;
const readAll = async ({ portfolio }, fields) =>
  (await server.query(`{ portfolio(key: "${portfolio}") { allSeries(first: 100) { nodes { ${fields} } } } }`)).portfolio
    .allSeries.nodes;
const summaryOf = async (sequence) =>
  (await server.sql('SELECT summary FROM "AuditEvent" WHERE sequence = $1', [sequence]))[0].summary;

test('many series are written at once, sealed by one event, and each reads back as its own', async () => {
  const plant = await newPortfolio(server);
  const row = (hour) => range(70).map((index) => meter(`m${index}`, [hour + index / 100], hour));
  const first = await appendMany(plant, row(0));
  const second = await appendMany(plant, row(1).toReversed(), { knownAfterMinutes: 5, source: 'gateway' });

  expect(second).toMatchObject({ added: 70, sequence: first.sequence + 1, warnings: [], userErrors: [] });
  expect(await verify()).toMatchObject({ intact: true, eventCount: second.sequence });
  const all = await readAll(
    plant,
    `key values { points { value knownAt } } before: values(recordedThrough: ${first.sequence}) { values }
     writes { nodes { id sequence source valueCount } } revisions(time: "${start}") { write { id start end } }`,
  );
  expect(all).toMatchObject(
    range(70).map((index) => ({
      key: `m${index}`,
      values: {
        points: [
          { value: index / 100, knownAt: NOW },
          { value: 1 + index / 100, knownAt: '2024-06-01T02:05:00.000Z' },
        ],
      },
      before: { values: [index / 100] },
      writes: {
        nodes: [{ sequence: second.sequence, source: 'gateway', valueCount: 1 }, { sequence: first.sequence }],
      },
      revisions: [{ write: { id: all[index].writes.nodes[1].id, start, end: iso(START + HOUR) } }],
    })),
  );
  expect(new Set(all.map(({ writes }) => writes.nodes[0].id)).size).toBe(70);
  expect(await appendMany(plant, row(0))).toMatchObject({ unchanged: 70, sequence: null });
});

test('a batch takes as many statements for 5 series as for 100', async () => {
  const plant = await newPortfolio(server);
  const count = (length) =>
    server.countStatements(() =>
      appendMany(
        plant,
        range(length).map((index) => meter(`${length}-${index}`, [1])),
      ),
    );
  const few = await count(5);
  expect(await count(100)).toBeLessThanOrEqual(few);
});

test('writes of any length apply in their order, also to one series, and the summary says what they did', async () => {
  const plant = await newPortfolio(server);
  const writes = [
    meter('a', [1, null, 3]),
    meter('b', [4, 5, 6]),
    meter('c', [7, 8, 9]),
    meter('b', [0], 1),
    meter('a', [9], 2),
    meter('d', range(7)),
  ];
  const { sequence } = await appendMany(plant, writes);
  expect((await readAll(plant, 'values { values }')).map(({ values }) => values.values)).toEqual([
    [1, null, 9],
    [4, 0, 6],
    [7, 8, 9],
    range(7),
  ]);
  expect(await summaryOf(sequence)).toMatch(/^15 values were appended to and 2 revised in series "a", "b"/);
  const { write } = await plant.append({ series: 'c', start, values: [1, 8] });
  expect(await summaryOf(write.sequence)).toBe(
    '1 value was revised in series "c", 2024-06-01T00:00Z to 2024-06-01T01:00Z.',
  );
});

test.each([
  [{ values: [1, 1e300] }, 'writes[2].values[1]'],
  [{ unit: 'kW', series: 'a' }, 'writes[2].unit'],
  [{ stepMinutes: null }, 'writes[2].stepMinutes'],
  [{ series: 'b', start: '2024-06-01T00:30:00Z' }, 'writes[2].start'],
])('a last write with %j is named, and nothing is stored', async (change, field) => {
  const plant = await newPortfolio(server);
  await appendMany(plant, [meter('a', [1])]);
  const { userErrors } = await appendMany(plant, [meter('a', [2]), meter('b', [2]), { ...meter('c', [2]), ...change }]);
  expect(userErrors).toMatchObject([{ field }]);
  expect(await readAll(plant, 'key values { values }')).toEqual([{ key: 'a', values: { values: [1] } }]);
});

describe('a batch that is still at work', () => {
  /** Writes [1, 2] to "load", and lets `meanwhile` run once the values are stored but not sealed. */
  async function writeSlowly({ portfolio }, meanwhile) {
    const context = await server.context();
    const { id } = await findPortfolio(context, portfolio, 'plan');
    let attempts = 0;
    const { result, sealed } = await inBatch(context, { portfolioId: id, keys: ['load'], size: 2 }, async (batch) => {
      const series = await batch.define({ key: 'load', unit: 'MW', stepMinutes: 60 });
      const [outcome] = await batch.write([
        { series, axis: { startMs: START, stepMinutes: 60, periods: 2 }, values: [1, 2] },
      ]);
      await meanwhile(++attempts);
      return outcome;
    });
    return { ...result.counts, series: result.series, attempts, sealed, db: context.db };
  }

  test('delays no other write, shows nothing early, and is recorded when it is sealed', async () => {
    const [plant, other] = [await newPortfolio(server), await newPortfolio(server)];
    await plant.append({ start, values: [5], knownAt: start });
    const later = '2024-06-10T00:01:00.000Z';
    let through;
    const { attempts, sealed, db, series } = await writeSlowly(plant, async () => {
      await server.setTime(later);
      await other.append({ start, values: [1] });
      through = (await plant.append({ start: iso(START + 2 * HOUR), values: [3] })).write.sequence;
      expect(await plant.read()).toEqual([5, null, 3]);
    });

    expect([attempts, sealed.sequence]).toEqual([1, through + 1]);
    expect(await plant.read()).toEqual([1, 2, 3]);
    expect(await plant.read({ recordedThrough: through })).toEqual([5, null, 3]);
    expect(await plant.read({ asOf: NOW })).toEqual([5]);
    const writtenAfter = (after) =>
      readWrittenSpan(db, [series], { fromMs: 0, toMs: Date.parse(NOW) }, { after, through: through + 1 });
    expect([await writtenAfter(through), await writtenAfter(through + 1)]).toEqual([
      { fromMs: START, toMs: START + 2 * HOUR },
      null,
    ]);
  });

  test('starts again when another writer creates its series or revises its periods, and wins in the end', async () => {
    const plant = await newPortfolio(server);
    const outcome = await writeSlowly(
      plant,
      (attempt) => attempt < 3 && plant.append({ start, values: [5 + attempt, 2] }),
    );

    expect(outcome).toMatchObject({ attempts: 3, added: 0, revised: 1, unchanged: 1 });
    expect(await plant.read()).toEqual([1, 2]);
    expect((await verify()).intact).toBe(true);
  });
});
