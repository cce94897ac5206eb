import { append, createPlant, DAY, dispatch, mutate } from '../runs/support.js';
import { useMock } from '../support/mock-server.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true, now: new Date(`${DAY}T12:00Z`), env: { WINDLASS_READ_CACHE_MIB: '0' } });
const mock = useMock();
const ui = useConsole(server);
const { open, press, submit, follow, fill, choose, see } = ui;

const card = (name) => ui.page.getByRole('region', { name, exact: true });
const figure = (name, title) => card(name).getByRole('group', { name: title, exact: true });
const trouble = (text) => ui.page.getByRole('listitem').filter({ hasText: text });

async function at(time) {
  await server.setTime(new Date(time));
  await server.runPeriodicTasks();
  await server.jobsDone();
  await server.runPeriodicTasks();
}

async function createExample(key, example, timeZone) {
  await press('New portfolio');
  await fill('Key', key);
  await fill('Time zone', timeZone);
  await choose('Start from', example);
  await see('are synthetic');
  await submit('Create');
}

test('a new user gets from nothing to a plant that plans itself daily in two forms', async () => {
  await open('/');
  await see('There is no portfolio yet');
  await ui.page.evaluate(() => addEventListener('submit', () => (window.forms = (window.forms ?? 0) + 1), true));
  await createExample('first', 'town', 'Europe/Berlin');
  await press('New routine');
  await submit('Save');
  await at(`${DAY}T12:01Z`);
  await figure('first', 'Tomorrow').getByText('Planned cost of base v1, run 1').waitFor();

  // The next day comes with nobody at the desk, and with no reload.
  await at('2024-06-04T11:00Z');
  await figure('first', 'Planned this month').getByText('2 days with a plan of record').waitFor();
  expect(await figure('first', 'Today').innerText()).toMatch(/Tue 4 Jun 2024\s+[\d,.−]+ EUR/);
  expect(await ui.page.evaluate(() => window.forms)).toBe(2);
  await mutate(server, 'routineStop', { portfolio: 'first', scenario: 'base' });
});

test.each([
  ['factory', 'Asia/Kolkata'],
  ['windFarm', 'America/New_York'],
])('the example %s in %s can be planned for today at once', async (example, timeZone) => {
  await open('/');
  await createExample(example, example, timeZone);
  await figure(example, 'Today').getByRole('button', { name: 'Dispatch' }).click();
  await submit('Start');
  await see('Proven optimal');
  await follow('Today');
  await figure(example, 'Today').getByText('is ready, and not published').waitFor();
});

test('what failed or is stale leads to its cure, for a viewer too, in statements that do not grow', async () => {
  const portfolio = 'plant';
  const send = (name, input) => mutate(server, name, { portfolio, ...input });
  async function plan(portfolio, day) {
    const runId = (await dispatch(server, portfolio, { day })).id;
    await mutate(server, 'runPublish', { runId, reason: 'Agreed' });
    if (day < '2024-06-08') await mutate(server, 'runSettle', { runId });
  }
  mock.answer = () => ({ status: 503 });
  await server.setTime(new Date('2024-06-08T08:00Z'));
  await createPlant(server, portfolio);
  await send('webhookCreate', { url: mock.url });
  await send('feedSet', { key: 'meter', url: { address: mock.url } });
  await send('seriesFreshnessSet', { series: 'price', maxLagMinutes: -24 * 60 });
  await send('routineSet', { scenario: 'base', localTime: '10:30', deadline: '11:00' });
  for (const day of ['2024-06-06', '2024-06-07', '2024-06-08']) await plan(portfolio, day);
  await append(server, portfolio, 'price', '2024-06-08T15:00:00Z', [999], { knownAt: undefined });
  await dispatch(server, portfolio, { day: '2024-06-20' });
  await at('2024-06-08T08:30Z');

  const { secret } = await mutate(
    server,
    'apiKeyCreate',
    { name: 'Reader', grants: [{ role: 'VIEWER', portfolio }] },
    'secret',
  );
  const asked = ui.page.waitForRequest((request) => request.postData()?.includes('query Today'));
  await open('/', secret);
  await see('waits until 2024-06-08 11:00 CEST for values of');
  await at('2024-06-08T09:00Z');
  await see('Routine missed');
  expect(await trouble('Thu 20 Jun').innerText()).toContain('first at 2024-06-20 00:00 CEST');
  expect(await figure(portfolio, 'Today').innerText()).toContain('−10,460.00 EUR');
  expect(await figure(portfolio, 'Planned this month').innerText()).toMatch(/−31,380.00 EUR\s+3 days/);
  expect(await figure(portfolio, 'Realised this month').innerText()).toMatch(/−20,920.00 EUR\s+2 settled days/);
  expect(await trouble('Webhook failing').innerText()).toContain('Tell an admin');
  expect(await ui.page.getByRole('main').getByRole('button').count()).toBe(0);

  await open('/portfolios');
  for (const [text, control] of [
    ['Routine missed', 'Run now'],
    ['Thu 20 Jun', 'Run again'],
    ['Inputs changed', 'Run again'],
    ['Feed failing', 'Fetch now'],
    ['Series stale', 'New feed'],
    ['Webhook failing', 'Send again'],
  ]) {
    await follow('Today');
    await card(portfolio).locator(trouble(text)).getByRole('link').click();
    await ui.page.getByRole('button', { name: control }).first().waitFor();
  }

  await ui.page.goto('about:blank');
  const { query } = (await asked).postDataJSON();
  async function countStatements() {
    await server.jobsDone();
    await server.stopWorker();
    await server.query(query);
    return server.countStatements(() => server.query(query));
  }
  const before = await countStatements();
  await server.startWorker();
  const added = Array.from({ length: 8 }, (_, index) => `more-${index}`);
  await Promise.all(
    added.map(async (key) => {
      await createPlant(server, key, { from: '2024-06-08', days: 1 });
      await mutate(server, 'routineSet', { portfolio: key, scenario: 'base', localTime: '23:00' });
      await Promise.all([plan(key, '2024-06-08'), dispatch(server, key, { day: '2024-06-20' })]);
    }),
  );
  // Batches merge or not as answers arrive, so the count varies a little. One statement for each would add eight.
  expect(await countStatements()).toBeLessThan(before + added.length);
}, 300_000);
