import { priceReply, useDesk } from '../feeds/support.js';
import { useMock } from '../support/mock-server.js';
import { useServer } from '../support/server.js';
import { useConsole } from './support.js';

const server = useServer({ env: { WINDLASS_TOKEN_ENTSOE: 'a-made-up-token' } });
const [source, portal] = [useMock(), useMock()];
const desk = useDesk(server);
const ui = useConsole(server);
const { open, press, submit, follow, fill, choose, see, row } = ui;

/** For a button whose work shows only when the clock moves on. */
const click = (button) =>
  Promise.all([ui.page.waitForResponse((reply) => reply.request().postData()?.includes('mutation')), button.click()]);

test('an admin adds a webhook and a feed, hears that it fails, and cures it', async () => {
  await open(`/portfolios/${desk.portfolio}/events`);
  await follow('Webhooks');
  await press('New webhook');
  await fill('Address', `${portal.url}/hook`);
  await submit('Create');
  await see(/whsec_/);

  await follow('Feeds');
  await press('Watch a series');
  await fill('Series', 'price');
  await choose('Its values must', 'ahead');
  await fill('Hours', '9');
  await submit('Watch');
  await press('New feed');
  await fill('Key', 'prices');
  await fill('Bidding zone', 'Germany');
  await fill('Address', `${source.url}/wrong`);
  await press('Save');
  await see('must be the EIC code');
  await fill('Bidding zone', 'DE-LU');
  await submit('Save');
  source.answer = ({ path }) =>
    path === '/api' ? { body: priceReply({ start: '2024-10-26T22:00Z', prices: [50, 60] }) } : { status: 404 };
  portal.answer = () => ({ status: 503 });
  await desk.at('10:10');
  await follow('Feeds');
  expect((await row('prices')).join()).toMatch(/Failing.*404/s);
  expect((await row('Reach 9 h ahead')).join()).toContain('Stale');

  await follow('Events');
  await follow('Open the feed');
  await press('Edit');
  await fill('Address', `${source.url}/api`);
  await submit('Save');
  await desk.at('10:11');
  await see('Working');
  expect(await desk.values('price')).toEqual([50, 60]);

  await follow('Events');
  await follow('Webhooks');
  await follow(`${portal.url}/hook`);
  expect((await row('Feed "prices" failed')).join()).toMatch(/Pending.*503/s);
  portal.answer = () => ({ status: 204 });
  await click(ui.page.getByRole('row').filter({ hasText: 'Feed "prices" failed' }).getByText('Send again'));
  await desk.at('10:11');
  await ui.page
    .getByRole('row')
    .filter({ hasText: /Feed "prices" failed.*Delivered/ })
    .waitFor();
});

test('a feed is fetched out of turn, backfilled, paused, resumed and deleted', async () => {
  source.answer = () => ({ body: priceReply({ start: '2024-10-26T22:00Z', prices: [50, 60] }) });
  await desk.send('feedSet', { key: 'prices', entsoe: { area: 'DE-LU', series: 'price', address: source.url } });
  await desk.at('10:00');
  await open(`/portfolios/${desk.portfolio}/feeds/prices`);
  await click(ui.page.getByText('Fetch now'));
  await desk.at('10:01');
  expect(await desk.outcomes()).toEqual(['STORED', 'UNCHANGED']);

  await press('Backfill');
  await fill('First day', '2024-10-03');
  await fill('Last day', '2024-10-01');
  await press('Start');
  await see(/^“First day” must be from .* to 2024-10-01/);
  await fill('Last day', '2024-10-03');
  await submit('Start');
  await see('2024-10-03 to 2024-10-03');
  source.answer = () => ({ body: priceReply({ start: '2024-10-02T22:00Z', prices: [7] }) });
  await desk.at('10:02');
  expect(await desk.values('price', 'from: "2024-10-02T22:00:00Z", to: "2024-10-02T23:00:00Z"')).toEqual([7]);

  await press('Pause');
  await see('When it is resumed');
  await press('Resume');
  await see('Fetch now');
  await press('Delete');
  await submit('Delete the feed');
  await see('There is no feed yet');
});

test('editing a feed keeps what the form does not show', async () => {
  const kept = {
    ...{ key: 'meter', url: { address: source.url }, daysBack: 3, backfillKnown: { afterMinutes: 0 } },
    columns: [{ column: 'a=b', series: 'load', unit: 'kW' }],
  };
  await desk.send('feedSet', { ...kept, options: { decimal: 'COMMA' } });
  await open(`/portfolios/${desk.portfolio}/feeds/meter`);
  await press('Edit');
  await fill('Every (min)', '5');
  await submit('Save');
  expect((await desk.feed()).definition).toEqual({ ...kept, options: { decimal: 'comma' }, everyMinutes: 5 });
});
