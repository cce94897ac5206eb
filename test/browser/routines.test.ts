import { createPlant, GRID, hours, measure } from '../operations/support.js';
import { playUntil } from '../routines/support.js';
import { mutate } from '../support/mutate.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true, now: '2024-06-02T08:00:00Z' });
const ui = useConsole(server);
const { open, press, submit, fill, choose, see } = ui;

test('a planner sets a routine, sees why a day was missed, cures it, and stops the routine', async () => {
  const portfolio = await createPlant(server, {
    grid: { ...GRID, buyPrice: { series: 'price' }, sellPrice: { constant: 0 } },
    gasUnits: [{ key: 'gas', minMw: 0, maxMw: 5, linearCost: 80 }],
  });
  const definition = async () =>
    (await server.query(`{ portfolio(key: "${portfolio}") { routines { definition } } }`)).portfolio.routines[0]
      .definition;
  await open(`/portfolios/${portfolio}/routines`);
  await press('New routine');
  await fill('Wait and retry until', '16:00');
  await choose('Method', 'EXACT');
  await ui.page.getByLabel('Plan again during the day').check();
  await press('Add a measured asset');
  await fill("Asset's key", 'gas');
  await fill('Series of its output', 'output');
  await submit('Save');
  const stored = await definition();
  expect(stored).toMatchObject({ deadline: '16:00', publish: true, intraday: { state: [{ powerSeries: 'output' }] } });

  await playUntil(server, '2024-06-02T11:00:00Z');
  await see('Waits until 2024-06-02 16:00 CEST for price');
  await playUntil(server, '2024-06-02T14:00:00Z');
  await see('Run now then plans the day again');
  await measure(server, portfolio, hours(24, 50), { series: 'price', unit: 'EUR/MWh' });
  await press('Run now');
  await submit('Plan it');
  await see('Published');

  await mutate(server, 'routineSet', { ...stored, portfolio, scenario: 'base', label: 'Not in the form' });
  await press('Stop');
  await submit('Stop the routine');
  await press('Start again');
  await submit('Save');
  expect(await definition()).toEqual({ ...stored, label: 'Not in the form' });
});
