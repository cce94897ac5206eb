import { readFileSync } from 'node:fs';
import { findPortfolio } from '../../src/portfolios/index.js';
import { lookUpSeries, readExtremes, readFinestSteps } from '../../src/series/index.js';
import { useServer } from '../support/server.js';
import { HOUR, iso, newPortfolio } from './support.js';

const server = useServer({ now: '2025-10-10T00:00:00Z' });
const START = Date.UTC(2025, 9, 1);
const start = iso(START);
const second = iso(START + HOUR);

const ask = async ({ portfolio }, fields, key = 'load') =>
  (await server.query(`{ portfolio(key: "${portfolio}") { series(key: "${key}") { ${fields} } } }`)).portfolio.series;
const importText = async ({ portfolio }, text) =>
  (
    await server.operation('series-import', {
      input: { portfolio, fileName: 'file.csv', text, known: { afterMinutes: 0 } },
    })
  ).seriesImport.report;

async function download({ portfolio }, rest = '') {
  const { seriesDownload } = await server.query(
    `{ seriesDownload(portfolio: "${portfolio}", series: ["load"], format: CSV ${rest}) { fileName contentBase64 } }`,
  );
  const text = Buffer.from(seriesDownload.contentBase64, 'base64').toString();
  return {
    ...seriesDownload,
    values: text
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((row) => row.split(',')[2]),
  };
}

describe('steps', () => {
  const fileOf = (name) =>
    readFileSync(new URL(`../field/fixtures/store/price-${name}-only.csv`, import.meta.url), 'utf8');
  const pricesOf = (name) =>
    fileOf(name)
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => Number(row.split(',')[2]));

  test.each([
    ['hours', 'quarters', 60, /moves from 60 to 15 minutes/],
    ['quarters', 'hours', 15, /60 minutes is held for 4 periods of 15/],
  ])('a file of %s and then one of %s make one series', async (first, then, stepMinutes, warning) => {
    const plant = await newPortfolio(server);
    await importText(plant, fileOf(first));
    expect((await importText(plant, fileOf(then))).warnings).toEqual([expect.stringMatching(warning)]);

    const values = [...pricesOf('hours').flatMap((price) => [price, price, price, price]), ...pricesOf('quarters')];
    const fields =
      'stepMinutes finestStepMinutes values(stepMinutes: 15) { values } coverage(stepMinutes: 15) { valueCount missingCount }';
    expect(await ask(plant, fields, 'price')).toEqual({
      ...{ stepMinutes, finestStepMinutes: 15, values: { values } },
      coverage: { valueCount: values.length, missingCount: 0 },
    });
    expect((await importText(plant, fileOf(then))).changed).toBe(false);
  });

  test('after a move, what states no step keeps the first, and earlier cut-offs see what they saw', async () => {
    const plant = await newPortfolio(server);
    const { write } = await plant.append({ start, values: [10, 20] });
    await plant.append({ start: second, stepMinutes: 15, values: [1, 2, 3, 6, 7] });
    await plant.tryAppend({ start: iso(START + 3 * HOUR), values: [40] });

    expect((await ask(plant, 'values { stepMinutes finestStepMinutes values coverage }')).values).toEqual({
      ...{ stepMinutes: 60, finestStepMinutes: 15 },
      values: [10, 3, null, 40],
      coverage: [1, 1, 0.25, 1],
    });
    expect(await plant.read({ stepMinutes: 15 })).toEqual([
      10,
      10,
      10,
      10,
      1,
      2,
      3,
      6,
      7,
      null,
      null,
      null,
      40,
      40,
      40,
      40,
    ]);
    expect(await plant.read({ recordedThrough: write.sequence })).toEqual([10, 20]);
    expect(
      (await ask(plant, `values(to: "${iso(START + 2 * HOUR)}", stepMinutes: 120, aggregate: SUM) { values }`)).values
        .values,
    ).toEqual([13]);
    expect(await download(plant)).toMatchObject({
      fileName: expect.stringContaining('resampled'),
      values: ['10', '3', '', '40'],
    });
    expect((await download(plant, 'stepMinutes: 15')).values.slice(3, 9)).toEqual(['10', '1', '2', '3', '6', '7']);

    const context = await server.context();
    const series = await lookUpSeries(context.db, (await findPortfolio(context, plant.portfolio, 'read')).id, 'load');
    const hours = (periods, cutoff = {}) => ({ series, axis: { startMs: START, stepMinutes: 60, periods }, cutoff });
    expect(await readFinestSteps(context.db, [hours(1), hours(2), hours(2, { sequence: write.sequence })])).toEqual([
      60, 15, 60,
    ]);
    const [{ lowest, highest }] = await readExtremes(context.db, [hours(3)]);
    expect([[...lowest], [...highest]]).toEqual([
      [10, 1, NaN],
      [10, 6, NaN],
    ]);

    expect((await plant.append({ start: second, values: [3] })).warnings).toEqual([
      expect.stringContaining('take the place of finer'),
    ]);
  });

  test('energy is divided among finer periods and added up over coarser ones', async () => {
    const plant = await newPortfolio(server);
    await plant.append({ start, unit: 'kWh', stepMinutes: 20, values: [1] });
    const hour = `time,load [kWh]\n${second},0.7\n${iso(START + 2 * HOUR)},6`;
    expect((await importText(plant, hour)).warnings).toEqual([expect.stringContaining('divided evenly among 3')]);
    expect(
      await plant.append({ start: second, unit: 'kWh', values: [0.7], knownAt: iso(START + 2 * HOUR) }),
    ).toMatchObject({ unchanged: 1, write: null });
    await plant.append({ start: iso(START + HOUR / 3), unit: 'kWh', stepMinutes: 10, values: [2, 3] });

    expect(await plant.read()).toEqual([1, 5, null, 0.7 / 3, 0.7 / 3, 0.7 / 3, 2, 2, 2]);
    expect((await plant.read({ stepMinutes: 10 })).slice(0, 4)).toEqual([0.5, 0.5, 2, 3]);
  });

  test("an hour's energy becomes the power of each of its quarters", async () => {
    const plant = await newPortfolio(server);
    await plant.append({ start, stepMinutes: 15, values: [1] });
    await importText(plant, `time,load [kWh]\n${start},2000\n${second},3000`);
    expect(await plant.read({ from: second })).toEqual([3, 3, 3, 3]);
  });
});

