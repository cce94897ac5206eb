import { append, createPlant, dispatch, mutate, PLANT } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true });
const ui = useConsole(server);
const { open, press, follow, fill, see } = ui;

const MARKUP = '<img src=x onerror=alert(1)>';
const buttons = async () => ui.page.getByRole('main').getByRole('button').allInnerTexts();

beforeAll(() => createPlant(server, 'plant'));

test('an asset named with markup stays text, in legends and chart tooltips too', async () => {
  const assets = { ...PLANT, storageUnits: [{ ...PLANT.storageUnits[0], key: MARKUP, name: MARKUP }] };
  const { id } = await dispatch(server, await createPlant(server, 'markup', { assets }), { label: MARKUP });
  const images = () => ui.page.locator('main img').count();

  await open(`/portfolios/markup/runs/${id}`);
  const chart = ui.page.getByRole('figure', { name: /^State of charge/ });
  expect(await chart.getByRole('listitem').innerText()).toBe(MARKUP);
  await chart.locator('svg').hover();
  expect(await chart.locator('.tooltip span').innerText()).toBe(MARKUP);
  expect(await images()).toBe(0);

  for (const view of [`runs/${id}?tab=assets`, 'scenarios/base', 'scenarios/base?tab=history']) {
    await open(`/portfolios/markup/${view}`);
    await ui.page.getByRole('cell', { name: MARKUP }).first().waitFor();
    expect(await images()).toBe(0);
  }
});

test.each(['..', 'a/b.csv', '50% ~ü?#'])('the key %s has an address that survives a reload', async (key) => {
  await append(server, 'plant', key, '2024-06-03T00:00:00Z', [1, 2], { unit: 'MW', stepMinutes: 60 });
  await open('/portfolios/plant/data');
  await follow(key);
  await ui.page.reload();
  expect(await ui.page.getByRole('heading', { level: 1 }).innerText()).toBe(key);
});

test('the key leaves the address, and signing out forgets it', async () => {
  await open('/portfolios/plant');
  await press('Sign out');
  expect(ui.page.url()).toBe(`${server.url}/portfolios/plant`);
  await ui.page.reload();
  await fill('API key or token', server.key);
  await ui.page.keyboard.press('Enter');
  await see('Latest dispatches');
});

test('a key that stops working leads to the sign-in form, which says why', async () => {
  const viewer = await server.withRoles([{ portfolio: 'plant', role: 'VIEWER' }]);
  await open('/portfolios/plant', viewer.key);
  await see('There is no dispatch yet');
  await mutate(server, 'apiKeyRevoke', { apiKeyId: viewer.keyId });
  await follow('Data');
  await see('has expired or was revoked');
  expect(ui.faults.splice(0)).toEqual([expect.stringContaining('401')]);
});

test('a viewer is offered no change, and is told which role is missing', async () => {
  const viewer = await server.withRoles([{ portfolio: 'plant', role: 'VIEWER' }]);
  await open('/portfolios/plant/scenarios/base', viewer.key);
  await see('battery');
  await see('changes need the planner role');
  expect(await buttons()).toEqual([]);
  await follow('Audit');
  await see('needs the auditor role');
});

test('a dialog works by keyboard and gives the focus back', async () => {
  await open('/portfolios/plant/scenarios/base');
  const { keyboard } = ui.page;
  await ui.page.getByRole('button', { name: 'Rename' }).focus();
  await keyboard.press('Enter');
  await keyboard.press('End');
  await keyboard.type(' plant');
  await keyboard.press('Enter');
  await see('base plant');
  expect(await ui.page.locator(':focus').innerText()).toBe('Rename');
});
