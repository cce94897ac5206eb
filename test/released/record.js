// Records a store as a release wrote it, with that release's answers. CHECKOUT is a built checkout of the release:
//   bash .ci/with-postgresql-15.sh node test/released/record.js CHECKOUT
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSchema, getNamedType, isAbstractType, isLeafType, isRequiredArgument } from 'graphql';
import { fillSinceOnePointOne } from './fill-since-1.1.js';
import { DAY, fillStore, NOW, PORTFOLIO } from './fill.js';

const checkout = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(`${checkout}/package.json`, 'utf8'));
const folder = fileURLToPath(new URL(`fixtures/${version}`, import.meta.url));
const { startServer } = await import(pathToFileURL(`${checkout}/test/support/server.js`));

/** They describe the caller or the software that answers, not the store. */
const NOT_STORED = /^Query\.(viewer|auditVerification|auditDownload)$|\.lastUsedAt$/;

/** A query for each field that leads to objects, by the shortest path that has data, with all their plain fields. */
async function readEverything(server, argumentsOf) {
  const schema = buildSchema(readFileSync(`${checkout}/graphql/schema.graphql`, 'utf8'));
  const [answers, reached] = [[], new Set()];
  const queue = [{ edge: '', type: schema.getQueryType(), within: (fields) => `{ ${fields} }` }];
  for (const { edge, type, within } of queue) {
    if (reached.has(edge)) continue;
    const fields = Object.values(type.getFields()).flatMap((field) => {
      const name = `${type.name}.${field.name}`;
      const given = argumentsOf[name];
      if (NOT_STORED.test(name) || (!given && field.args.some(isRequiredArgument))) return [];
      return { name, call: given ? `${field.name}(${given})` : field.name, result: getNamedType(field.type) };
    });
    const leaves = fields.filter(({ result }) => isLeafType(result)).map(({ call }) => call);
    const query = within(`found: __typename ${leaves.join(' ')}`);
    const { data, errors } = await server.request(query);
    if (errors && !errors.every(({ extensions }) => extensions.code === 'LIMIT_EXCEEDED')) {
      throw new Error(`${query}: ${JSON.stringify(errors)}`);
    }
    if (errors || !JSON.stringify(data).includes('"found":')) continue;
    reached.add(edge);
    answers.push({ query, data });
    for (const { name, call, result } of fields.filter(({ result }) => !isLeafType(result))) {
      for (const child of isAbstractType(result) ? schema.getPossibleTypes(result) : [result]) {
        const inner = (selection) => within(`${call} { ... on ${child.name} { ${selection} } }`);
        queue.push({ edge: `${name} ${child.name}`, type: child, within: inner });
      }
    }
  }
  return answers;
}

async function run(server, args) {
  const { exitCode, stderr } = await server.cli(args);
  if (exitCode !== 0) throw new Error(stderr);
}

const server = await startServer({ now: NOW });
try {
  const runIds = await fillStore(server);
  if (version !== '1.0.0') await fillSinceOnePointOne(server);
  const answers = await readEverything(server, {
    'Query.portfolios': 'first: 1',
    'Query.runs': 'first: 40',
    'Query.auditEvents': 'first: 200',
    'Query.runBundle': `runId: "${runIds[0]}"`,
    'Query.runComparison': `runIds: ${JSON.stringify(runIds)}`,
    'Query.planTotals': `fromDay: "${DAY}", toDay: "${DAY}"`,
    'Query.seriesDownload': `portfolio: "${PORTFOLIO}", series: ["wind", "sun", "price"]`,
    'Portfolio.allSeries': 'first: 10',
    'Series.values': 'from: "2024-04-25T00:00:00Z", to: "2024-06-07T00:00:00Z"',
    'Series.revisions': `time: "${DAY}T00:00:00Z"`,
  });
  const { auditVerification } = await server.query('{ auditVerification { headHash } }');
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/answers.json.gz`, gzipSync(JSON.stringify({ ...auditVerification, runIds, answers })));
  const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', server.databaseUrl], {
    maxBuffer: 1e8,
  });
  // Lines that begin with a backslash are commands to psql.
  writeFileSync(`${folder}/store.sql.gz`, gzipSync(dump.toString().replace(/^\\(un)?restrict .*$/gm, '')));
  await run(server, ['backup', `${folder}/backup.windlass`]);
  await run(server, ['export', 'run', runIds[0], '--output', `${folder}/bundle.json`]);
  console.log(`Recorded ${answers.length} answers in ${folder}.`);
} finally {
  await server.stop();
}
