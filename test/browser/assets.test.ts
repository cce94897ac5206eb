import { createPlant, PLANT } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer();
const ui = useConsole(server);
const { open, press, submit, fill, choose, see } = ui;

const group = (name, within = ui.page) => within.getByRole('group', { name, exact: true });
const input = (within, label) => within.getByLabel(label, { exact: true });

async function include(label) {
  await choose('Another change in the same version', { label });
  await press('Include');
  return group(label);
}

async function head(portfolio, selection) {
  const answer = await server.query(
    `{ portfolio(key: "${portfolio}") { scenario(key: "base") { head { ${selection} } } } }`,
  );
  return answer.portfolio.scenario.head;
}

test('several assets are added, changed and removed as one version, and a fault is shown at its own asset', async () => {
  const storageUnits = [...PLANT.storageUnits, { ...PLANT.storageUnits[0], key: 'spare' }];
  await createPlant(server, 'several', { assets: { ...PLANT, storageUnits }, days: 1 });
  await open('/portfolios/several/scenarios/base');
  await press('Edit battery');
  await fill('Capacity (MWh)', '20');
  await fill('Message', 'Rebuild the site');
  const spare = await include('Edit spare');
  await input(spare, 'Charge efficiency (0–1)').fill('95');
  const link = await include('New asset: HVDC link');
  await input(link, 'Key').fill('second');
  await input(link, 'Value').fill('30');
  await input(await include('Edit wind'), 'HVDC link').selectOption('second');
  await include('Remove gas');

  await press('Save as a new version');
  await spare.locator('[aria-invalid=true]').waitFor();
  await see('Charge efficiency ("spare"): must be above 0 and at most 1');
  expect(await ui.page.locator('[aria-invalid=true]').count()).toBe(1);
  await input(spare, 'Charge efficiency (0–1)').fill('0.95');
  await submit('Save as a new version');

  const { number, changes } = await head('several', 'number changes { key change fields { field after } }');
  expect(number).toBe(2);
  expect(changes.toSorted((a, b) => a.key.localeCompare(b.key))).toMatchObject([
    { key: 'battery', fields: [{ field: 'capacityMwh', after: 20 }] },
    { key: 'gas', change: 'REMOVED' },
    { key: 'second', change: 'ADDED' },
    { key: 'spare', fields: [{ field: 'chargeEfficiency', after: 0.95 }] },
    { key: 'wind', fields: [{ field: 'hvdcLink', after: 'second' }] },
  ]);
});

test("a gas unit's form says that it always runs, and a forecast's inputs are chosen in its asset's form", async () => {
  const forecast = { knownAheadSeries: ['weather', 'cloud'], cleaningOff: ['SPIKE'] };
  const windFarms = [{ ...PLANT.windFarms[0], availableMw: { series: 'wind', forecast } }];
  await createPlant(server, 'inputs', { assets: { ...PLANT, windFarms }, days: 1 });
  await open('/portfolios/inputs/scenarios/base');
  await press('Edit gas');
  await see('Without commitment it always runs');
  await press('Close');

  await press('Edit wind');
  await input(group('Inputs known ahead, such as weather forecasts'), 'price').check();
  await input(group('Inputs known only afterwards, such as measured weather'), 'demand').check();
  expect(await ui.page.getByRole('checkbox', { name: 'wind', exact: true }).count()).toBe(0);
  await fill('Message', 'More inputs');
  await submit('Save as a new version');
  const { assets } = await head(
    'inputs',
    'assets { windFarms { availableMw { forecast { knownAheadSeries pastSeries cleaningOff } } } }',
  );
  expect(assets.windFarms[0].availableMw.forecast).toEqual({
    ...forecast,
    knownAheadSeries: ['weather', 'cloud', 'price'],
    pastSeries: ['demand'],
  });
});

test('a cost curve and a colder start are entered in rows, and a fault is shown at its point', async () => {
  await createPlant(server, 'curved', { days: 1 });
  await open('/portfolios/curved/scenarios/base');
  await press('Edit gas');
  for (const [row, [mw, cost]] of [
    ['0', '20'],
    ['2', '100'],
    ['4', '300'],
  ].entries()) {
    await press('Add a point');
    await input(group('Cost curve'), 'Power (MW)').nth(row).fill(mw);
    await input(group('Cost curve'), 'Cost (EUR/h)').nth(row).fill(cost);
  }
  await group('Commitment').getByRole('checkbox').check();
  await press('Add a colder start');
  await fill('After time off (h)', '8');
  await fill('Cost of the start (EUR)', '400');
  await fill('Message', 'From the data sheet');
  await press('Save as a new version');
  await see('ends at 4 MW, but its “Maximum” is 5');
  await group('Cost curve').locator('[aria-invalid=true]').fill('5');
  await submit('Save as a new version');

  await see('20 at 0 MW; 100 at 2 MW; 300 at 5 MW');
  await see('400 after 8 h off');
});
