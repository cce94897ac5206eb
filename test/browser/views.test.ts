import { readFile } from 'node:fs/promises';
import { createPlant, dispatch, PLANT } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true });
const ui = useConsole(server);
const { open, press, submit, follow, fill, choose, see, row, chartRows } = ui;

const FORECAST_PLANT = {
  ...PLANT,
  windFarms: [{ ...PLANT.windFarms[0], availableMw: { series: 'wind', forecast: { model: 'PERSISTENCE' } } }],
};

let runId;
beforeAll(async () => {
  await createPlant(server, 'plant', { assets: FORECAST_PLANT, from: '2024-05-10', days: 26 });
  runId = (await dispatch(server, 'plant', { uncertainty: { trajectories: 3 } })).id;
});

async function fillDays(first, last) {
  await fill('First day', first);
  await fill('Last day', last);
}

test.each([
  ['/', 'Europe/Berlin'],
  ['/audit', 'portfolio.created'],
  ['/nowhere', 'There is no such page'],
  ['/portfolios/other', 'There is no such portfolio'],
  ['/portfolios/plant/scenarios/base?tab=dispatches', 'base v1, run 1'],
  ['/portfolios/plant/scenarios/base?version=9', 'There is no such version'],
  ['/portfolios/plant/runs?status=SUCCEEDED&fromDay=2024-06-03', '−10,460.00'],
  ['/portfolios/plant/runs?status=FAILED', 'No run fits'],
  ['/portfolios/plant/runs/none', 'There is no such run'],
  ['/portfolios/plant/runs/RUN?tab=assets&asset=battery', 'Discharge'],
  ['/portfolios/plant/runs/RUN?tab=costs', '−10,700.00'],
  ['/portfolios/plant/runs/RUN?tab=uncertainty', 'Tail cost'],
  ['/portfolios/plant/runs/RUN?tab=settlement', 'Regret 0.00 EUR'],
  ['/portfolios/plant/runs/RUN?tab=provenance', 'forecast of wind'],
  ['/portfolios/plant/compare', 'Tick two or more'],
  ['/portfolios/plant/studies', 'There is no study yet'],
  ['/portfolios/plant/forecasts', 'Persistence v1'],
  ['/portfolios/plant/forecasts?tab=models', 'Persistence v1'],
  ['/portfolios/plant/forecasts?tab=backtests', 'There is no backtest yet'],
  ['/portfolios/plant/data', 'EUR/MWh'],
  ['/portfolios/plant/data/price?fromDay=2023-01-01&toDay=2023-01-02', 'It has no values on these days'],
])('%s shows "%s", and fits a tablet', async (path, text) => {
  await ui.page.setViewportSize({ width: 768, height: 1024 });
  await open(path.replace('RUN', runId));
  await see(text);
  expect(await ui.page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(768);
});

test('a run is downloaded, replayed, and picked from the list to compare with its replay', async () => {
  await open(`/portfolios/plant/runs/${runId}`);
  await press('Download');
  await choose('Format', 'CSV');
  const [download] = await Promise.all([ui.page.waitForEvent('download'), submit('Save the file')]);
  expect((await readFile(await download.path(), 'utf8')).trim().split('\n')).toHaveLength(25);

  await press('Replay');
  await see('This replay is identical');
  await follow('Runs');
  for (const name of [/run 1/, /replay/]) await ui.page.getByRole('checkbox', { name }).check();
  await press('Compare (2)');
  await see('It costs the same as the baseline');
});

test('only runs planned under uncertainty have their cost marked, in lists and in a comparison', async () => {
  await createPlant(server, 'mixed', { assets: FORECAST_PLANT, from: '2024-05-10', days: 26 });
  for (const uncertainty of [undefined, { trajectories: 3 }, { trajectories: 3, cvarWeight: 0.5 }])
    await dispatch(server, 'mixed', { uncertainty });
  await open('/portfolios/mixed/runs?kind=DISPATCH');
  expect(await row('run 1')).toContain('−10,460.00');
  expect(await row('run 2')).toContain('−10,460.00\nExpected cost');
  expect(await row('run 3')).toContain('−10,460.00\nRisk-weighted cost');

  for (const name of [/run 1/, /run 2/]) await ui.page.getByRole('checkbox', { name }).check();
  await press('Compare (2)');
  expect(await ui.page.getByText('has as its total an expected cost').innerText()).toMatch(/^The dispatch run 2 /);
});

test('a sweep plots cost against the swept value', async () => {
  await open('/portfolios/plant/studies');
  await press('New study');
  await choose('Asset', 'battery');
  await fill('Values', '20 10');
  await fillDays('2024-06-03', '2024-06-03');
  await submit('Start');
  await see(/^Succeeded$/);
  expect((await chartRows('Total cost')).map(Object.values)).toEqual([
    ['Capacity (MWh) of battery: 10', '−10,460.00'],
    ['Capacity (MWh) of battery: 20', '−10,960.00'],
  ]);
});

test('where forecasts are perfect, every strategy settles at the cost on paper', async () => {
  await open('/portfolios/plant/studies');
  await press('Compare strategies');
  await fillDays('2024-06-03', '2024-06-03');
  await submit('Start');
  for (const strategy of ['Plan on forecasts', 'Hindsight, the bound'])
    expect((await row(strategy))[1]).toBe('−10,460.00');
});

test('a forecast leads to its band, scores and model, and a backtest to its scores', async () => {
  await open('/portfolios/plant/forecasts');
  await press('New forecast');
  await fill('Day', '2024-06-04');
  await submit('Start');
  await ui.page.getByRole('region', { name: 'Forecasts' }).getByRole('link').click();
  expect((await chartRows('wind'))[0]).toMatchObject({
    'Actual MW': '20.00',
    'Forecast MW': '20.00',
    '80% band, to MW': '20.00',
  });
  await follow('Persistence v1');
  await see('Validation of wind');

  await follow('Forecasts');
  await press('New backtest');
  await fillDays('2024-06-03', '2024-06-04');
  await submit('Start');
  expect((await row('This model')).at(-1)).toBe('48');
  expect((await row('This model, on cleaned actuals')).at(-1)).toBe('48');
});
