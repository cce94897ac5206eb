import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chainHash, eventDigest } from '../../src/audit/chain.js';
import { contentHash, sha256 } from '../../src/core/hash.js';
import { verifyBundle } from '../../src/runs/bundle/verify.js';
import { runCli } from '../support/cli.js';
import { useServer } from '../support/server.js';
import { append, createPlant, DAY, dispatch, ENDLESS, finished, mutate, withoutGuards } from './support.js';

const server = useServer({ worker: true });
const folder = mkdtempSync(join(tmpdir(), 'windlass-bundle-'));
let run;

const verifyLog = async () =>
  (await server.query('{ auditVerification { intact headHash finding { message } } }')).auditVerification;

async function replay(runId) {
  const { id } = (await server.operation('run-replay', { runId })).runReplay.run;
  await finished(server, id);
  return (await server.operation('run-replay-verdict', { id })).run;
}

/** Changes a column behind the guards while `check` runs, and then puts it back. */
async function whileAltered(table, column, expression, where, check) {
  const [{ old }] = await server.sql(`SELECT "${column}" AS old FROM "${table}" WHERE ${where}`);
  await withoutGuards(server, `UPDATE "${table}" SET "${column}" = ${expression} WHERE ${where}`);
  return check().finally(() => withoutGuards(server, `UPDATE "${table}" SET "${column}" = $1 WHERE ${where}`, [old]));
}

const ofRun = (table) => `"${table === 'Run' ? 'id' : 'runId'}" = '${run.id}'`;
const OTHER_COST = `regexp_replace("resultFile", '"totalCost":-', '"totalCost":-1')`;

beforeAll(async () => {
  await createPlant(server, 'plant');
  // Thirds make every total a number of seventeen digits, which must survive storage.
  await append(server, 'plant', 'price', `${DAY}T10:00:00Z`, [100 / 3, 200 / 7], { knownAt: '2024-06-01T00:00:00Z' });
  run = await dispatch(server, 'plant', { method: 'PBIL', settings: { evaluations: 600 } }, 'totalCost resultFile');
  await mutate(server, 'runPublish', { runId: run.id, reason: 'The only one' });
  await mutate(server, 'studyStart', { portfolio: 'plant', scenarios: ['base'], days: [DAY], method: 'EXACT' });
  await server.jobsDone();
});
afterAll(() => rmSync(folder, { recursive: true }));

describe('the database', () => {
  test('gives back the total to its last digit', () => expect(run.totalCost).toBe(run.resultFile.totalCost));

  test.each([
    `UPDATE "Run" SET "warnings" = '{none}'`,
    'UPDATE "DispatchSummary" SET "totalCost" = 0',
    `UPDATE "DispatchFiles" SET "resultFile" = '{}'`,
    `UPDATE "Publication" SET "reason" = ''`,
    `UPDATE "Study" SET "label" = ''`,
    ...['Run', 'DispatchSummary', 'DispatchFiles', 'Publication', 'Study'].map((table) => `DELETE FROM "${table}"`),
    'TRUNCATE "Run" CASCADE',
    'INSERT INTO "DispatchSummary" SELECT * FROM "DispatchSummary"',
  ])('refuses %s', (statement) => expect(server.sql(statement)).rejects.toThrow('is refused'));

  test.each([
    ['DispatchSummary', 'totalCost', '"totalCost" + 1e-9', /result of dispatch run 1 of 2024-06-03/],
    ['DispatchFiles', 'resultFile', OTHER_COST, /result of dispatch run 1/],
    ['DispatchFiles', 'caseFile', `replace("caseFile", '"maxMw":5', '"maxMw":6')`, /result of dispatch run 1/],
    ['Run', 'seed', '2', /start of dispatch run 1/],
    ['Publication', 'reason', `'Another'`, /publication 1 of 2024-06-03/],
    ['Study', 'days', `'{2024-06-04}'`, /study/],
  ])('with its guards lifted, an altered %s.%s is named by verification', async (table, column, expression, name) => {
    const { intact, finding } = await whileAltered(
      table,
      column,
      expression,
      table === 'Study' ? 'true' : ofRun(table),
      verifyLog,
    );
    expect([intact, finding.message]).toEqual([false, expect.stringMatching(name)]);
    expect((await verifyLog()).intact).toBe(true);
  });
});

describe('a replay', () => {
  const IDENTICAL = { identical: true, differences: [], reason: null };

  test('is identical, also after the data was corrected', async () => {
    await append(server, 'plant', 'demand', `${DAY}T10:00:00Z`, [14], { knownAt: '2024-06-01T00:00:00Z' });
    expect(await replay(run.id)).toEqual({ status: 'SUCCEEDED', replayOf: { id: run.id }, replay: IDENTICAL });
  });

  test('of a run that met its time limit stops at the same iteration', async () => {
    const hurried = await dispatch(server, 'plant', { ...ENDLESS, timeLimitSeconds: 0.5 }, 'stoppedBy');
    expect(hurried.stoppedBy).toBe('TIME_LIMIT');
    expect((await replay(hurried.id)).replay).toEqual(IDENTICAL);
  });

  test('says when the stored run was altered, or came from another engine version', async () => {
    await whileAltered('DispatchFiles', 'resultFile', OTHER_COST, ofRun('DispatchFiles'), async () => {
      expect((await replay(run.id)).replay).toEqual({
        identical: false,
        differences: ['totalCost'],
        reason: expect.stringContaining('altered'),
      });
      const older = await whileAltered('Run', 'engineVersion', `'0'`, ofRun('Run'), () => replay(run.id));
      expect(older.replay.reason).toContain('engine version 0');
    });
  });

  test('needs a result', async () => {
    const failed = await dispatch(server, 'plant', { day: '2025-01-01' });
    expect((await server.operation('run-replay', { runId: failed.id })).runReplay.userErrors).toMatchObject([
      { code: 'INVALID_STATE' },
    ]);
  });
});

