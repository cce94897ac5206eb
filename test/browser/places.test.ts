import { createPlant, DAY, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true });
const session = useConsole(server);
const constant = (value) => ({ constant: value });

test('a weekly pattern from the form shows in the diagram of a site, and in what the pool gains', async () => {
  const { open, press, fill, choose, submit, see, follow, row } = session;
  const assets = {
    grid: {
      importLimitMw: constant(20),
      exportLimitMw: constant(20),
      buyPrice: constant(100),
      sellPrice: constant(40),
    },
    sites: [{ key: 'roof', importLimitMw: constant(5), exportLimitMw: constant(2) }],
    pvPlants: [{ key: 'panels', site: 'roof', capacityMw: 3, availableMw: constant(0) }],
    loads: [{ key: 'town', demandMw: constant(5) }],
  };
  await createPlant(server, 'pool', { assets, days: 1 });
  await open('/portfolios/pool/scenarios/base');
  await session.page.getByRole('row').filter({ hasText: 'panels' }).getByRole('button', { name: /^Edit/ }).click();
  await session.page.locator('select[name$="availableMw"]').selectOption('weekly');
  await fill('Value at other times', '0');
  await press('Add a window');
  await fill('From', '10:00');
  await fill('To', '14:00');
  await fill('Value', '3');
  await fill('Message', 'Sun at noon');
  await submit('Save as a new version');
  await see('3 from 10:00 to 14:00; otherwise 0');

  const { run } = await mutate(
    server,
    'dispatchStart',
    { portfolio: 'pool', scenario: 'base', day: DAY, method: 'EXACT' },
    'run { id }',
  );
  await server.jobsDone();
  await open(`/portfolios/pool/runs/${run.id}`);
  await follow('Places');
  await choose('Period', '11');
  const diagram = session.page.getByRole('group', { name: /^One-line diagram at 2024-06-03 11:00/ });
  // Behind the full connection more demand would only spare curtailment, and so costs nothing.
  expect(await diagram.textContent()).toMatch(
    /Plant100\.00 EUR\/MWh.*import 3\.000 MW.*roof0\.00 EUR\/MWhexports 2\.000 MW, its limit/,
  );

  await follow('Studies');
  await press('Gains from pooling');
  await fill('First day', DAY);
  await fill('Last day', DAY);
  await submit('Start');
  // For four hours, 2 MW earn 100 in place of 40.
  expect(await row('roof')).toEqual(['roof', '−320.00', '−800.00', '480.00']);
});
