import { eventually } from '../../test/support/eventually.js';
import { mutate } from '../../test/support/mutate.js';

export const FIRST_DAY = '2022-01-02';
const SCENARIOS = ['base', 'larger'];
const RUNS_A_DAY = 5;

/** Copies follow the real runs in every list. */
const FIRST_SEQUENCE = 1_000_000;

const history = (scale) => ({ series: 'history-0', scale });
const ASSETS = {
  grid: {
    importLimitMw: { constant: 60 },
    exportLimitMw: { constant: 60 },
    buyPrice: history(4),
    sellPrice: history(3),
  },
  loads: [{ key: 'town', demandMw: history(3) }],
  gasUnits: [1, 2, 3].map((unit) => ({
    key: `gas-${unit}`,
    minMw: 2,
    maxMw: 20,
    quadraticCost: 0.3,
    linearCost: 55 + 5 * unit,
  })),
  windFarms: [{ key: 'wind', capacityMw: 70, availableMw: history(2), hvdcLink: 'cable' }],
  pvPlants: [{ key: 'pv', capacityMw: 20, availableMw: history(0.5) }],
  hvdcLinks: [{ key: 'cable', capacityMw: { constant: 50 }, lossFraction: 0.02 }],
  storageUnits: [
    {
      key: 'battery',
      capacityMwh: 40,
      maxChargeMw: 10,
      maxDischargeMw: 10,
      chargeEfficiency: 0.95,
      dischargeEfficiency: 0.95,
      initialSoc: 0.5,
    },
  ],
  interruptibleLoads: [{ key: 'factory', maxInterruptionMw: { constant: 5 }, compensation: 110 }],
};

export async function createPortfolio(client, portfolio) {
  await mutate(client, 'portfolioCreate', { key: portfolio, timeZone: 'UTC', currency: 'EUR', assets: ASSETS });
  await mutate(client, 'scenarioFork', { portfolio, scenario: 'base', key: 'larger' });
  const assets = { storageUnits: [{ key: 'battery', capacityMwh: 80 }] };
  await mutate(client, 'scenarioUpdate', {
    portfolio,
    scenario: 'larger',
    expectedVersion: 1,
    message: 'Double it',
    assets,
  });
}

async function solveOriginals({ client, sql, startWorker }, portfolios) {
  for (const portfolio of portfolios) {
    for (const scenario of SCENARIOS) {
      await mutate(client, 'dispatchStart', {
        portfolio,
        scenario,
        day: '2022-01-01',
        asOf: '2022-01-03T00:00:00Z',
        method: 'EXACT',
      });
    }
  }
  const worker = await startWorker();
  await eventually(async () => (await sql('SELECT FROM "Run" WHERE "finishedAt" IS NULL')).length === 0, 600_000);
  await worker.stop();
  const [failure] = await sql('SELECT "errorMessage" FROM "Run" WHERE "errorCode" IS NOT NULL');
  if (failure) throw new Error(failure.errorMessage);
}

/**
 * Solves one run for each scenario, then copies it in SQL, with its case and result, over as many days as make `count`
 * runs. The copies have no audit events, which none of the measured queries reads. Returns the number of days.
 */
export async function seedRuns(cluster, portfolios, count) {
  const days = count / (portfolios.length * SCENARIOS.length * RUNS_A_DAY);
  await solveOriginals(cluster, portfolios);
  await cluster.sql(`
    SET session_replication_role = replica;
    CREATE TEMPORARY TABLE twin AS
      SELECT run.id AS original, gen_random_uuid() AS id, (date '${FIRST_DAY}' + later)::text AS day, number_of_day,
        ${FIRST_SEQUENCE} + row_number() OVER (ORDER BY later, number_of_day, run.id) AS sequence
      FROM "Run" run, generate_series(0, ${days - 1}) later, generate_series(1, ${RUNS_A_DAY}) number_of_day;
    INSERT INTO "Run" SELECT changed.* FROM twin JOIN "Run" run ON run.id = twin.original,
      jsonb_populate_record(run, jsonb_build_object('id', twin.id, 'day', twin.day, 'number', number_of_day,
        'startSequence', sequence, 'createdAt', twin.day, 'label', 'batch-' || sequence % 97)) changed
      ORDER BY sequence;
    INSERT INTO "DispatchSummary" SELECT changed.* FROM twin JOIN "DispatchSummary" summary ON "runId" = original,
      jsonb_populate_record(summary, jsonb_build_object('runId', twin.id)) changed;
    INSERT INTO "DispatchFiles" ("runId", "caseFile", "inputs", "resultFile")
      SELECT twin.id, "caseFile", "inputs", "resultFile" FROM twin JOIN "DispatchFiles" ON "runId" = original;
    INSERT INTO "Publication"
        ("id", "portfolioId", "day", "number", "runId", "sequence", "reason", "publishedById", "publishedByName", "publishedAt")
      SELECT DISTINCT ON ("portfolioId", day)
        id, "portfolioId", day, 1, id, "startSequence", 'The latest', "createdById", "createdByName", "createdAt"
      FROM "Run" ORDER BY "portfolioId", day, "startSequence" DESC;
    RESET session_replication_role`);
  await cluster.sql('VACUUM ANALYZE');
  return days;
}
