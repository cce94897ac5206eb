import axe from 'axe-core';
import { append, createPlant, DAY, dispatch, fork, mutate, PLANT } from '../runs/support.js';
import { useMock } from '../support/mock-server.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true, now: new Date('2024-06-03T10:00Z') });
const mock = useMock();
const ui = useConsole(server);
const portfolio = 'plant';

/** One of everything that has a view. Returns the addresses of views that differ from others at the same route. */
async function fillPlant() {
  const send = (name, input) => mutate(server, name, { portfolio, ...input });
  const availableMw = { series: 'wind', forecast: { model: 'PERSISTENCE' } };
  const assets = { ...PLANT, windFarms: [{ ...PLANT.windFarms[0], availableMw }] };
  mock.answer = () => ({ status: 503 });
  await createPlant(server, portfolio, { assets, from: '2024-05-10', days: 25 });
  await send('webhookCreate', { url: mock.url });
  await send('feedSet', { key: 'meter', url: { address: mock.url } });
  await send('seriesFreshnessSet', { series: 'late', maxLagMinutes: 60 });
  await send('routineSet', { scenario: 'base', localTime: '11:00', deadline: '15:00' });
  await fork(server, portfolio, 'island', {
    grid: { importLimitMw: { constant: 0 } },
    hvdcLinks: [{ key: 'cable', capacityMw: { constant: 0 } }],
  });
  const runs = [
    await dispatch(server, portfolio, { day: '2024-06-02', uncertainty: { trajectories: 3 } }),
    await dispatch(server, portfolio),
    await dispatch(server, portfolio, { scenario: 'island' }),
  ].map(({ id }) => id);
  await mutate(server, 'runPublish', { runId: runs[1], reason: 'Agreed' });
  await append(server, portfolio, 'price', `${DAY}T15:00:00Z`, [999], { knownAt: undefined });
  const past = { fromDay: '2024-06-02', toDay: '2024-06-02' };
  await send('backtestStart', { scenario: 'base', ...past });
  await send('strategyStudyStart', { scenario: 'base', ...past });
  await send('studyStart', {
    scenarios: ['base'],
    ...past,
    method: 'EXACT',
    parameter: { assets: ['battery'], field: 'capacityMwh', values: [1, 2] },
  });
  await server.runPeriodicTasks();
  await server.jobsDone();
  const found = await server.query('{ studies { nodes { id } } runs(filter: { kind: BACKTEST }) { nodes { id } } }');
  return [
    ...[...runs, found.runs.nodes[0].id].map((id) => `runs/${id}`),
    ...found.studies.nodes.map(({ id }) => `studies/${id}`),
    ...[`compare?runs=${runs[0]},${runs[1]}`, 'scenarios/island'],
  ].map((path) => `/portfolios/${portfolio}/${path}`);
}

/** Such as `runs/ID?costs`. */
function routeOf(address) {
  const { pathname, searchParams } = new URL(address, server.url);
  const route = pathname.replace(/^\/portfolios\/plant\/(\w+)\/.+/, '$1/ID').replace(/^\/portfolios\/plant\/?/, '');
  return [route || 'scenarios', searchParams.get('tab')].filter(Boolean).join('?');
}

test('axe-core finds nothing serious in any view that links lead to, nor in any of their dialogs', async () => {
  const queue = ['/', ...(await fillPlant())];
  await server.stopWorker();
  const { page } = ui;
  const findings = [];
  async function inspect(place, selector = 'html') {
    await page.locator('.loading').first().waitFor({ state: 'detached' });
    const { violations } = await page.evaluate((root) => {
      document.querySelectorAll(`${root} details`).forEach((part) => (part.open = true));
      return globalThis.axe.run(root, { resultTypes: ['violations'] });
    }, selector);
    for (const { id, nodes } of violations.filter(({ impact }) => ['serious', 'critical'].includes(impact)))
      findings.push(`${place}: ${id} at ${nodes[0].html}`);
  }

  await page.addInitScript(axe.source);
  await page.goto(server.url);
  await ui.see('API key or token');
  await inspect('Sign-in');
  await ui.open('/');
  const routes = new Set(queue.map(routeOf));
  const dialogs = new Set();
  for (const address of queue) {
    await page.evaluate((path) => history.pushState(null, '', path), address);
    await page.locator('main h1').waitFor();
    await inspect(address);
    for (const button of await page.locator('[aria-haspopup=dialog]').all()) {
      // Adding an asset shows the form of its kind, so one Edit and one Remove are enough.
      const label = (await button.getAttribute('aria-label')) ?? (await button.innerText());
      const name = `${routeOf(address).split('?')[0]}: ${label.replace(/^(Edit|Remove) .*/, '$1')}`;
      if (dialogs.has(name)) continue;
      dialogs.add(name);
      await button.click();
      // Ticks unfold further fields.
      await page
        .getByRole('dialog')
        .evaluate((dialog) => dialog.querySelectorAll('[type=checkbox]:not(:checked)').forEach((box) => box.click()));
      await inspect(name, 'dialog');
      await page.keyboard.press('Escape');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    for (const link of await page.locator('a[href^="/"]').evaluateAll((all) => all.map(({ href }) => href))) {
      if (!routes.has(routeOf(link))) queue.push(link);
      routes.add(routeOf(link));
    }
  }
  expect(findings).toEqual([]);
  expect([...routes]).toEqual(
    expect.arrayContaining([
      '/access',
      '/portfolios',
      'import',
      'routines/ID',
      'feeds/ID',
      'webhooks/ID',
      'models/ID',
      'forecasts/ID',
      'runs/ID?settlement',
    ]),
  );
  expect(dialogs.size).toBeGreaterThan(30);
}, 600_000);
