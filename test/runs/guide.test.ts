import { existsSync, readFileSync } from 'node:fs';
import { useServer } from '../support/server.js';
import { createPlant } from './support.js';

const server = useServer({ worker: true });
const guide = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
const examples = Object.fromEntries(
  [...guide.matchAll(/```graphql\n(\w+ (\w+)[^`]*)```/g)].map(([, text, name]) => [name, text]),
);

test("the guide's examples run in order", async () => {
  expect(Object.keys(examples)).toEqual(['Enlarge', 'Plan', 'Follow', 'Show', 'Compare', 'Publish', 'Sweep']);
  await createPlant(server, 'demo');
  expect((await server.query(examples.Enlarge)).scenarioUpdate.version.number).toBe(2);
  const { base, whatIf } = await server.query(examples.Plan);
  const ids = { baselineId: base.run.id, runId: whatIf.run.id };
  let status;
  for await (const event of server.subscribe(examples.Follow, ids)) ({ status } = event.runProgress);
  expect(status).toBe('SUCCEEDED');
  expect((await server.query(examples.Show, ids)).run.periods).toHaveLength(24);
  // This plant's battery has 10 MWh, each of which earns 50.
  expect((await server.query(examples.Compare, ids)).runComparison.differences[0].totalCost).toBeCloseTo(6.4 * 50, 0);
  expect((await server.query(examples.Publish, ids)).runPublish.publication.number).toBe(1);
  expect((await server.query(examples.Sweep)).studyStart.userErrors).toEqual([]);
});

test('every operation that the guide names is there', () => {
  const names = [
    ...guide
      .split('## Ready operations')[1]
      .split('\n## ')[0]
      .matchAll(/`([a-z-]+)`/g),
  ].map(([, name]) => name);
  expect(names.length).toBeGreaterThan(40);
  expect(
    names.filter((name) => !existsSync(new URL(`../../graphql/operations/${name}.graphql`, import.meta.url))),
  ).toEqual([]);
});
