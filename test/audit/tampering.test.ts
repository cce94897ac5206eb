import { eventHash } from '../../src/audit/chain.js';
import { createPlant, dispatch, fork, withoutGuards } from '../runs/support.js';
import { useServer } from '../support/server.js';

const server = useServer({ worker: true });

const verify = async (headHash?, client = server) =>
  (await client.operation('audit-verification', { headHash })).auditVerification;

let run;

beforeAll(async () => {
  await createPlant(server, 'plant');
  await createPlant(server, 'other');
  await fork(server, 'plant', 'bigger', { storageUnits: [{ key: 'battery', capacityMwh: 20 }] });
  run = await dispatch(server, 'plant');
  await server.jobsDone();
  await server.stopWorker();
  await fork(server, 'plant', 'last', {});
});

/** Alters a table with its guards lifted, looks at the store, and puts the table back. */
async function tampered(table, statement, look = verify) {
  await server.sql(`CREATE TEMPORARY TABLE original AS TABLE "${table}"`);
  try {
    await withoutGuards(server, statement);
    return await look();
  } finally {
    await withoutGuards(server, `DELETE FROM "${table}"; INSERT INTO "${table}" TABLE original; DROP TABLE original`);
  }
}

const LARGER_BATTERY = 'UPDATE "StorageUnit" SET "capacityMwh" = 21 WHERE "capacityMwh" = 20';

test.each([
  ['ScenarioVersion', 'message'],
  ['StorageUnit', 'capacityMwh'],
  ['AssetProfile', 'scale'],
  ['Run', 'seed'],
  ['DispatchFiles', 'resultFile'],
  ['DispatchSummary', 'totalCost'],
  ['SeriesChunk', 'values'],
  ['SeriesBlock', 'values'],
  ['SeriesBatch', 'recordedAt'],
  ['AuditEvent', 'summary'],
  ['Portfolio', 'currency'],
])('the database refuses to change or remove rows of %s', async (table, column) => {
  const refusal = { code: '23001' };
  await expect(server.sql(`UPDATE "${table}" SET "${column}" = "${column}"`)).rejects.toMatchObject(refusal);
  await expect(server.sql(`DELETE FROM "${table}"`)).rejects.toMatchObject(refusal);
  await expect(server.sql(`TRUNCATE "${table}" CASCADE`)).rejects.toMatchObject(refusal);
});

test('an altered asset is named by its version', async () => {
  expect(await tampered('StorageUnit', LARGER_BATTERY)).toMatchObject({
    intact: false,
    finding: { kind: 'RECORD_ALTERED', message: expect.stringContaining('version 2 of scenario "bigger"') },
  });
});

test.each([
  ['DispatchFiles', `SET "resultFile" = replace("resultFile", '"totalCost":-10', '"totalCost":-11')`],
  ['DispatchSummary', 'SET "totalCost" = "totalCost" + 0.01'],
])('a cost altered in %s is named by its run', async (table, change) => {
  const { finding } = await tampered(table, `UPDATE "${table}" ${change}`);

  expect(finding).toMatchObject({ kind: 'RECORD_ALTERED', subjectType: 'DispatchRun', subjectId: run.id });
});

const OF_DEMAND = `WHERE "lane" IN (SELECT "number" FROM "Series" WHERE key = 'demand')`;
const OTHER_DEMAND = `UPDATE "SeriesBlock" SET "values" = set_byte("values", 5, get_byte("values", 5) # 1) ${OF_DEMAND}`;

test.each([
  ['SeriesBlock', OTHER_DEMAND],
  ['SeriesBlock', `UPDATE "SeriesBlock" SET "stepMinutes" = 30 ${OF_DEMAND}`],
  ['SeriesBlock', `UPDATE "SeriesBlock" SET "start" = "start" + '1 hour' ${OF_DEMAND}`],
  ['Series', `UPDATE "Series" SET "unit" = 'kW' WHERE key = 'demand'`],
])('altered values are named by their series: %s, %s', async (table, statement) => {
  const { finding } = await tampered(table, statement);

  expect(finding).toMatchObject({ kind: 'RECORD_ALTERED', message: expect.stringContaining('"demand"') });
});

test.each([
  [
    'SeriesBlock',
    `INSERT INTO "SeriesBlock" SELECT "start", "end", "firstKnownAt", -"batch", "position", "lane", "stepMinutes",
       "valueCount", "slots", set_byte("values", 5, 1), "knownTimes" FROM "SeriesBlock" ${OF_DEMAND}`,
  ],
  [
    'SeriesChunk',
    `INSERT INTO "SeriesChunk" ("seriesId", "start", "sequence", "end", "firstKnownAt", "values", "knownTimes")
     SELECT s."id", "start", 1000000, "end", "start", set_byte("values", 5, 1), "knownTimes"
     FROM "SeriesBlock" JOIN "Series" s ON s."number" = "lane" ${OF_DEMAND}`,
  ],
])('values slipped into %s without a write of their own are named by their series', async (table, statement) => {
  const { finding } = await tampered(table, statement);

  expect(finding).toMatchObject({ kind: 'RECORD_UNSEALED', message: expect.stringContaining('"demand"') });
});

