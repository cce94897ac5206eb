import { createHash } from 'node:crypto';
import { useServer } from '../support/server.js';
import { newPortfolio } from './support.js';

const server = useServer({ now: '2024-06-01T00:00:00Z' });
const START = '2024-05-30T00:00:00Z';
const hourly = (header, ...rows) =>
  [`time,${header}`, ...rows.map((row, hour) => `2024-05-30T0${hour}:00Z,${row}`)].join('\n');

test('stores each column in a series of its own, in MW and per MWh', async () => {
  const plant = await newPortfolio(server);
  const file = 'time;meter (kWh);tariff [ct/kWh]\n2024-05-30T00:00Z;1;12,5\n2024-05-30T00:15Z;250;-';
  const report = await plant.import(file);
  expect(report).toMatchObject({ changed: true, stepMinutes: 15, warnings: [], userErrors: [] });
  expect(report.columns[0]).toMatchObject({ seriesKey: 'meter', fileUnit: 'kWh', isNewSeries: true, added: 2 });
  expect(await plant.read('meter', START, 2)).toMatchObject({ unit: 'MW', values: [0.004, 1] });
  expect(await plant.read('tariff', START, 2)).toMatchObject({ unit: 'EUR/MWh', values: [125, NaN] });
});

test('a dry run reports what the import then does, and stores nothing', async () => {
  const plant = await newPortfolio(server);
  await plant.import(hourly('a (MW)', 1, 2));
  const before = await plant.events();
  const file = hourly('a (kW),b (MW)', '1000,7', '5000,8', '3000,');
  const trial = await plant.import(file, { dryRun: true });
  expect(trial.columns[0]).toMatchObject({ added: 1, revised: 1, unchanged: 1, firstValues: [1, 5, 3] });
  expect(await plant.events()).toEqual(before);
  expect(await plant.read('b', START, 1)).toBeNull();
  expect(await plant.import(file)).toEqual({ ...trial, dryRun: false });
});

test('a fault in the last column leaves the first unstored', async () => {
  const plant = await newPortfolio(server);
  await plant.import(hourly('price (EUR/MWh)', 50, 60));
  const before = await plant.events();
  const { userErrors } = await plant.import(hourly('load (MW),price (GBP/MWh)', '1,2', '3,4'));
  expect(userErrors[0].message).toMatch(/"GBP\/MWh", which cannot be converted to "EUR\/MWh"/);
  expect(await plant.read('load', START, 2)).toBeNull();
  expect(await plant.events()).toEqual(before);
});

test("the audit log keeps the file's hash, and the same file again adds nothing", async () => {
  const plant = await newPortfolio(server);
  const file = hourly('a (MW)', 1, 2);
  await plant.import(undefined, { contentBase64: Buffer.from(file).toString('base64') });
  const events = await plant.events();
  expect(JSON.parse(events.at(-1).details)).toMatchObject({
    fileSha256: createHash('sha256').update(file).digest('hex'),
    source: 'data.csv',
  });
  expect(await plant.import(file, { fileName: 'copy.csv' })).toMatchObject({
    changed: false,
    columns: [{ unchanged: 2 }],
  });
  expect(await plant.events()).toEqual(events);
  expect((await server.query('{ auditVerification { intact } }')).auditVerification.intact).toBe(true);
});

test('an old file undoes a later correction only when asked to', async () => {
  const plant = await newPortfolio(server);
  await plant.import(hourly('a (MW)', 1, 2));
  await plant.import(hourly('a (MW)', 1, 9));
  expect((await plant.import(hourly('a (MW)', 1, 2))).warnings).toEqual([expect.stringContaining('--again')]);
  expect((await plant.read('a', START, 2)).values).toEqual([1, 9]);
  await plant.import(hourly('a (MW)', 1, 2), { again: true });
  expect((await plant.read('a', START, 2)).values).toEqual([1, 2]);
});

test('a column without a unit is not taken to be in the unit of its series', async () => {
  const plant = await newPortfolio(server);
  await plant.import(hourly('a (MW)', 1, 2));
  const { userErrors } = await plant.import(hourly('a', 3000, 4000));
  expect(userErrors).toEqual([
    expect.objectContaining({ code: 'AMBIGUOUS_INPUT', message: expect.stringContaining('--unit') }),
  ]);
  await plant.import(hourly('x,y', '3000,0', '4000,0'), { columns: [{ column: 'X', series: 'a', unit: 'kw' }] });
  expect((await plant.read('a', START, 2)).values).toEqual([3, 4]);
  expect(await plant.read('y', START, 2)).toBeNull();
});

test("values above a plant's capacity draw a warning, and can be dropped", async () => {
  const plant = await newPortfolio(server, {
    windFarms: [{ key: 'ridge', capacityMw: 50, availableMw: { series: 'wind', scale: 2 } }],
  });
  const file = hourly('wind (MW)', 25, 26, -99);
  const { warnings } = await plant.import(file, { dryRun: true });
  expect(warnings).toEqual([
    expect.stringContaining('--missing -99'),
    expect.stringMatching(/above 25, the capacity of asset "ridge", in 1 /),
  ]);
  await plant.import(file, { dropAboveCapacity: true, options: { missing: ['-99'] } });
  expect((await plant.read('wind', START, 3)).values).toEqual([25, NaN, NaN]);
});

