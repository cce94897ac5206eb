import { useServer } from '../support/server.js';
import { createPlant, fork, mutate } from './support.js';

const server = useServer({ worker: true });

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

  const countFor = (first) =>
    server.countStatements(async () => {
      const { runs } = await server.query(NESTED, { first });
      expect(runs.nodes.filter((run) => run.schedule)).toHaveLength(first);
    });
  await countFor(1);
  expect(await countFor(100)).toBe(await countFor(5));
}, 300_000);
