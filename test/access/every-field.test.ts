import { buildClientSchema, getIntrospectionQuery, getNamedType, isObjectType } from 'graphql';
import { apiClient } from '../support/client.js';
import { useServer } from '../support/server.js';
import { downloadRules, mutationRules, queryRules, subscriptionRules } from './rules.js';
import { createPortfolio } from './support.js';
import { DAY, fillPortfolio, mutate } from './target.js';

const server = useServer({ worker: true });

const ALLOWED = {
  nothing: ['stranger', 'VIEWER', 'PLANNER', 'AUDITOR', 'ADMIN', 'root'],
  read: ['VIEWER', 'PLANNER', 'AUDITOR', 'ADMIN', 'root'],
  plan: ['PLANNER', 'ADMIN', 'root'],
  audit: ['AUDITOR', 'ADMIN', 'root'],
  auditAnywhere: ['stranger', 'AUDITOR', 'ADMIN', 'root'],
  administer: ['ADMIN', 'root'],
  administerAll: ['root'],
};
const REFUSALS = ['UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND'];
const NAMES = {
  Query: Object.keys(queryRules({})),
  Subscription: Object.keys(subscriptionRules({})),
  Mutation: Object.keys(mutationRules({})),
};
let schema, target, callers;

beforeAll(async () => {
  schema = buildClientSchema(await server.query(getIntrospectionQuery()));
  target = await fillPortfolio(server, 'target');
  await server.stopWorker();
  await createPortfolio(server, 'elsewhere');
  await mutate(server, 'grantCreate', { portfolio: 'target', role: 'VIEWER', group: 'staff' });
  await mutate(server, 'webhookCreate', { portfolio: 'target', url: 'http://127.0.0.1/no-worker-calls-this' });
  callers = {
    nobody: apiClient(server.url),
    stranger: await server.withRoles([{ portfolio: 'elsewhere', role: 'ADMIN' }]),
  };
  for (const role of ['VIEWER', 'PLANNER', 'AUDITOR', 'ADMIN']) {
    callers[role] = await server.withRoles([{ portfolio: 'target', role }]);
  }
  callers.root = server;
});

/** The callers for whom `attempt` returns true. Any error that it meets must be a plain refusal. */
async function whoCan(attempt) {
  const able = [];
  for (const [name, client] of Object.entries(callers)) {
    const { succeeded, problems = [] } = await attempt(client);
    const faults = problems.filter(({ code, extensions }) => !REFUSALS.includes(code ?? extensions.code));
    expect({ [name]: faults }).toEqual({ [name]: [] });
    if (succeeded) able.push(name);
  }
  return able;
}

function shown({ data, errors }, { shows = 'target' }) {
  return { succeeded: JSON.stringify(data ?? null).includes(shows), problems: errors };
}

async function overSocket(client, operation) {
  const events = client.subscribe(operation);
  try {
    return { data: (await events.next()).value };
  } catch ({ errors, closeCode }) {
    return { errors: errors ?? [{ code: closeCode === 4401 ? 'UNAUTHENTICATED' : closeCode }] };
  } finally {
    await events.return();
  }
}

function sendMutation(client, name, input) {
  const { type } = schema.getMutationType().getFields()[name].args[0];
  return client.request(
    `mutation ($input: ${type}) { payload: ${name}(input: $input) { userErrors { code message } } }`,
    { input },
  );
}

test.each(Object.keys(NAMES))('every field of %s has a rule', (type) => {
  expect(NAMES[type].toSorted()).toEqual(Object.keys(schema.getType(type).getFields()).sort());
});

test.each(NAMES.Query)('query %s', async (name) => {
  const rule = queryRules(target)[name];
  const query = `{ ${name}${rule.call} }`;
  expect(await whoCan(async (client) => shown(await client.request(query), rule))).toEqual(ALLOWED[rule.needs]);
  expect(await whoCan(async (client) => shown(await overSocket(client, query), rule))).toEqual(ALLOWED[rule.needs]);
});

