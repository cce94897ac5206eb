import { DAY, mutate } from './target.js';

// One rule for each root field: the permission that it needs on the portfolio "target", and a call that succeeds for
// whoever has it. A query's answer then holds `shows`, which is "target" unless the rule names something else.

let made = 0;
const newKey = () => `made-${++made}`;
const OWNER = 'portfolio { key }';

function download(args) {
  return { needs: 'read', call: `(${args}) { mediaType }`, shows: 'text/csv' };
}

export function downloadRules({ runId, runIds = [], studyId, bidRunId }) {
  return {
    schedule: { needs: 'read', query: `runId=${runId}` },
    bids: { needs: 'read', query: `runId=${bidRunId}` },
    comparison: { needs: 'read', query: runIds.map((id) => `runIds=${id}`).join('&') },
    study: { needs: 'read', query: `studyId=${studyId}` },
    series: { needs: 'read', query: 'portfolio=target&series=load' },
    audit: { needs: 'audit', query: 'portfolio=target' },
  };
}

export function queryRules({ runId, runIds, studyId, bidRunId }) {
  return {
    viewer: { needs: 'nothing', call: '{ id }', shows: 'key:' },
    portfolio: { needs: 'read', call: '(key: "target") { key }' },
    portfolios: { needs: 'read', call: '{ nodes { key } }' },
    run: { needs: 'read', call: `(id: "${runId}") { ${OWNER} }` },
    runs: { needs: 'read', call: `{ nodes { ${OWNER} } }` },
    runComparison: { needs: 'read', call: `(runIds: ${JSON.stringify(runIds)}) { runs { ${OWNER} } }` },
    runBundle: { needs: 'read', call: `(runId: "${runId}")` },
    study: { needs: 'read', call: `(id: "${studyId}") { ${OWNER} }` },
    studies: { needs: 'read', call: `{ nodes { ${OWNER} } }` },
    publications: { needs: 'read', call: `{ nodes { run { ${OWNER} } } }` },
    reserveAwards: { needs: 'read', call: '{ nodes { product } }', shows: 'sold' },
    planTotals: { needs: 'read', call: `(fromDay: "${DAY}", toDay: "${DAY}") { period }`, shows: DAY },
    scheduleDownload: download(`runId: "${runId}"`),
    bidsDownload: download(`runId: "${bidRunId}"`),
    comparisonDownload: download(`runIds: ${JSON.stringify(runIds)}`),
    studyDownload: download(`studyId: "${studyId}"`),
    seriesDownload: download('portfolio: "target", series: ["load"]'),
    auditDownload: { ...download('filter: { portfolio: "target" }'), needs: 'audit' },
    auditEvents: { needs: 'audit', call: '(filter: { action: "portfolio.created" }) { nodes { summary } }' },
    auditVerification: { needs: 'auditAnywhere', call: '{ intact }', shows: 'true' },
    events: { needs: 'read', call: `(portfolio: "target") { nodes { ${OWNER} } }` },
    webhooks: { needs: 'administer', call: `(portfolio: "target") { ${OWNER} }` },
    apiKeys: { needs: 'administer', call: `{ nodes { grants { ${OWNER} } } }` },
    grants: { needs: 'administer', call: `{ nodes { ${OWNER} } }` },
  };
}

export function subscriptionRules({ runId, studyId }) {
  return {
    runProgress: { needs: 'read', call: `(runId: "${runId}") { ${OWNER} }` },
    events: { needs: 'read', call: `(portfolio: "target", fromStart: true) { ${OWNER} }` },
    studyProgress: { needs: 'read', call: `(studyId: "${studyId}") { ${OWNER} }` },
  };
}

