import { startServer, useServer } from '../support/server.js';
import { createPlant, fork, mutate } from './support.js';

const server = useServer({ worker: true, env: { WINDLASS_READ_CACHE_MIB: '0' } });

const NESTED = `query ($first: Int) {
  runs(first: $first) {
    nodes {
      portfolio { key }
      ... on DispatchRun {
        scenario { key head { number } }
        version { assets { storageUnits { capacityMwh } } }
        study { status variants { totals { totalCost } } }
        totalCost currency isPlanOfRecord caseFile
        costs { cash }
        schedule { storageUnits { soc } }
        inputs { series { key } model { id } }
        publications { reason }
        replayOf { id }
        settlement { realisedCost }
      }
    }
  }
}`;

test('a nested query takes as many SQL statements for 100 runs as for 5', async () => {
  await createPlant(server, 'plant');
  await fork(server, 'plant', 'other', { gasUnits: [{ key: 'gas', maxMw: 6 }] });
  const parameter = { assets: ['battery'], field: 'capacityMwh', values: [1, 2, 3, 4, 5] };
  const days = { fromDay: '2024-05-30', toDay: '2024-06-08' };
  await mutate(server, 'studyStart', {
    portfolio: 'plant',
    scenarios: ['base', 'other'],
    parameter,
    ...days,
    method: 'EXACT',
    stepMinutes: 120,
  });
  await server.jobsDone();
  await server.stopWorker();

  const countFor = (reader, first) =>
    reader.countStatements(async () => {
      const { runs } = await reader.query(NESTED, { first });
      expect(runs.nodes.filter((run) => run.schedule)).toHaveLength(first);
    });
  await countFor(server, 1);
  const uncached = await countFor(server, 5);
  expect(await countFor(server, 100)).toBe(uncached);

  // A cache that holds some of the runs must not split a batch.
  const cached = await startServer({ env: { DATABASE_URL: server.databaseUrl } });
  try {
    await countFor(cached, 5);
    expect(await countFor(cached, 100)).toBeLessThanOrEqual(uncached);
  } finally {
    await cached.stop();
  }
}, 300_000);
