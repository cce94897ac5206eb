import { createPlant, dispatch } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ worker: true });
const ui = useConsole(server);
const { open, see } = ui;

const key = (name) => ui.page.keyboard.press(name);
const button = (name) => ui.page.getByRole('button', { name, exact: true });
const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);

async function tabTo(locator) {
  await locator.waitFor();
  for (let presses = 0; presses < 80 && !(await hasFocus(locator)); presses++) await key('Tab');
  expect(await hasFocus(locator)).toBe(true);
}

async function enter(locator) {
  await tabTo(locator);
  await key('Enter');
}

let runId;
beforeAll(async () => {
  runId = (await dispatch(server, await createPlant(server, 'plant'))).id;
});

test('a dialog keeps the focus from the page behind it, and Escape gives it back', async () => {
  await open('/portfolios/plant/scenarios/base');
  await enter(button('Fork'));
  await ui.page.getByRole('dialog').waitFor();
  for (let presses = 0; presses < 8; presses++) {
    await key('Tab');
    expect(await ui.page.locator(':focus:not(dialog, dialog *)').count()).toBe(0);
  }
  await key('Escape');
  await ui.page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await hasFocus(button('Fork'))).toBe(true);
});

test('a new view takes the focus, and so does a view whose focused button goes away', async () => {
  await open('/portfolios/plant/runs');
  await enter(ui.page.getByRole('link', { name: 'base v1, run 1' }));
  await button('Publish').waitFor();
  expect(await hasFocus(ui.page.getByRole('main'))).toBe(true);

  await enter(button('Publish'));
  await tabTo(ui.page.getByLabel('Reason'));
  await ui.page.keyboard.type('Agreed\n');
  await see(/^Plan of record$/);
  expect(await hasFocus(ui.page.getByRole('main'))).toBe(true);
});

test('removing an outage leaves the focus among the outages', async () => {
  await open('/portfolios/plant/scenarios/base');
  await enter(button('Edit battery'));
  await enter(button('Add an outage'));
  await enter(button('Remove this outage'));
  expect(await hasFocus(ui.page.getByRole('group', { name: /^Outages/ }))).toBe(true);
});

test('a table is a stop for the Tab key only while it overflows, and the arrows scroll it', async () => {
  await open(`/portfolios/plant/runs/${runId}?tab=provenance`);
  await see('Hash of the values');
  expect(await ui.page.locator('.table[tabindex]').count()).toBe(0);

  await ui.page.setViewportSize({ width: 400, height: 800 });
  await tabTo(ui.page.getByRole('group', { name: 'Table' }).first());
  await key('ArrowRight');
  await ui.page.waitForFunction(() => document.activeElement.scrollLeft > 0);
});

test('a day can be typed slowly over the one that a filter shows', async () => {
  await open('/portfolios/plant/data/price');
  const field = ui.page.getByLabel('From day');
  await tabTo(field);
  const days = new Set();
  for (const digit of '06062024') {
    await ui.page.keyboard.press(digit, { delay: 400 });
    days.add(new URL(ui.page.url()).searchParams.get('fromDay'));
  }
  await ui.page.waitForURL(/fromDay=2024-06-06/);
  expect(await field.inputValue()).toBe('2024-06-06');
  expect([...days].filter((day) => day?.startsWith('0'))).toEqual([]);
});

test('the drop area shows the focus of its unseen input', async () => {
  await open('/portfolios/plant/import');
  await tabTo(ui.page.getByLabel('File to import'));
  expect(await ui.page.locator('.drop').evaluate((area) => getComputedStyle(area).outlineStyle)).toBe('solid');
});
