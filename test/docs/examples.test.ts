import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { parseCase, solveCase } from '../../src/dispatch/index.js';
import { createPlant, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';

// .ci/examples.js runs the examples in `sh` and `ts` against the installed package.
const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []))];
const read = (page) => readFileSync(page, 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, text]) => text);

const server = useServer({ worker: true, env: { WINDLASS_OUTBOUND_HOSTS: 'none' } });
const ids = {};

test("the API page's examples run in order", async () => {
  const [enlarge, plan, follow, show] = blocks('docs/api.md', 'graphql');
  await createPlant(server, 'demo');
  expect((await server.query(enlarge)).scenarioUpdate.version.number).toBe(2);
  const { base, whatIf } = await server.query(plan);
  Object.assign(ids, { baselineId: base.run.id, runId: whatIf.run.id });
  let status;
  for await (const event of server.subscribe(follow, ids)) ({ status } = event.runProgress);
  expect(status).toBe('SUCCEEDED');
  const { run, runComparison } = await server.query(show, ids);
  expect(run.periods).toHaveLength(24);
  // This plant's battery has 10 MWh, each of which earns 50.
  expect(runComparison.differences[0].totalCost).toBeCloseTo(6.4 * 50, 0);
});

test('the operations of the other pages give an answer', async () => {
  const operations = PAGES.filter((page) => page !== 'docs/api.md').flatMap((page) => blocks(page, 'graphql'));
  expect(operations.length).toBeGreaterThan(3);
  const { cursor } = (await server.query('{ events(portfolio: "demo") { nodes { cursor } } }')).events.nodes[0];
  await mutate(server, 'runSettle', { runId: ids.runId });
  await mutate(server, 'runPublish', { runId: ids.runId, reason: 'An event to follow' });
  for (const operation of operations) {
    if (operation.startsWith('subscription')) {
      for await (const answer of server.subscribe(operation, { cursor })) {
        expect(answer.events.type).toMatch(/^(run|plan)\./);
        break;
      }
    } else {
      // A mutation that is refused answers with null.
      const [answer] = Object.values(await server.query(operation, ids));
      expect({ operation, fields: Object.values(answer) }).not.toMatchObject({ fields: [null] });
    }
  }
});

test('the case costs what its page says', async () => {
  const result = await solveCase(parseCase(JSON.parse(blocks('docs/case-format.md', 'json')[0])), { method: 'exact' });
  expect(result.totalCost).toBeCloseTo(640);
});

test('every part of a manifest is valid', async () => {
  const { parseManifest } = await import('../../src/manifests/schema.js');
  const parts = PAGES.flatMap((page) => blocks(page, 'yaml'));
  expect(parts.length).toBeGreaterThan(1);
  const portfolio = { key: 'harbour', timeZone: 'Europe/Berlin', currency: 'EUR' };
  for (const part of parts) expect(() => parseManifest({ formatVersion: 1, portfolio, ...parse(part) })).not.toThrow();
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [page + link];
    }),
  );
  expect(broken).toEqual([]);
});

test('the manual stays under 15,000 words', () => {
  const written = PAGES.filter((page) => !/reference|figures/.test(page));
  expect(written.map(read).join(' ').split(/\s+/).length).toBeLessThan(15_000);
});
