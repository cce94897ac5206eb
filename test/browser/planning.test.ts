import { createPlant, DAY, dispatch, ENDLESS, fork, mutate, PLANT, startDispatch } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true });
const ui = useConsole(server);
const { open, press, submit, follow, fill, choose, see, row, chartRows } = ui;

const update = (portfolio, expectedVersion, assets) =>
  mutate(server, 'scenarioUpdate', { portfolio, scenario: 'base', expectedVersion, message: 'From elsewhere', assets });
const numberIn = (text) => Number(text.replace('−', '-').replaceAll(',', ''));

test('a planner forks, enlarges the battery, dispatches, compares with base, publishes and finds it in the log', async () => {
  await dispatch(server, await createPlant(server, 'plant'));
  await open('/');
  await follow('plant');
  await follow('base');
  await press('Fork');
  await fill('Key', 'larger');
  await submit('Create the fork');
  await see('forked from base v1');

  await press('Edit battery');
  await fill('Capacity (MWh)', '20');
  await fill('Message', 'Double the battery');
  await submit('Save as a new version');
  await see('Version 2');

  await press('Dispatch');
  await see('Data: 2024-05-30 to 2024-06-08');
  expect(await ui.page.getByLabel('Day', { exact: true }).inputValue()).toBe(DAY);
  await choose('Method', 'EXACT');
  await submit('Start');
  // Ten more MWh move from hours at 50 to hours at 100.
  await see('−10,960.00 EUR');

  await press('Compare');
  await submit('Show the comparison');
  expect(await row('Total cost')).toEqual(['Total cost', '−10,460.00 EUR', '−10,960.00 EUR', '−500.00 EUR']);
  const changes = ui.page.getByRole('table').filter({ hasText: 'Capacity (MWh)' });
  expect(await changes.getByRole('cell').allInnerTexts()).toEqual(['battery', 'Capacity (MWh)', '10', '20']);

  await follow('larger v2, run 1');
  await press('Publish');
  await fill('Reason', 'The new battery is in service');
  await submit('Publish the plan');
  await see(/^Plan of record$/);

  await follow('Audit');
  await fill('Text in the summary', 'publish');
  await ui.page.waitForURL(/text=publish/);
  await ui.page.reload();
  await ui.page.locator('summary').click();
  await see('The new battery is in service');
  await press('Verify');
  await see('The log is intact');
  await fill('Earlier head hash', 'a'.repeat(64));
  await press('Verify');
  await see('The log is not intact');
});

test('the stack of a 25-hour day balances with link losses and interruptions, and tells the doubled hour apart', async () => {
  const assets = {
    ...PLANT,
    hvdcLinks: [{ key: 'cable', capacityMw: { constant: 15 }, lossFraction: 0.1 }],
    interruptibleLoads: [{ key: 'mill', maxInterruptionMw: { constant: 2 }, compensation: 70 }],
  };
  await createPlant(server, 'autumn', { assets, from: '2024-10-27', days: 1 });
  const { id } = await dispatch(server, 'autumn', { day: '2024-10-27' });
  await open(`/portfolios/autumn/runs/${id}`);

  const rows = await chartRows('Supply and load');
  const starts = rows.map((period) => period['Start of period, Europe/Berlin']);
  expect(starts).toHaveLength(25);
  expect(starts.slice(2, 4)).toEqual(['2024-10-27 02:00 CEST', '2024-10-27 02:00 CET']);
  expect(rows[24]).toMatchObject({
    'Link losses MW': '−1.500',
    'Interrupted load MW': '2.000',
    'Wind curtailed MW': '5.000',
  });
  for (const period of rows) {
    const solid = Object.entries(period).filter(([name]) => !/^(Start|Load)|curtailed/.test(name));
    expect(solid.reduce((total, [, mw]) => total + numberIn(mw), 0)).toBeCloseTo(10, 1);
  }
});