/** Each `input` sets up, as the admin of everything, whatever its call uses up. No worker is running. */
export function mutationRules({ portfolio, runId, runIds, dispatch, forecast, study, bid, bidRunId, award }, admin) {
  const base = { portfolio, scenario: 'base' };
  const load = { portfolio, series: 'load' };
  const routine = { ...base, localTime: '10:00' };
  const grant = () => ({ portfolio, role: 'VIEWER', subject: newKey() });
  const key = { name: 'key', grants: [{ portfolio, role: 'VIEWER' }] };
  const edit = () => ({ message: 'Edit', assets: { loads: [{ key: 'town', name: newKey() }] } });
  const create = async (name, input, type) => (await mutate(admin, name, input, `${type} { id }`))[type].id;
  const webhook = { portfolio, url: 'http://127.0.0.1/no-worker-calls-this', events: ['run.failed'] };
  const newWebhook = async () => ({ webhookId: await create('webhookCreate', webhook, 'webhook') });
  const feed = () => ({ portfolio, key: newKey(), url: { address: `${webhook.url}?from={from}` } });
  const newFeed = async () => ({ portfolio, feed: (await mutate(admin, 'feedSet', feed(), 'feed { key }')).feed.key });
  const plan = (input) => ({ needs: 'plan', input });
  const administer = (input) => ({ needs: 'administer', input });

  async function fork(from = base) {
    const key = newKey();
    await mutate(admin, 'scenarioFork', { ...from, key });
    return { portfolio, scenario: key };
  }

  async function edited(scenario) {
    await mutate(admin, 'scenarioUpdate', { ...scenario, ...edit(), expectedVersion: 1 });
    return scenario;
  }

  return {
    portfolioCreate: { needs: 'administerAll', input: () => ({ key: newKey(), timeZone: 'UTC', currency: 'EUR' }) },
    portfolioUpdate: administer(() => ({ portfolio, name: newKey() })),
    apiKeyCreate: administer(() => key),
    apiKeyRevoke: administer(async () => ({ apiKeyId: await create('apiKeyCreate', key, 'apiKey') })),
    grantCreate: administer(grant),
    grantRevoke: administer(async () => ({ grantId: await create('grantCreate', grant(), 'grant') })),
    webhookCreate: administer(() => webhook),
    webhookUpdate: administer(async () => ({ ...(await newWebhook()), enabled: false })),
    webhookDelete: administer(newWebhook),
    webhookResend: administer(async () => {
      const { events } = await admin.query(`{ events(portfolio: "${portfolio}") { nodes { id } } }`);
      return { ...(await newWebhook()), eventId: events.nodes[0].id };
    }),
    feedSet: administer(feed),
    feedDelete: administer(newFeed),
    feedSetEnabled: plan(async () => ({ ...(await newFeed()), enabled: false })),
    feedFetch: plan(newFeed),
    feedBackfill: plan(async () => ({ ...(await newFeed()), fromDay: DAY, toDay: DAY })),
    seriesFreshnessSet: plan(() => ({ ...load, maxLagMinutes: ++made })),

    scenarioCreate: plan(() => ({ portfolio, key: newKey() })),
    scenarioFork: plan(() => ({ ...base, key: newKey() })),
    scenarioUpdate: plan(async () => ({ ...(await fork()), ...edit(), expectedVersion: 1 })),
    scenarioRevert: plan(async () => ({ ...(await edited(await fork())), expectedVersion: 2, version: 1 })),
    scenarioMerge: plan(async () => {
      const parent = await fork();
      const child = await fork(parent);
      await edited(parent);
      return { ...child, expectedVersion: 1 };
    }),
    scenarioRename: plan(() => ({ ...base, name: newKey() })),
    scenarioArchive: plan(fork),
    scenarioUnarchive: plan(async () => {
      const input = await fork();
      await admin.operation('scenario-archive', { input });
      return input;
    }),

    seriesCreate: plan(() => ({ portfolio, key: newKey(), unit: 'MW', stepMinutes: 60 })),
    seriesUpdate: plan(() => ({ ...load, name: newKey() })),
    seriesAppend: plan(() => ({ ...load, start: '2024-01-01T00:00:00Z', values: [++made] })),
    seriesAppendMany: plan(() => ({
      portfolio,
      writes: [{ series: 'load', start: '2024-01-01T00:00:00Z', values: [++made] }],
    })),
    seriesRetract: plan(() => ({ ...load, from: '2024-01-01T00:00:00Z', to: '2024-01-02T00:00:00Z' })),
    seriesImport: plan(() => ({
      portfolio,
      fileName: 'meter.csv',
      text: `time,${newKey()} [MW]\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z,2\n`,
    })),

    trainingStart: plan(() => forecast),
    forecastStart: plan(() => ({ ...forecast, day: DAY })),
    backtestStart: plan(() => ({ ...forecast, fromDay: DAY, toDay: DAY })),
    dispatchStart: plan(() => dispatch),
    reserveAwardRecord: plan(() => award),
    bidStart: plan(() => bid),
    clearingRecord: plan(() => ({ bidRunId, prices: Array(24).fill(++made), reason: 'Mistyped' })),
    runCancel: plan(async () => ({ runId: await create('dispatchStart', dispatch, 'run') })),
    runReplay: plan(() => ({ runId })),
    runPublish: plan(() => ({ runId: runIds.reverse()[0], reason: 'Changed our mind' })),
    runRepeat: plan(() => ({ runId })),
    runSettle: plan(() => ({ runId })),
    redispatchStart: plan(() => ({ parentRunId: runId, period: 12 })),
    routineSet: plan(() => routine),
    routineRun: plan(() => mutate(admin, 'routineSet', routine).then(() => base)),
    routineStop: plan(() => mutate(admin, 'routineSet', routine).then(() => base)),
    strategyStudyStart: plan(async () => {
      const demandMw = { series: 'load', forecast: { model: 'PERSISTENCE' } };
      return { ...(await fork({ ...base, assets: { loads: [{ key: 'town', demandMw }] } })), days: [DAY] };
    }),
    poolingStudyStart: plan(async () => {
      const sites = [{ key: 'yard', importLimitMw: { constant: 1 }, exportLimitMw: { constant: 1 } }];
      return { ...(await fork({ ...base, assets: { sites } })), days: [DAY] };
    }),
    studyStart: plan(() => study),
    studyCancel: plan(async () => ({ studyId: await create('studyStart', study, 'study') })),
  };
}
