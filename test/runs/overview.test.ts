import { useServer } from '../support/server.js';
import { append, createPlant, DAY, DAY_COST, dispatch, mutate } from './support.js';

// Late on 2 June in UTC, which is 3 June in Berlin.
const server = useServer({ worker: true, now: new Date('2024-06-02T22:30Z') });

const overviews = async () => {
  const { portfolios } = await server.query(`{ portfolios { nodes { key overview {
    today { day plansInForce { run { id } } latestRun { id } } tomorrow { day latestRun { id } }
    month { period planCount totals { totalCost } settledCount settledTotals { realisedCost } }
    failedRunCount failedRuns { id } } } } }`);
  return Object.fromEntries(portfolios.nodes.map(({ key, overview }) => [key, overview]));
};

async function publish(portfolio, day) {
  const { id } = await dispatch(server, portfolio, { day });
  await mutate(server, 'runPublish', { runId: id, reason: 'Agreed' });
  return id;
}

test('each portfolio has its own days, and only its own plans of this month in its sums', async () => {
  await Promise.all([createPlant(server, 'north'), createPlant(server, 'south')]);
  await mutate(server, 'portfolioCreate', { key: 'west', timeZone: 'America/Denver', currency: 'USD' });
  await publish('north', '2024-05-31');
  await mutate(server, 'runSettle', { runId: await publish('north', '2024-06-01') });
  const id = await publish('north', DAY);
  await publish('south', DAY);
  const draft = await dispatch(server, 'north', { day: '2024-06-04' });
  await mutate(server, 'runReplay', { runId: id });
  await server.jobsDone();

  const { north, south, west } = await overviews();
  const cost = (days) => expect.closeTo(days * DAY_COST, 2);
  expect(north).toMatchObject({
    today: { day: DAY, plansInForce: [{ run: { id } }], latestRun: { id } },
    tomorrow: { day: '2024-06-04', latestRun: { id: draft.id } },
    month: {
      period: '2024-06',
      planCount: 2,
      totals: { totalCost: cost(2) },
      settledTotals: { realisedCost: cost(1) },
    },
  });
  expect(south.month).toMatchObject({ planCount: 1, totals: { totalCost: cost(1) }, settledTotals: null });
  expect(west).toMatchObject({ today: { day: '2024-06-02', latestRun: null }, month: null });
});

test('a failed run counts until it is tried again, or until it is old and its day has passed', async () => {
  await createPlant(server, 'short', { days: 1 });
  const failed = async () => (await overviews()).short.failedRuns.map(({ id }) => id);
  const ids = [];
  for (const day of ['2024-05-31', '2024-06-01', '2024-06-01', '2024-06-20'])
    ids.push((await dispatch(server, 'short', { day })).id);
  expect(await failed()).toEqual([ids[3], ids[2], ids[0]]);

  for (const series of ['price', 'demand', 'wind'])
    await append(server, 'short', series, '2024-05-30T22:00:00Z', Array(24).fill(10));
  await dispatch(server, 'short', { day: '2024-05-31' });
  expect(await failed()).toEqual([ids[3], ids[2]]);

  await server.setTime(new Date('2024-06-06T00:00Z'));
  expect((await overviews()).short).toMatchObject({ failedRunCount: 1, failedRuns: [{ id: ids[3] }] });
});
