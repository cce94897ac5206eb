import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import readExcelFile from 'read-excel-file/node';
import { newPortfolio } from '../imports/support.js';
import { append, createPlant, DAY, DAY_COST, dispatch, fork, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';

const server = useServer({ worker: true });
const FORMULA = '=SUM(A1),"x"';
let base, smaller;

beforeAll(async () => {
  await createPlant(server, 'plant');
  await fork(server, 'plant', FORMULA, { storageUnits: [{ key: 'battery', capacityMwh: 5 }] });
  base = (await dispatch(server, 'plant')).id;
  smaller = (await dispatch(server, 'plant', { scenario: FORMULA })).id;
});

async function download(field, args, client = server) {
  const { file } = await client.query(`{ file: ${field}Download(${args}) { fileName mediaType contentBase64 } }`);
  return { ...file, bytes: Buffer.from(file.contentBase64, 'base64') };
}

const records = (bytes) => parse(bytes, { bom: true, columns: true });
const sum = (rows, heading) => rows.reduce((total, row) => total + Number(row[heading]), 0);

test('a schedule has a row for each period, with offsets and units', async () => {
  const { fileName, bytes } = await download('schedule', `runId: "${base}"`);
  const rows = records(bytes);
  expect(fileName).toBe('schedule-plant-base-2024-06-03-run-1.csv');
  expect(rows).toHaveLength(24);
  expect(rows[0]).toMatchObject({
    start: '2024-06-03T00:00:00+02:00',
    'town: demand [MW]': '10',
    'grid: buy price [EUR/MWh]': '50',
  });
  expect(sum(rows, 'wind: curtailed [MW]')).toBeCloseTo(5 * 24);
  expect(sum(rows, 'grid: import less export [MW]')).toBeCloseTo(-5 * 24 - 5 * 12);
});

test("a schedule's workbook adds the totals, as numbers", async () => {
  const { scheduleDownload } = await server.operation('schedule-download', { runId: base });
  const sheets = await readExcelFile(Buffer.from(scheduleDownload.contentBase64, 'base64'));
  expect(sheets.map(({ sheet }) => sheet)).toEqual(['Schedule', 'Summary', 'Costs']);
  const [headings, totals] = sheets[1].data;
  expect(totals[headings.indexOf('total cost [EUR]')]).toBeCloseTo(DAY_COST);
});

test('a comparison gives the difference in cost and its cause, and a name stays text', async () => {
  const runIds = `runIds: ${JSON.stringify([base, smaller])}`;
  const [, run] = records((await download('comparison', runIds)).bytes);
  expect(run.scenario).toBe(`'${FORMULA}`);
  expect(Number(run['cost less the first run [EUR]'])).toBeCloseTo(5 * 50);
  const inputs = records((await download('comparison', `${runIds}, sheet: "inputs"`)).bytes);
  expect(inputs).toMatchObject([{ asset: 'battery', field: 'capacityMwh', 'first run': '10', 'this run': '5' }]);

  const { bytes } = await download('comparison', `${runIds}, format: XLSX`);
  expect((await readExcelFile(bytes))[0].data[2]).toContain(FORMULA);
  expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
});

test('a study has a row for each variant', async () => {
  const parameter = { assets: ['battery'], field: 'capacityMwh', values: [10, 20] };
  const input = { portfolio: 'plant', scenarios: ['base'], days: [DAY], method: 'EXACT', parameter };
  const { study } = await mutate(server, 'studyStart', input, 'study { id }');
  await server.jobsDone();
  const rows = records((await download('study', `studyId: "${study.id}"`)).bytes);
  expect(rows.map((row) => [row.value, Math.round(row['total cost [EUR]'])])).toEqual([
    ['10', DAY_COST],
    ['20', DAY_COST - 10 * 50],
  ]);
});

test('the audit log keeps its chain, and is for auditors only', async () => {
  const rows = records((await download('audit', 'format: CSV')).bytes);
  expect(rows).toHaveLength((await server.sql('SELECT 1 FROM "AuditEvent"')).length);
  expect(rows.slice(1).map((row) => row.previousHash)).toEqual(rows.slice(0, -1).map((row) => row.hash));
  expect(rows[0].at).toMatch(/\+00:00$/);
  const viewer = await server.withRoles([{ portfolio: 'plant', role: 'VIEWER' }]);
  await expect(download('audit', 'format: CSV', viewer)).rejects.toThrow(/FORBIDDEN/);
});

test.each(['CSV', 'XLSX'])('series exported as %s import back unchanged, through a doubled hour', async (format) => {
  const start = '2024-10-26T23:00:00Z';
  const values = [1.234, 0.1 + 0.2, null, -1e-7, 12345678.901234567];
  const series = [
    ['@wind\u00a0<&>', 'MW'],
    ['load_mw', ''],
    ['level (a)', 'furlongs'],
    ['电价', 'EUR/MWh'],
  ];
  const [from, to] = [await newPortfolio(server), await newPortfolio(server)];
  for (const [key, unit] of series) await append(server, from.key, key, start, values, { unit, stepMinutes: 60 });
  const keys = JSON.stringify(series.map(([key]) => key));
  const { contentBase64 } = await download('series', `portfolio: "${from.key}", series: ${keys}, format: ${format}`);

  expect(await from.import(undefined, { contentBase64 })).toMatchObject({ changed: false, userErrors: [] });
  await to.import(undefined, { contentBase64 });
  for (const [key, unit] of series) {
    expect(await to.read(key, start, 5)).toMatchObject({ unit, values: values.map((value) => value ?? NaN) });
  }
});

test('a download past the limit is refused before it is read', async () => {
  const span = 'from: "1950-01-01T00:00:00Z", to: "2100-01-01T00:00:00Z"';
  await expect(download('series', `portfolio: "plant", series: ["wind"], ${span}, format: XLSX`)).rejects.toThrow(
    /Ask for CSV/,
  );
});

test('an address gives the same file to those who may read it, and to no one else', async () => {
  const path = `/downloads/schedule.csv?runId=${base}`;
  const response = await server.fetch(path);
  const { fileName, bytes } = await download('schedule', `runId: "${base}"`);
  expect(response.headers.get('content-disposition')).toMatch(new RegExp(`^attachment; filename="?${fileName}`));
  expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes);

  const stranger = await server.withRoles([{ portfolio: (await newPortfolio(server)).key, role: 'ADMIN' }]);
  expect((await fetch(server.url + path)).status).toBe(401);
  for (const other of [
    path,
    '/downloads/series.xlsx?portfolio=plant&series=wind',
    `/downloads/comparison.csv?runIds=${base}&runIds=${smaller}`,
  ]) {
    expect([(await server.fetch(other)).status, (await stranger.fetch(other)).status]).toEqual([200, 404]);
  }
  expect((await server.fetch('/downloads/series.csv?portfolio=plant&series=wind&from=soon')).status).toBe(400);
});

test('a series without values is an empty column, also beside one whose hours start at half past', async () => {
  const hourly = { unit: 'MW', stepMinutes: 60 };
  await mutate(server, 'seriesCreate', { portfolio: 'plant', key: 'unused', ...hourly });
  await append(server, 'plant', 'half-past', `${DAY}T00:30:00Z`, [1, 2], hourly);
  const response = await server.fetch('/downloads/series.csv?portfolio=plant&series=unused&series=half-past');
  const rows = parse(await response.text(), { from_line: 2 });
  expect(rows.map(([start, , ...values]) => [new Date(start).toISOString(), ...values])).toEqual([
    [`${DAY}T00:30:00.000Z`, '', '1'],
    [`${DAY}T01:30:00.000Z`, '', '2'],
  ]);
});