test('a bad value is shown at its field, and an edit does not overwrite a newer version', async () => {
  await createPlant(server, 'edits', { days: 1 });
  await open('/portfolios/edits/scenarios/base');
  await press('Edit battery');
  await fill('Charge efficiency (0–1)', '95');
  await fill('Message', 'Percent by mistake');
  await press('Save as a new version');
  expect(await ui.page.locator('[aria-invalid=true]').getAttribute('name')).toBe('chargeEfficiency');

  await update('edits', 1, { storageUnits: [{ key: 'battery', capacityMwh: 77 }] });
  await fill('Charge efficiency (0–1)', '0.95');
  await press('Save as a new version');
  await see('Version 2 was saved while this form was open');
  await press('Save as a new version');
  await ui.page.keyboard.press('Escape');
  expect((await row('battery')).slice(0, 5)).toEqual(['battery', '77', '5', '5', '1']);
});

test('saving an asset changes only what was edited, whatever else it holds', async () => {
  const outages = [{ start: '2024-10-27T01:30:00Z', end: '2024-10-28T00:00:00Z' }];
  const forecast = { model: 'LSTM', vendorSeries: 'vendor', knownAheadSeries: ['weather'], pastSeries: ['mast'] };
  const assets = {
    ...PLANT,
    gasUnits: [
      {
        ...PLANT.gasUnits[0],
        outages,
        commitment: { initiallyOn: true, startupCost: 7 },
        heatRate: 2,
        fuelPrice: { constant: 30 },
      },
    ],
    windFarms: [{ ...PLANT.windFarms[0], availableMw: { series: 'wind', scale: 0.5, forecast } }],
  };
  await createPlant(server, 'full', { assets, days: 1 });
  await open('/portfolios/full/scenarios/base');
  for (const [index, key] of ['grid', 'gas', 'wind'].entries()) {
    await press(`Edit ${key}`);
    await fill('Name', `New ${key}`);
    await fill('Message', 'Name it');
    await submit('Save as a new version');
    await see(`Version ${index + 2}`);
  }
  const { portfolio } = await server.query(
    '{ portfolio(key: "full") { scenario(key: "base") { head { diffFrom(version: 1) { fields { field } } } } } }',
  );
  expect(portfolio.scenario.head.diffFrom).toEqual(Array(3).fill({ fields: [{ field: 'name' }] }));
});

test('a fork takes up its parent with a conflict, is reverted and is archived', async () => {
  await createPlant(server, 'merging', { days: 1 });
  await fork(server, 'merging', 'side', { storageUnits: [{ key: 'battery', capacityMwh: 20 }] });
  await update('merging', 1, { storageUnits: [{ key: 'battery', capacityMwh: 30 }] });
  await open('/portfolios/merging/scenarios/side');
  await follow('See its changes');
  await choose('Both changed battery capacityMwh', 'PARENT');
  await press('Merge');
  await see('They have the same assets');

  await follow('History');
  await press('Revert to version 2');
  await submit('Revert');
  await see('Version 4');
  await follow('Assets');
  expect((await row('battery'))[1]).toBe('20');
  await press('Archive');
  await see(/^Archived$/);
  expect(await ui.page.getByRole('button', { name: /^Edit/ }).count()).toBe(0);
});

test('a running dispatch shows its progress and can be cancelled', async () => {
  const id = await startDispatch(server, await createPlant(server, 'slow'), ENDLESS);
  await open(`/portfolios/slow/runs/${id}`);
  await see(/^Running$/);
  await ui.page.getByRole('progressbar').waitFor();
  await press('Cancel the run');
  await see('It was cancelled');
});

test('an infeasible run names the periods and the shortfall', async () => {
  const assets = { loads: PLANT.loads, gasUnits: PLANT.gasUnits };
  const { id } = await dispatch(server, await createPlant(server, 'short', { assets }));
  await open(`/portfolios/short/runs/${id}`);
  expect((await row('Too little supply')).slice(0, 3)).toEqual([`${DAY} 00:00 CEST`, 'Too little supply', '5.000']);
});
