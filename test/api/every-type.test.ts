import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  isAbstractType,
  isLeafType,
  isRequiredArgument,
} from 'graphql';
import { append, createPlant, DAY, DAY_COST, dispatch, fork, mutate, PLANT } from '../runs/support.js';
import { useServer } from '../support/server.js';

const server = useServer({ worker: true });
const portfolio = 'plant';
const base = { portfolio, scenario: 'base' };

/** Runs of each kind, studies, a settlement and a merge with a conflict. Returns the ids of two runs that differ. */
async function fillPlant() {
  await createPlant(server, portfolio, { assets: PLANT, from: '2024-05-01', days: 40 });
  await append(
    server,
    portfolio,
    'load',
    '2024-05-01T00:00:00Z',
    Array.from({ length: 960 }, (_, hour) => 10 + (hour % 24)),
    {
      ...{ unit: 'MW', stepMinutes: 60, knownAt: undefined, knownAfterMinutes: 0 },
    },
  );
  const demandMw = { series: 'load', forecast: { model: 'PERSISTENCE' } };
  await fork(server, portfolio, 'forecast', { loads: [{ key: 'town', demandMw }] });
  const assets = { loads: [{ key: 'town', demandMw: { constant: 3 } }] };
  await mutate(server, 'scenarioFork', { ...base, scenario: 'forecast', key: 'child', assets });
  await mutate(server, 'scenarioUpdate', {
    ...{ portfolio, scenario: 'forecast', expectedVersion: 2, message: 'Scale it' },
    assets: { loads: [{ key: 'town', demandMw: { ...demandMw, scale: 0.5 } }] },
  });

  const forecast = { portfolio, targets: [{ series: 'load', kind: 'LOAD' }], settings: { model: 'PERSISTENCE' } };
  await mutate(server, 'trainingStart', forecast);
  await mutate(server, 'forecastStart', { ...forecast, day: DAY });
  await mutate(server, 'backtestStart', { ...forecast, fromDay: DAY, toDay: DAY });
  const parameter = { assets: ['battery'], field: 'capacityMwh', values: [1, 2] };
  await mutate(server, 'studyStart', { portfolio, scenarios: ['base'], days: [DAY], method: 'EXACT', parameter });
  await mutate(server, 'strategyStudyStart', { portfolio, scenario: 'forecast', days: [DAY] });
  const runs = [await dispatch(server, portfolio), await dispatch(server, portfolio, { scenario: 'forecast' })];
  expect(runs[0].totalCost).toBeCloseTo(DAY_COST, 3);
  await mutate(server, 'runPublish', { runId: runs[0].id, reason: 'Agreed' });
  await mutate(server, 'runReplay', { runId: runs[0].id });
  await mutate(server, 'runSettle', { runId: runs[1].id });
  await server.jobsDone();
  return runs.map(({ id }) => id);
}

/** Reads every plain field of every type that the data reaches, and returns the names of those types. */
async function walk(schema, argumentsOf) {
  const reached = new Set();
  const queue = [{ type: schema.getQueryType(), within: (fields) => `{ ${fields} }` }];
  for (const { type, within } of queue) {
    if (reached.has(type.name)) continue;
    const fields = Object.values(type.getFields()).flatMap((field) => {
      const given = argumentsOf[`${type.name}.${field.name}`];
      if (!given && field.args.some(isRequiredArgument)) return [];
      return { call: given ? `${field.name}(${given})` : field.name, result: getNamedType(field.type) };
    });
    const leaves = fields.filter(({ result }) => isLeafType(result)).map(({ call }) => call);
    const { data, errors } = await server.request(within(`found: __typename ${leaves.join(' ')}`));
    expect({ [type.name]: errors }).toEqual({});
    if (!JSON.stringify(data).includes('"found":')) continue;
    reached.add(type.name);
    for (const { call, result } of fields.filter(({ result }) => !isLeafType(result))) {
      for (const child of isAbstractType(result) ? schema.getPossibleTypes(result) : [result]) {
        queue.push({ type: child, within: (inner) => within(`${call} { ... on ${child.name} { ${inner} } }`) });
      }
    }
  }
  return [...reached];
}

test('every plain field that stored data reaches can be read', async () => {
  const runIds = JSON.stringify(await fillPlant());
  const schema = buildClientSchema(await server.query(getIntrospectionQuery()));
  const reached = await walk(schema, {
    'Query.portfolios': 'first: 1',
    'Query.runComparison': `runIds: ${runIds}`,
    'Query.planTotals': `fromDay: "${DAY}", toDay: "${DAY}"`,
    'Portfolio.allSeries': 'first: 5',
    'Series.values': `from: "${DAY}T00:00:00Z", to: "${DAY}T03:00:00Z"`,
    'Series.revisions': `time: "${DAY}T00:00:00Z"`,
  });
  expect(reached).toEqual(
    expect.arrayContaining(['Settlement', 'Forecast', 'BacktestRun', 'StudyVariant', 'SeriesPoint']),
  );
}, 300_000);
