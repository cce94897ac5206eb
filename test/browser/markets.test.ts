// A load of 4 MW and an engine of 0–10 MW at 80: it buys 4 MW at 50, and sells 6 MW at 120.
import { GRID, hours } from '../operations/support.js';
import { append, DAY, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true, now: '2024-06-02T07:00:00Z' });
const session = useConsole(server);
const PRICES = [...hours(12, 50), ...hours(12, 120)];

test('a day goes from its bid to its income', async () => {
  const { open, press, fill, choose, submit, see, follow, row, chartRows } = session;
  const portfolio = 'plant';
  const price = { series: 'price' };
  const assets = {
    grid: { ...GRID, buyPrice: price, sellPrice: price },
    loads: [{ key: 'town', demandMw: { constant: 4 } }],
    gasUnits: [{ key: 'engine', minMw: 0, maxMw: 10, linearCost: 80 }],
  };
  await mutate(server, 'portfolioCreate', {
    key: portfolio,
    name: 'Northern virtual power plant',
    timeZone: 'Europe/Berlin',
    currency: 'EUR',
    assets,
  });
  await append(server, portfolio, 'price', '2024-05-13T22:00:00Z', hours(20, PRICES).flat(), {
    unit: 'EUR/MWh',
    stepMinutes: 60,
  });

  await open('/portfolios/plant/markets');
  await see('Northern virtual power plant');
  for (const width of [1101, 1241, 1501, 1280]) {
    await session.page.setViewportSize({ width, height: 800 });
    const isCut = (part) => part.scrollWidth > part.clientWidth;
    const parts = await session.page.locator('.top, .place > *').all();
    expect([width, await Promise.all(parts.map((part) => part.evaluate(isCut)))]).toEqual([
      width,
      [false, false, false],
    ]);
  }
  await press('Bid');
  await fill('Day', DAY);
  await choose('Price model', 'PERSISTENCE');
  await fill('Price points (EUR/MWh)', '50, 120');
  await fill('Price trajectories', '2');
  await submit('Start');
  await press('Record the clearing');
  await server.setTime('2024-06-02T11:00:00Z');
  await fill('Prices (EUR/MWh)', '50,5 120');
  await press('Record');
  await see('"50,5" is no number');
  await fill('Prices (EUR/MWh)', PRICES.with(12, 85).join('\t'));
  await submit('Record');
  await see('Cleared: 48.00 MWh bought, 67.00 MWh sold');
  expect((await chartRows('Bid curve')).map((cells) => Object.values(cells).slice(1))).toEqual([
    ['4.000', '–'],
    ['−1.000', '−1.000'],
    ['−6.000', '–'],
  ]);

  await follow('Today');
  await press('Plan on it');
  await choose('Method', 'EXACT');
  await server.setTime('2024-06-04T00:00:00Z');
  await submit('Start');
  await press('Publish');
  await fill('Reason', 'As cleared');
  await submit('Publish the plan');
  await session.page.goto(`${server.url}/portfolios/plant/markets?month=2024-06`);
  // 11 × 6 × 120 + 85 − 12 × 4 × 50
  expect(await row('3 Jun')).toEqual(expect.arrayContaining(['Cleared', 'Settled', '5,605.00']));
});

test('a warning on a change that was saved outlasts its form', async () => {
  const { open, press, fill, submit, see, page } = session;
  await open('/portfolios/plant/scenarios/base');
  await press('Fork');
  await fill('Key', 'BASE');
  await submit('Create the fork');
  await see('key "BASE" differs');
  await press('Dismiss');
  expect(await page.getByText('key "BASE" differs').count()).toBe(0);
});