test('every download has a rule', () => {
  const downloads = NAMES.Query.filter((name) => name.endsWith('Download'));
  expect(Object.keys(downloadRules({})).map((name) => `${name}Download`)).toEqual(downloads);
});

test.each(Object.keys(downloadRules({})))('download of %s', async (name) => {
  const { needs, query } = downloadRules(target)[name];
  const able = await whoCan(async (client) => {
    const response = await client.fetch(`/downloads/${name}.csv?${query}`);
    return { succeeded: response.ok, problems: response.ok ? [] : (await response.json()).errors };
  });
  expect(able).toEqual(ALLOWED[needs]);
});

test.each(NAMES.Subscription)('subscription %s', async (name) => {
  const rule = subscriptionRules(target)[name];
  const attempt = async (client) => shown(await overSocket(client, `subscription { ${name}${rule.call} }`), rule);
  expect(await whoCan(attempt)).toEqual(ALLOWED[rule.needs]);
});

test.each(NAMES.Mutation)('mutation %s', async (name) => {
  const rule = mutationRules(target, server)[name];
  const countEvents = () => server.sql('SELECT count(*) FROM "AuditEvent"');
  let input;
  const able = await whoCan(async (client) => {
    input ??= await rule.input();
    const before = await countEvents();
    const { data, errors } = await sendMutation(client, name, input);
    const problems = errors ?? data.payload.userErrors;
    if (problems.length > 0) expect(await countEvents()).toEqual(before);
    else input = undefined;
    return { succeeded: problems.length === 0, problems };
  });
  expect(able).toEqual(ALLOWED[rule.needs]);
});

test("no lookup by id below one's own portfolio reaches into another", async () => {
  const lookups = {
    'Portfolio.forecastModel': `forecastModel(id: "${target.modelId}") { id }`,
    'Portfolio.forecast': `forecast(id: "${target.forecastId}") { id }`,
    'Portfolio.forecasts': `forecasts(modelId: "${target.modelId}") { nodes { id } }`,
  };
  const takesId = ({ args }) => args.some(({ type }) => getNamedType(type).name === 'ID');
  const nested = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !(type.name in NAMES))
    .flatMap((type) =>
      Object.values(type.getFields())
        .filter(takesId)
        .map(({ name }) => `${type}.${name}`),
    );
  expect(Object.keys(lookups).sort()).toEqual(nested.sort());
  for (const lookup of Object.values(lookups)) {
    const finds = async (client, key) =>
      JSON.stringify(await client.query(`{ portfolio(key: "${key}") { ${lookup} } }`)).includes('"id"');
    expect([await finds(callers.VIEWER, 'target'), await finds(callers.stranger, 'elsewhere')]).toEqual([true, false]);
  }
});

test("no input of one's own portfolio takes another's run or model", async () => {
  const own = { portfolio: 'elsewhere', day: DAY };
  for (const [name, input] of [
    ['dispatchStart', { ...own, scenario: 'base', parentRunId: target.runId }],
    ['forecastStart', { ...own, modelId: target.modelId }],
  ]) {
    const { data } = await sendMutation(callers.stranger, name, input);
    expect(data.payload.userErrors.map(({ code }) => code)).toEqual(['NOT_FOUND']);
  }
});

describe('a NUL character is never a fault of the server', () => {
  const expectNoFault = ({ errors = [] }) =>
    expect(errors.map(({ extensions }) => extensions.code)).not.toContain('INTERNAL');

  test('in any text of a mutation', async () => {
    for (const [name, rule] of Object.entries(mutationRules(target, server))) {
      const input = await rule.input();
      const fields = getNamedType(schema.getMutationType().getFields()[name].args[0].type).getFields();
      for (const field of Object.values(fields).filter(({ type }) => /^\[?(String|ID)\b/.test(String(type)))) {
        expectNoFault(await sendMutation(server, name, { ...input, [field.name]: 'a\0' }));
      }
    }
  });

  test('in any text of a query', async () => {
    for (const [name, { call }] of Object.entries(queryRules(target))) {
      expectNoFault(await server.request(`{ ${name}${call.replace('"', '"\\u0000')} }`));
    }
  });
});
