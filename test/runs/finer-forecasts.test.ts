// Demand was metered by the hour at 10 MW until 27 May, and since then by the quarter: 4, 4, 4 and 28 MW.
import { useServer } from '../support/server.js';
import { append, createPlant, DAY, dispatch, fork, mutate } from './support.js';

const server = useServer({ worker: true });
const QUARTERS = [4, 4, 4, 28];
const WARNING = expect.stringMatching(/"load" has values every 15 minutes, but its model works in steps of 60/);
const plan = (input) => dispatch(server, 'p', { scenario: 'forecast', ...input }, 'periods { demandMw }');
const demandOf = ({ periods }) => periods.map(({ demandMw }) => Math.round(demandMw));

beforeAll(async () => {
  await createPlant(server, 'p', { from: '2024-05-19', days: 20 });
  const measured = { unit: 'MW', knownAt: undefined, knownAfterMinutes: 0 };
  await append(server, 'p', 'load', '2024-05-05T00:00:00Z', Array(22 * 24).fill(10), { ...measured, stepMinutes: 60 });
  const quarters = Array.from({ length: 7 * 24 }, () => QUARTERS).flat();
  await append(server, 'p', 'load', '2024-05-27T00:00:00Z', quarters, { ...measured, stepMinutes: 15 });
  const demandMw = { series: 'load', forecast: { model: 'PERSISTENCE' } };
  await fork(server, 'p', 'forecast', { loads: [{ key: 'town', demandMw }] });
});

test('a quarter-hour plan is forecast from the quarters of a series that has moved to them', async () => {
  const run = await plan({ stepMinutes: 15 });
  // Persistence repeats the week before, whose first two local hours came before the move.
  expect(demandOf(run).slice(8)).toEqual(Array(22).fill(QUARTERS).flat());
  expect(run.warnings).not.toContainEqual(WARNING);
});

test('an hourly plan and a forecast keep the first step, and say that they average', async () => {
  const hourly = await plan();
  expect(demandOf(hourly)).toEqual(Array(24).fill(10));
  expect(hourly.warnings).toContainEqual(WARNING);
  const input = { portfolio: 'p', scenario: 'forecast', day: DAY };
  const { run } = await mutate(server, 'forecastStart', input, 'run { id }');
  await server.jobsDone();
  expect((await server.query(`{ run(id: "${run.id}") { warnings } }`)).run.warnings).toContainEqual(WARNING);
});

test('a day before the move has nothing to warn of', async () => {
  const run = await plan({ day: '2024-05-20' });
  expect(run.status).toBe('SUCCEEDED');
  expect(run.warnings).not.toContainEqual(WARNING);
});
