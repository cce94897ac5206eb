// The plant of support.ts, with its gas unit behind a site that exports 2 MW, and 0.4 MW lost in its full cable.
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';
import { createPlant, DAY, DAY_COST, dispatch, fork, mutate, PLANT } from './support.js';

const server = useServer({ worker: true });

const lossCurve = [
  { mw: 0, lossMw: 0.1 },
  { mw: 20, lossMw: 0.5 },
];
const LOSSES = 0.4 * 12 * (50 + 100);
const COST = DAY_COST + LOSSES + 3 * 12 * (100 - 80);
const halves = (morning, afternoon) =>
  Array.from({ length: 24 }, (_, hour) => expect.closeTo(hour < 12 ? morning : afternoon, 4));

beforeAll(() =>
  createPlant(server, 'plant', {
    from: DAY,
    days: 1,
    assets: {
      ...PLANT,
      sites: [{ key: 'yard', importLimitMw: { constant: 1 }, exportLimitMw: { constant: 2 } }],
      gasUnits: [{ ...PLANT.gasUnits[0], site: 'yard' }],
      hvdcLinks: [{ ...PLANT.hvdcLinks[0], reverseCapacityMw: { constant: 5 }, initialMw: -1, lossCurve }],
    },
  }),
);

test('a run has the flow, price and worth of each place, in the API, its download and its settlement', async () => {
  const fields = 'key kind assets flowMw lossMw curtailedMw marginalPrices exportValuePerMw';
  const run = await dispatch(server, 'plant', {}, `totalCost places { ${fields} } schedule { sites { flowMw } }`);

  expect(run.totalCost).toBeCloseTo(COST, 3);
  expect(run.places).toMatchObject([
    { key: 'cable', kind: 'HVDC_LINK', assets: ['wind'], lossMw: halves(0.4, 0.4), curtailedMw: halves(5, 5) },
    {
      key: 'yard',
      kind: 'SITE',
      flowMw: halves(0, 2),
      marginalPrices: halves(50, 80),
      exportValuePerMw: halves(0, 20),
    },
  ]);
  expect(run.schedule.sites).toEqual([{ flowMw: halves(0, 2) }]);

  const { scheduleDownload } = await server.query(
    `{ scheduleDownload(runId: "${run.id}", format: CSV) { contentBase64 } }`,
  );
  const [headings] = Buffer.from(scheduleDownload.contentBase64, 'base64').toString().split('\n');
  expect(headings).toMatch(/yard: export less import.*yard: marginal price.*yard: worth of more export/);

  const { settlement } = await mutate(
    server,
    'runSettle',
    { runId: run.id },
    'settlement { realisedCost places { flowMw } }',
  );
  expect(settlement).toEqual({
    realisedCost: expect.closeTo(COST, 3),
    places: [{ flowMw: halves(15, 15) }, { flowMw: halves(0, 2) }],
  });
});

test("a site's limit can be swept", async () => {
  const parameter = { assets: ['yard'], field: 'exportLimitMw', values: [2, 5] };
  const input = { portfolio: 'plant', scenarios: ['base'], days: [DAY], method: 'EXACT', parameter };
  const { id } = (await server.operation('study-start', { input })).studyStart.study;
  const read = async () => (await server.operation('study', { id })).study;
  await eventually(async () => (await read()).status === 'SUCCEEDED');

  const costs = (await read()).variants.map(({ totals }) => totals.totalCost);
  expect(costs).toEqual([expect.closeTo(COST, 3), expect.closeTo(DAY_COST + LOSSES, 3)]);
});

test('a weekly capacity beyond the loss curve is refused when it is saved', async () => {
  const capacityMw = { weekly: [{ from: '07:00', to: '09:00', value: 99 }], otherwise: 5 };
  await expect(fork(server, 'plant', 'wide', { hvdcLinks: [{ key: 'cable', capacityMw }] })).rejects.toThrow(
    /cable.*add a point at 99 MW/,
  );
});

test('a site goes only together with the references to it', async () => {
  await fork(server, 'plant', 'bare', { gasUnits: [{ key: 'gas', linearCost: 81 }] });
  const change = {
    portfolio: 'plant',
    scenario: 'bare',
    expectedVersion: 2,
    message: 'No yard',
    removeAssets: ['yard'],
  };

  await expect(mutate(server, 'scenarioUpdate', change)).rejects.toThrow(
    /gas.*no Site has the key.*take it out of site/,
  );
  await mutate(server, 'scenarioUpdate', { ...change, assets: { gasUnits: [{ key: 'gas', site: null }] } });
  const { portfolio } = await server.query(
    '{ portfolio(key: "plant") { scenario(key: "bare") { head { assets { sites { key } gasUnits { site } } } } } }',
  );
  expect(portfolio.scenario.head.assets).toEqual({ sites: [], gasUnits: [{ site: null }] });
});
