import { append, createPlant, DAY, dispatch, fork, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true });
const ui = useConsole(server);
const { open, press, submit, follow, fill, choose, see, row, chartRows } = ui;

test('a planner sees a corrected price, runs again, publishes, and puts a re-dispatch in force', async () => {
  const first = await dispatch(server, await createPlant(server, 'desk'));
  await mutate(server, 'runPublish', { runId: first.id, reason: 'Agreed' });
  await append(server, 'desk', 'price', `${DAY}T01:00:00Z`, [70], { knownAt: undefined });
  await open(`/portfolios/desk/runs/${first.id}`);
  await see('On inputs that have changed');
  await ui.page.getByText('1 value in 1 series').click();
  expect(await row('03:00')).toEqual(['price', `${DAY} 03:00 CEST`, '50 EUR/MWh', '70 EUR/MWh']);
  await follow('price');
  await see('as it was known at');
  expect(Object.values((await chartRows('Values'))[3]).map(parseFloat)).toContain(50);
  await ui.page.goBack();

  await press('Run again');
  await submit('Start');
  // In that hour the 5 MW that are sold earn 20 more, and so do 5 more from the battery.
  await see('−10,660.00 EUR');
  await press('Publish');
  await see(/takes over from base v1, run 1/);
  await see('past day');
  await fill('Reason', 'Corrected price');
  await submit('Publish the plan');

  await press('Re-dispatch');
  await choose('From', '12');
  await fill('battery: SOC (0–1)', '0.4');
  await submit('Start');
  await press('Put in force');
  await see(/takes over from base v1, run 2/);
  await fill('Reason', 'The battery is lower');
  await submit('Put the plan in force');
  await see(/^In force$/);
  const { portfolio } = await server.query(
    `{ portfolio(key: "desk") { plansInForce(day: "${DAY}") { run { number caseFile } } } }`,
  );
  expect(portfolio.plansInForce).toMatchObject([
    { run: { number: 2 } },
    { run: { number: 3, caseFile: { periods: 12, storageUnits: [{ initialSoc: 0.4 }] } } },
  ]);

  await follow('Provenance');
  await follow('Its audit events');
  await see('as the plan from 12:00 on');
  await ui.page.getByRole('link', { name: 'Open the run' }).first().click();
  await see(/^In force$/);
});

test('the forms propose the finest step of a scenario, or the default step', async () => {
  await createPlant(server, 'steps');
  await append(server, 'steps', 'quarters', `${DAY}T00:00:00Z`, [1, 2], { unit: 'EUR/MWh', stepMinutes: 15 });
  await fork(server, 'steps', 'fine', { grid: { buyPrice: { series: 'quarters' } } });
  const step = () => ui.page.getByLabel('Step (min)', { exact: true }).inputValue();
  await open('/portfolios');
  await press('Edit steps');
  await choose('Default step', '30');
  await submit('Save');
  for (const [page, button] of [
    ['runs', 'Dispatch'],
    ['studies', 'Compare strategies'],
  ]) {
    await open(`/portfolios/steps/${page}`);
    await press(button);
    await see("The portfolio's default");
    expect(await step()).toBe('30');
    await choose('Scenario', 'fine');
    expect(await step()).toBe('15');
  }
});

test.each([
  ['Europe/Berlin', '2024-10-27', 60],
  ['America/New_York', '2024-11-03', 15],
])(
  'no two labels of a chart overprint on the doubled hour of %s on %s, in steps of %i minutes',
  async (timeZone, day, stepMinutes) => {
    const key = `${day}-${stepMinutes}`;
    const grid = {
      importLimitMw: { constant: 5 },
      exportLimitMw: { constant: 0 },
      buyPrice: { constant: 5 },
      sellPrice: { constant: 0 },
    };
    await mutate(server, 'portfolioCreate', {
      key,
      timeZone,
      currency: 'EUR',
      assets: { grid, loads: [{ key: 'town', demandMw: { constant: 1 } }] },
    });
    await open(`/portfolios/${key}/runs/${(await dispatch(server, key, { day, stepMinutes })).id}`);
    const labels = ui.page.getByRole('figure').first().locator('svg text');
    await labels.first().waitFor();
    const boxes = await labels.evaluateAll((all) => all.map((label) => label.getBoundingClientRect().toJSON()));
    const touch = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
    expect(boxes.filter((a) => boxes.some((b) => a !== b && touch(a, b)))).toEqual([]);
  },
);