describe('a bundle', () => {
  const path = join(folder, 'run.json');
  const readBundle = () => JSON.parse(readFileSync(path, 'utf8'));
  const faultsOf = (bundle, hash) =>
    verifyBundle(bundle, hash)
      .flatMap((check) => check.faults)
      .join(' ');
  let headHash;

  beforeAll(async () => {
    ({ headHash } = await verifyLog());
    await createPlant(server, 'private', { days: 1 });
    expect(await server.cli(['export', 'run', run.id, '--output', path])).toMatchObject({ exitCode: 0 });
  });

  test('is verified offline against an earlier head hash, and discloses no other event', async () => {
    const { exitCode, stdout } = await runCli(['verify', path, '--head-hash', headHash, '--json']);
    expect([exitCode, JSON.parse(stdout)]).toMatchObject([0, { intact: true, runId: run.id, checks: { length: 5 } }]);
    expect(readBundle().events.map((event) => event.action)).toEqual(['run.started', 'run.succeeded', 'run.published']);
    expect(readFileSync(path, 'utf8')).not.toContain('private');
  });

  test.each([
    ['a setpoint', (bundle) => (bundle.resultFile.schedule.gas.powerMw[0] += 1), /resultFile does not match/],
    ['a price', (bundle) => (bundle.caseFile.grid.buyPrice[0] += 1), /caseFile does not match/],
    ['a source', (bundle) => bundle.inputs.profiles.pop(), /inputs does not match/],
    ['the version', (bundle) => (bundle.version.authorName = 'Someone'), /scenario version/],
    ['a total', (bundle) => (bundle.run.totals.totalCost += 1), /not the one that its audit event sealed/],
    ['an actor', (bundle) => (bundle.events[2].actorName = 'Someone'), /not the one in the chain/],
    ['a missing event', (bundle) => bundle.events.shift(), /event of its start/],
    ['a missing result', (bundle) => (bundle.resultFile = null), /has no schedule/],
    ['the chain', (bundle) => bundle.chain.digests.pop(), /headHash/],
  ])('shows a change of %s', (_, alter, fault) => {
    const bundle = readBundle();
    alter(bundle);
    expect(faultsOf(bundle)).toMatch(fault);
  });

  function forged(alter) {
    const bundle = readBundle();
    const { run, chain, events } = bundle;
    alter(bundle);
    run.fileHashes.resultFile = sha256(JSON.stringify(bundle.resultFile));
    events[1].contentHash = contentHash(run);
    chain.digests[events[1].sequence - run.pins.startSequence] = eventDigest(events[1]);
    chain.headHash = chain.digests.reduce((hash, digest) => chainHash(hash, digest), chain.previousHash);
    return bundle;
  }

  test('with every hash made anew is still caught, by the verifier or by the head hash', () => {
    expect(faultsOf(forged(({ resultFile }) => (resultFile.schedule.gas.powerMw[0] = 9)))).toMatch(/gas/);
    expect(faultsOf(forged(({ resultFile, run }) => (run.totals.totalCost = resultFile.totalCost += 1)))).toMatch(
      /total cost is stated/,
    );
    const plausible = forged(({ resultFile }) => (resultFile.solveMs = 1));
    expect([faultsOf(plausible), faultsOf(plausible, headHash)]).toEqual([
      '',
      expect.stringContaining('not on the chain'),
    ]);
  });

  test('is vouched for by a head hash from its end on, and says what such a hash leaves open', async () => {
    const bundle = readBundle();
    const hashAt = async ({ sequence }) =>
      (await server.sql('SELECT hash FROM "AuditEvent" WHERE sequence = $1', [sequence]))[0].hash;
    expect(faultsOf(bundle, await hashAt(bundle.events[0]))).toContain('not on the chain');
    expect(verifyBundle(bundle, await hashAt(bundle.events[1])).at(-1)).toEqual({
      name: expect.stringContaining('does not vouch for the later publication'),
      faults: [],
    });
  });

  test('exits 1 when altered and 2 when it is no bundle', async () => {
    const other = join(folder, 'other.json');
    writeFileSync(other, readFileSync(path, 'utf8').replace('The only one', 'The best one'));
    expect(await runCli(['verify', other])).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('Not intact'),
    });
    writeFileSync(other, JSON.stringify(readBundle().caseFile));
    expect(await runCli(['verify', other])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('windlass export run'),
    });
  });

  test('comes through the API too, also of a run that failed', async () => {
    const failed = await dispatch(server, 'plant', { day: '2025-01-01' });
    for (const { id } of [run, failed])
      expect(faultsOf((await server.operation('run-bundle', { runId: id })).runBundle)).toBe('');
  });
});
