import { addDays } from '../../src/core/days.js';
import { hours } from '../operations/support.js';
import { dispatch, finished, mutate } from '../runs/support.js';
import {
  begin,
  bid,
  clear,
  day,
  PLANT,
  portfolio,
  PRICE,
  PRICES,
  refusal,
  server,
  store,
  time,
  tryBid,
} from './support.js';

test('a plan or an edit from after the gate does not pass for what a bid knew', async () => {
  await begin('2024-11-12', { grid: { ...PLANT.grid, peakPrice: 1000 } });
  await store('expected', -1, hours(24, 6));
  const today = await dispatch(server, portfolio, { day: addDays(day, -1), asOf: time(-1, 9) });
  await mutate(server, 'runPublish', { runId: today.id, reason: 'The plan' });
  const before = await bid();
  // Buying 4 MW saves 12 × 4 × 30 = 1440, and would cost 4000 in a month that has no peak yet.
  expect(before.bids.curves[0].volumesMw).toEqual([0, -6]);

  await server.setTime(time(-1, 18));
  const input = { parentRunId: today.id, period: 18, state: [{ key: 'grid', peakSoFarMw: 9 }] };
  const evening = (await mutate(server, 'redispatchStart', input, 'run { id }')).run;
  await finished(server, evening.id);
  await mutate(server, 'runPublish', { runId: evening.id, reason: 'A new peak' });
  const edit = { portfolio, scenario: 'base', expectedVersion: 1, message: 'Named' };
  await mutate(server, 'scenarioUpdate', { ...edit, assets: { loads: [{ key: 'town', name: 'Town' }] } });
  const after = await bid({ parentRunId: today.id });
  expect(after.bids).toEqual(before.bids);
  expect(after.warnings).toContainEqual(expect.stringContaining('Version 2 of the scenario was saved after'));
  expect(await tryBid({ parentRunId: evening.id })).toMatchObject(refusal('name an earlier plan'));
});

test("a clearing says where its prices may not be the auction's", async () => {
  await begin('2024-12-10', { grid: { ...PLANT.grid, sellPrice: { ...PRICE, offset: -2 } } });
  const { id } = await bid();
  await store('price', 0, PRICES);
  await server.setTime(time(-1, 13));
  expect((await clear(id)).clearing.warnings).toEqual([expect.stringContaining('may be a forecast')]);
  const typed = await clear(id, { prices: hours(24, 85), reason: 'From the exchange' });
  expect(typed.clearing.warnings).toContainEqual(expect.stringContaining('1 × series "price" + -2'));
});