test('of two altered events the first is named', async () => {
  const { finding } = await tampered('AuditEvent', `UPDATE "AuditEvent" SET at = at + '1 ms' WHERE sequence IN (5, 9)`);

  expect(finding).toMatchObject({ kind: 'EVENT_ALTERED', sequence: 5 });
});

test('an event rewritten together with its hash breaks the link to the next', async () => {
  const [event] = await server.sql('SELECT * FROM "AuditEvent" WHERE sequence = 2');
  const hash = eventHash({ ...event, actorName: 'nobody' });

  const { finding } = await tampered(
    'AuditEvent',
    `UPDATE "AuditEvent" SET "actorName" = 'nobody', hash = '${hash}' WHERE sequence = 2`,
  );

  expect(finding).toMatchObject({ kind: 'EVENT_ALTERED', sequence: 2 });
});

test('a removed event and a removed record each show', async () => {
  const noEvent = await tampered('AuditEvent', 'DELETE FROM "AuditEvent" WHERE sequence = 4');
  const noVersion = await tampered('ScenarioVersion', 'DELETE FROM "ScenarioVersion" WHERE number = 2');

  expect(noEvent.finding).toMatchObject({ kind: 'EVENT_MISSING', sequence: 4 });
  expect(noVersion.finding).toMatchObject({ kind: 'RECORD_MISSING', subjectType: 'ScenarioVersion' });
});

test('a cut-off tail shows against a head hash kept elsewhere, and by the record left without its event', async () => {
  const { headHash, eventCount } = await verify();

  const [withHash, without] = await tampered(
    'AuditEvent',
    `DELETE FROM "AuditEvent" WHERE sequence = ${eventCount}`,
    () => Promise.all([verify(headHash), verify()]),
  );

  expect([withHash.finding.kind, without.finding.kind]).toEqual(['HEAD_NOT_FOUND', 'RECORD_UNSEALED']);
});

test('an auditor of another portfolio learns of an alteration, but no names', async () => {
  const outsider = await server.withRoles([{ portfolio: 'other', role: 'AUDITOR' }]);

  const verification = await tampered('StorageUnit', LARGER_BATTERY, () => verify(undefined, outsider));

  expect(verification).toMatchObject({ intact: false, finding: { subjectId: null } });
  expect(verification.finding.message).not.toMatch(/bigger|plant/);
});

test('`windlass audit verify` exits 1 and names the record, and 0 on a sound store with an earlier head hash', async () => {
  const { headHash } = await verify();
  await fork(server, 'plant', 'later', {});

  const altered = await tampered('StorageUnit', LARGER_BATTERY, () => server.cli(['audit', 'verify']));
  const sound = await server.cli(['audit', 'verify', '--json', '--head-hash', headHash]);

  expect(altered).toMatchObject({ exitCode: 1, stdout: expect.stringContaining('scenario "bigger"') });
  expect([sound.exitCode, JSON.parse(sound.stdout).intact]).toEqual([0, true]);
});

test('from a head hash verified before, only what came after it is checked, and the result says so', async () => {
  const { headHash, eventCount } = await verify();
  await fork(server, 'plant', 'since', { storageUnits: [{ key: 'battery', capacityMwh: 30 }] });
  const fields = 'intact trustedThrough finding { kind }';
  const since = async (hash = headHash) =>
    (await server.query(`{ auditVerification(fromHeadHash: "${hash}") { ${fields} } }`)).auditVerification;
  const kindOf = async (table, statement) => (await tampered(table, statement, since)).finding.kind;

  expect(await tampered('SeriesBlock', OTHER_DEMAND, since)).toMatchObject({
    intact: true,
    trustedThrough: eventCount,
  });
  expect([
    await kindOf('StorageUnit', 'UPDATE "StorageUnit" SET "capacityMwh" = 31 WHERE "capacityMwh" = 30'),
    await kindOf('AuditEvent', `UPDATE "AuditEvent" SET summary = '' WHERE sequence = ${eventCount}`),
    await kindOf('AuditEvent', `DELETE FROM "AuditEvent" WHERE sequence > ${eventCount}`),
    (await since('f'.repeat(64))).finding.kind,
  ]).toEqual(['RECORD_ALTERED', 'EVENT_ALTERED', 'RECORD_UNSEALED', 'HEAD_NOT_FOUND']);
  expect((await server.cli(['audit', 'verify', '--from-head-hash', headHash])).stdout).toContain(
    `after event ${eventCount},`,
  );
});
