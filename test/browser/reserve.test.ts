// 6 MW of wind, which can hold downward reserve at 10 for each MW and hour.
import { createPlant, hours, measure } from '../operations/support.js';
import { dispatch } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true });
const ui = useConsole(server);

test('a product is added, offered, awarded and settled', async () => {
  const { open, press, fill, choose, submit, see, follow, row, chartRows } = ui;
  const portfolio = await createPlant(server, { gasUnits: [{ key: 'engine', minMw: 0, maxMw: 2, linearCost: 51 }] });
  await open(`/portfolios/${portfolio}/scenarios/base`);
  await press('Add to Reserve products');
  await fill('Key', 'down');
  await fill('Value', '10');
  await fill('Block (h)', '4');
  await fill('Sustain (h)', '1');
  await ui.page.getByRole('checkbox', { name: 'wind' }).check();
  await ui.page.getByRole('checkbox', { name: 'engine' }).check();
  await fill('Message', 'Sell reserve');
  await press('Save as a new version');
  await see('hold reserve only downward');
  await choose('Direction', 'DOWN');
  await submit('Save as a new version');

  const { id } = await dispatch(server, portfolio);
  await open(`/portfolios/${portfolio}/runs/${id}?tab=reserve`);
  await see('1,920.00 EUR from offers');
  expect(await row('2024-06-03 04:00')).toEqual([expect.any(String), 'Offer', '8', '10.00', '320.00']);
  await press('Record the award of down');
  await fill('Mon 00:00 to 04:00: awarded (MW)', '0');
  await submit('Record the award');
  await see('It was planned before an award of down');

  await measure(server, portfolio, hours(24, 6).with(9, 1));
  await server.jobsDone();
  await follow('Settlement');
  await see('forfeits 50.00 EUR');
  expect((await chartRows('Who held it'))[9]).toMatchObject({ 'Could not have been delivered MW': '5.000' });
});
