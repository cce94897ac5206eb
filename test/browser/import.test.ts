import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer();
const ui = useConsole(server);
const { open, press, submit, follow, fill, choose, see, row, chartRows } = ui;

const FILE = 'time;mill [kW];yard [kW]\n2024-06-03 00:00;1500,5;1\n2024-06-03 01:00;;2\n2024-06-03 02:00;2500,5;3\n';

async function storedSeries() {
  return (await server.query('{ portfolio(key: "own") { allSeries { nodes { key values { start values } } } } }'))
    .portfolio.allSeries.nodes;
}

test('a newcomer creates a portfolio, settles what a file leaves open, and imports one column', async () => {
  await open('/');
  await press('New portfolio');
  await fill('Key', 'own');
  await fill('Time zone', 'Europe/Berlin');
  await submit('Create');
  await see('This version has no assets');
  await follow('Data');
  await follow('Import a file');
  await ui.page
    .getByLabel('File to import')
    .setInputFiles({ name: 'meter.csv', mimeType: 'text/csv', buffer: Buffer.from(FILE) });

  await ui.page.locator('[aria-invalid=true]').fill('Europe/Berlin');
  await press('Read again');
  await see('The first starts at 2024-06-03 00:00 CEST');
  expect(await row('mill')).toContain('MW, from kW');

  await ui.page.getByRole('checkbox', { name: /^yard/ }).uncheck();
  await choose('Known', 'after');
  expect(await ui.page.getByRole('button', { name: 'Import', exact: true }).isDisabled()).toBe(true);
  await press('Read again');
  await row('mill');
  expect(await storedSeries()).toEqual([]);

  await press('Import');
  await see('Imported 2 values');
  expect(await storedSeries()).toEqual([
    { key: 'mill', values: { start: '2024-06-02T22:00:00.000Z', values: [1.5005, null, 2.5005] } },
  ]);

  await follow('mill');
  await see('In 1 gap');
  expect(await chartRows('Values')).toHaveLength(3);
});
