import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openLiveDemo, planPastDays, refreshLiveDemo } from '../../src/cli/demo/live.js';
import { eventually } from '../support/eventually.js';
import { useServer } from '../support/server.js';

const folder = mkdtempSync(join(tmpdir(), 'windlass-live-'));
process.env.WINDLASS_FEED_DIR = folder;
const server = useServer({ now: '2027-03-17T07:20:00Z', env: { WINDLASS_FEED_DIR: folder } });
afterAll(() => rmSync(folder, { recursive: true }));

const read = async (fields) => (await server.query(`{ portfolio(key: "demo-live") { ${fields} } }`)).portfolio;
const planned = (day) =>
  eventually(
    async () =>
      (await read(`plansInForce(day: "${day}") { run { settlement { realisedCost } } }`)).plansInForce[0] ?? null,
  );

async function startAt(time) {
  await server.stopWorker();
  await server.setTime(time);
  await openLiveDemo(await server.context(), folder);
  await server.startWorker();
  await refreshLiveDemo(await server.context(), folder);
}

test('the live demo has plans for today and tomorrow, also after days of rest and past midnight', async () => {
  await startAt('2027-03-17T07:20:00Z');
  await Promise.all(['2027-03-17', '2027-03-18'].map(planned));

  await startAt('2027-03-26T21:10:00Z');
  await Promise.all(['2027-03-26', '2027-03-27'].map(planned));
  await planPastDays(await server.context(), new AbortController().signal);
  expect((await planned('2027-03-25')).run.settlement).not.toBeNull();

  // Only the feed brings the prices of the day on which the clocks go forward.
  await server.setTime('2027-03-26T22:00:00Z');
  await refreshLiveDemo(await server.context(), folder);
  await server.setTime('2027-03-26T23:00:00Z');
  await refreshLiveDemo(await server.context(), folder);
  expect(readFileSync(join(folder, 'demo-live', 'meters.csv'), 'utf8')).toMatch(/2027-03-26T22:00Z.*\n$/);
  let timeMs = Date.parse('2027-03-26T23:00:00Z');
  await eventually(async () => {
    await server.setTime((timeMs += 2000));
    return (await read('plansInForce(day: "2027-03-28") { id }')).plansInForce.length > 0;
  });

  const { nodes } = (await server.query('{ events(portfolio: "demo-live") { nodes { type } } }')).events;
  expect(new Set(nodes.map(({ type }) => type))).toEqual(new Set(['run.succeeded', 'plan.published']));
}, 300_000);
