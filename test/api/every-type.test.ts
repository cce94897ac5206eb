import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  getNullableType,
  isAbstractType,
  isInputObjectType,
  isLeafType,
  isListType,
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

/** Reads every plain field of every type that the data reaches, and returns the way to each of them by its name. */
async function walk(schema, argumentsOf) {
  const reached = new Map();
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
    reached.set(type.name, within);
    for (const { call, result } of fields.filter(({ result }) => !isLeafType(result))) {
      for (const child of isAbstractType(result) ? schema.getPossibleTypes(result) : [result]) {
        queue.push({ type: child, within: (inner) => within(`${call} { ... on ${child.name} { ${inner} } }`) });
      }
    }
  }
  return reached;
}

let schema;
let reached;

test('every plain field that stored data reaches can be read', async () => {
  const runIds = JSON.stringify(await fillPlant());
  schema = buildClientSchema(await server.query(getIntrospectionQuery()));
  reached = await walk(schema, {
    'Query.portfolios': 'first: 1',
    'Query.runComparison': `runIds: ${runIds}`,
    'Query.planTotals': `fromDay: "${DAY}", toDay: "${DAY}"`,
    'Portfolio.allSeries': 'first: 5',
    'Series.values': `from: "${DAY}T00:00:00Z", to: "${DAY}T03:00:00Z"`,
    'Series.revisions': `time: "${DAY}T00:00:00Z"`,
  });
  expect([...reached.keys()]).toEqual(
    expect.arrayContaining(['Settlement', 'Forecast', 'BacktestRun', 'StudyVariant', 'SeriesPoint']),
  );
}, 300_000);

const ODD_TEXTS = ['""', '"load "', '"\\u0000"'];
const ODD_VALUES = {
  String: ODD_TEXTS,
  ID: ODD_TEXTS,
  Int: ['-1', '2147483647'],
  Date: ['"0000-01-01"'],
  DateTime: ['"0000-01-01T00:00:00Z"', '"9999-12-31T23:59:59Z"'],
};
const USUAL_VALUES = {
  String: `"${portfolio}"`,
  ID: '"x"',
  Int: '1',
  Date: `"${DAY}"`,
  DateTime: `"${DAY}T00:00:00Z"`,
};

/** Each list of arguments or input fields in which one is odd, and the other required ones are plausible. */
function oddInputs(fields) {
  const literal = (type, text) => (isListType(getNullableType(type)) ? `[${text}]` : text);
  const usual = (type) => USUAL_VALUES[type.name] ?? type.getValues?.()[0].name ?? '{}';
  return fields.flatMap((odd) => {
    const others = fields
      .filter((field) => field !== odd && isRequiredArgument(field))
      .map(({ name, type }) => `${name}: ${literal(type, usual(getNamedType(type)))}`);
    const named = getNamedType(odd.type);
    const values = isInputObjectType(named)
      ? oddInputs(Object.values(named.getFields())).map((inner) => `{ ${inner} }`)
      : (ODD_VALUES[named.name] ?? []);
    return values.map((value) => [...others, `${odd.name}: ${literal(odd.type, value)}`].join(', '));
  });
}

test('no odd value of any argument or filter is taken for a fault of the server', async () => {
  const faults = [];
  const refused = [];
  for (const [typeName, within] of reached) {
    for (const { name, args, type } of Object.values(schema.getType(typeName).getFields())) {
      const selection = isLeafType(getNamedType(type)) ? '' : '{ __typename }';
      const ask = async (input) => {
        const { errors = [] } = await server.request(within(`${name}(${input}) ${selection}`));
        const codes = errors.map(({ extensions }) => extensions.code);
        if (codes.length > 0) (codes.includes('INTERNAL') ? faults : refused).push(`${typeName}.${name}(${input})`);
      };
      await Promise.all(oddInputs(args).map(ask));
    }
  }
  expect(faults).toEqual([]);
  expect(refused).toContain('Portfolio.forecasts(series: "load ")');
});