describe.each([
  ['1970-10-01T00:00:00Z', ['9', '1', '2']],
  ['2199-10-01T00:00:00Z', ['1', '2', '9']],
  ['2015-10-01T00:00:00Z', ['9', '1', '2']],
])('a value at %s', (from, rows) => {
  test('draws a warning, fails no read, and is gone from them once retracted', async () => {
    const plant = await newPortfolio(server);
    const minutes = { stepMinutes: 1 };
    await plant.append({ start, values: [1, 2], ...minutes });
    const { warnings, write } = await plant.append({ start: from, values: [9], ...minutes });
    expect(warnings).toEqual([expect.stringContaining(from.slice(0, 10))]);

    const fields =
      'values { values warnings } days: values(per: DAY, minCoverage: 0) { values } coverage { valueCount gapCount }';
    const list = async () =>
      (await server.query(`{ portfolio(key: "${plant.portfolio}") { allSeries { nodes { ${fields} } } } }`)).portfolio
        .allSeries.nodes;
    const read = (warnings, valueCount) => [
      {
        values: { values: [1, 2], warnings },
        days: { values: [1.5] },
        coverage: { valueCount, gapCount: valueCount - 2 },
      },
    ];
    expect(await list()).toEqual(read([expect.stringContaining(from.slice(0, 10))], 3));
    expect((await download(plant)).values).toEqual(rows);

    const to = iso(Date.parse(from) + 60_000);
    await plant.retract({ from, to });
    expect(await list()).toEqual(read([], 2));
    expect((await download(plant)).values).toEqual(['1', '2']);
    expect(await plant.read({ from, to, recordedThrough: write.sequence })).toEqual([9]);
  });
});

test('a series that is too long for one read gives its latest part in a list, and says so', async () => {
  const plant = await newPortfolio(server);
  // A value every 30 days for a year spans more minutes than a read may.
  const writes = Array.from({ length: 13 }, (_, month) => ({
    ...{ series: 'long', unit: 'MW', stepMinutes: 1, values: [month] },
    start: iso(Date.UTC(2023, 0, 1 + 30 * month)),
  }));
  const input = { portfolio: plant.portfolio, writes };
  await server.query('mutation ($input: SeriesAppendManyInput!) { seriesAppendMany(input: $input) { warnings } }', {
    input,
  });
  const { portfolio } = await server.query(
    `{ portfolio(key: "${plant.portfolio}") { allSeries { nodes { values { values warnings } } } } }`,
  );
  const { values, warnings } = portfolio.allSeries.nodes[0].values;
  expect([values.at(-1), warnings]).toEqual([12, [expect.stringContaining('too many for one read')]]);
});

test('history that joins the rest of its series draws no warning, and a stray row in a file does', async () => {
  const plant = await newPortfolio(server);
  expect((await plant.append({ start: '2020-01-01T00:00:00Z', values: [1] })).warnings).toEqual([]);
  expect((await plant.append({ start: '2019-12-01T00:00:00Z', values: [1] })).warnings).toEqual([]);
  const rows = ['2021-01-01T00:00Z', '2023-01-01T01:00Z', '2023-01-01T02:00Z', '2023-01-01T03:00Z'].map(
    (time) => `${time},1`,
  );
  expect((await importText(plant, ['time,other [MW]', ...rows].join('\n'))).warnings).toContainEqual(
    expect.stringMatching(/"other": the values from 2021-01-01.*mistyped/),
  );
});
