import { eventually } from '../../test/support/eventually.js';

/** The demo plant with forecasts that need no training, so that a run's time is its dispatch. */
export const UNTRAINED = { portfolio: 'demo', scenario: 'untrained' };

/** Runs one of graphql/operations' mutations, and throws on a user error. */
export async function mutate(client, operation, input) {
  const [payload] = Object.values(await client.operation(operation, { input }));
  if (payload.userErrors.length > 0) throw new Error(JSON.stringify(payload.userErrors));
  return payload;
}

export function forkUntrained(client) {
  const profile = { forecast: { model: 'PERSISTENCE' } };
  return mutate(client, 'scenario-fork', {
    ...{ portfolio: 'demo', scenario: 'base', key: UNTRAINED.scenario },
    assets: {
      loads: [{ key: 'town', demandMw: profile }],
      windFarms: [{ key: 'offshore', availableMw: profile }],
      pvPlants: [{ key: 'solar', availableMw: profile }],
    },
  });
}

/** The day this many days after 2024-05-01. */
export function dayAt(index) {
  return new Date(Date.UTC(2024, 4, 1 + index)).toISOString().slice(0, 10);
}

export async function readRun(client, id) {
  return (await client.query('query ($id: ID!) { run(id: $id) { status startedAt error { code } } }', { id })).run;
}

/** Waits until a run is as `check` wants it, through any failed requests. */
export function waitForRun(client, id, check) {
  return eventually(async () => {
    const run = await readRun(client, id);
    return check(run) && run;
  }, 600_000);
}

export function isFinished({ status }) {
  return status !== 'QUEUED' && status !== 'RUNNING';
}

/** Runs a study of the untrained scenario to its end, and returns the seconds from its start. */
export async function runStudy(client, days, options = {}) {
  const startMs = performance.now();
  const { study } = await mutate(client, 'study-start', {
    ...{ portfolio: 'demo', scenarios: [UNTRAINED.scenario], fromDay: dayAt(0), toDay: dayAt(days - 1) },
    ...options,
  });
  const progress = 'subscription ($id: ID!) { studyProgress(studyId: $id) { runCounts { succeeded } } }';
  let succeeded;
  for await (const event of client.subscribe(progress, { id: study.id }))
    ({ succeeded } = event.studyProgress.runCounts);
  if (succeeded !== days) throw new Error(`Only ${succeeded} of the study's ${days} runs succeeded.`);
  return (performance.now() - startMs) / 1000;
}