test.each([
  ['two columns for one series', hourly('a (MW),a (kW)', '1,2', '3,4'), {}, /would go into series "a"/],
  ['an unknown column', hourly('a', 1, 2), { columns: [{ column: 'b' }] }, /no column "b". It has "a"/],
  ['a file without values', hourly('a', '-', '-'), {}, /hold no values/],
  ['text sent as base64', undefined, { contentBase64: 'time,a' }, /not base64/],
  ['no file', undefined, {}, /either contentBase64 or text/],
  ['half a rule', hourly('a', 1, 2), { known: { daysBefore: 1 } }, /daysBefore with time/],
  ['local times without a zone', 'time,a\n2024-01-01 00:00,1\n2024-01-01 01:00,1', {}, /Row 2.*--time-zone/],
])('refuses %s', async (_, text, input, message) => {
  const plant = await newPortfolio(server);
  expect((await plant.import(text, input)).userErrors[0].message).toMatch(message);
});

test('refuses energy whose intervals change length, and a step that does not fit that of the series', async () => {
  const plant = await newPortfolio(server);
  const minutes = [...Array(14).keys()].map((hour) => hour * 60).concat([795, 810, 825, 840, 855]);
  const rows = minutes.map((minute) => `${new Date(Date.parse(START) + minute * 60_000).toJSON()},4`);
  expect((await plant.import(['time,a (kWh)', ...rows].join('\n'))).userErrors[0].message).toMatch(
    /every 60 minutes and not every 15/,
  );
  await plant.import(hourly('b (MW)', 1, 2));
  expect(
    (await plant.import('time,b (MW)\n2024-05-30T00:00Z,1\n2024-05-30T00:45Z,2\n2024-05-30T01:30Z,3')).userErrors[0]
      .message,
  ).toMatch(/periods of 60 minutes, and those of 45/);
});

test('divides the energy of a longer row and holds its power, and refuses energy in a row of an odd length', async () => {
  const plant = await newPortfolio(server);
  const file = (header, end = '01:30') =>
    `time (UTC),${header}\n2024-05-30 00:00 - 01:00,4\n2024-05-30 01:00 - ${end},4`;
  const stored = async (series) => {
    const span = 'from: "2024-05-30T00:00:00Z", to: "2024-05-30T01:30:00Z"';
    const query = `{ portfolio(key: "${plant.key}") { series(key: "${series}") { values(${span}) { values } } } }`;
    return (await server.query(query)).portfolio.series.values.values;
  };
  expect((await plant.import(file('a (MWh)'))).warnings).toContainEqual(expect.stringContaining('lasts 60 minutes'));
  await plant.import(file('b (MW)'));
  await plant.import(file('c'), { columns: [{ column: 'c', unit: 'MWh' }] });
  expect([await stored('a'), await stored('b'), await stored('c')]).toEqual([
    [4, 4, 8],
    [4, 4, 4],
    [4, 4, 8],
  ]);
  expect((await plant.import(file('d (kWh)', '01:07'))).userErrors[0].message).toMatch(
    /^Row 3 .* lasts 7 minutes.* "d \(kWh\)"/,
  );
});

test('a viewer may not import, not even as a trial', async () => {
  const plant = await newPortfolio(server);
  const viewer = await server.withRoles([{ portfolio: plant.key, role: 'VIEWER' }]);
  const input = { portfolio: plant.key, fileName: 'a.csv', text: hourly('a', 1, 2), dryRun: true };
  await expect(viewer.operation('series-import', { input })).rejects.toThrow(/PLANNER/);
});

test('new series without a unit draw one warning', async () => {
  const plant = await newPortfolio(server);
  expect((await plant.import(hourly('a,b', '1,2', '3,4'))).warnings).toEqual([
    expect.stringContaining('no unit for "a", "b"'),
  ]);
});

test('a column whose unit is found stays with the series without a unit that was made of it, as written', async () => {
  const plant = await newPortfolio(server);
  const columns = [
    { column: 'a', series: 'spot (円/kWh)' },
    { column: 'b', series: 'Volume' },
  ];
  await plant.import(hourly('a,b', '1,2', '1,2'), { columns });
  const report = await plant.import(hourly('spot (円/kWh),Volume,Eenheid', '3,4,kWh', '5,6,kWh'));
  expect(report.warnings.filter((warning) => warning.includes('stored as written'))).toHaveLength(2);
  expect(await plant.read('spot (円/kWh)', START, 2)).toMatchObject({ unit: '', values: [3, 5] });
  expect(await plant.read('Volume', START, 2)).toMatchObject({ unit: '', values: [4, 6] });
});

test("a long table keeps the names that it had while its meter's number was read too", async () => {
  const plant = await newPortfolio(server);
  await plant.import(hourly('in / Value', 0, 0));
  const rows = ['00:00Z,in,1', '00:00Z,out,2', '01:00Z,in,3', '01:00Z,out,4'].map(
    (row) => `10000000001,2024-05-30T${row}`,
  );
  const file = ['MPRN,time,Type,Value', ...rows].join('\n');
  expect((await plant.import(file)).columns.map(({ seriesKey }) => seriesKey)).toEqual(['in / Value', 'out']);
  await plant.import(file, { columns: [{ column: 'out / Value', series: 'sold' }] });
  expect(await plant.read('sold', START, 2)).toMatchObject({ values: [2, 4] });
});
