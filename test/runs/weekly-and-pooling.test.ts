import { useServer } from '../support/server.js';
import { createPlant, DAY, mutate } from './support.js';

const server = useServer({ worker: true });
const constant = (value) => ({ constant: value });
const WEEKDAYS = ['MON', 'TUE', 'WED', 'THU', 'FRI'];
const GRID = {
  importLimitMw: constant(100),
  exportLimitMw: constant(100),
  buyPrice: constant(100),
  sellPrice: constant(40),
};

async function plan(portfolio, input) {
  const { run } = await mutate(
    server,
    'dispatchStart',
    { portfolio, scenario: 'base', method: 'EXACT', ...input },
    'run { id }',
  );
  await server.jobsDone();
  return (await server.query(`{ run(id: "${run.id}") { warnings ... on DispatchRun { caseFile } } }`)).run;
}

describe('a weekly pattern', () => {
  const demandMw = {
    weekly: [
      { days: WEEKDAYS, from: '07:30', to: '17:00', value: 4 },
      { days: ['SAT'], from: '23:00', to: '03:00', value: 2 },
    ],
    otherwise: 0,
  };
  const importLimitMw = { weekly: [{ from: '07:30', to: '08:00', value: 6 }], otherwise: 9 };
  const update = (expectedVersion, demandMw) =>
    mutate(server, 'scenarioUpdate', {
      portfolio: 'weekly',
      scenario: 'base',
      expectedVersion,
      message: 'Edit',
      assets: { loads: [{ key: 'works', demandMw }] },
    });
  beforeAll(() =>
    createPlant(server, 'weekly', {
      assets: { grid: { ...GRID, importLimitMw }, loads: [{ key: 'works', demandMw }] },
    }),
  );

  test('is read back as it was stored, and the store verifies', async () => {
    const fields = 'demandMw { constant weekly { days from to value } otherwise }';
    const { portfolio, auditVerification } = await server.query(
      `{ portfolio(key: "weekly") { scenario(key: "base") { head { assets { loads { ${fields} } } } } } auditVerification { intact } }`,
    );
    expect(portfolio.scenario.head.assets.loads).toEqual([{ demandMw: { constant: null, ...demandMw } }]);
    expect(auditVerification.intact).toBe(true);
  });

  test('gives a period that it cuts the mean of a power and the tightest of a limit, and says so', async () => {
    const { caseFile, warnings } = await plan('weekly', { day: DAY });
    expect(caseFile.loads[0].demandMw).toEqual([...Array(7).fill(0), 2, ...Array(9).fill(4), ...Array(7).fill(0)]);
    expect(caseFile.grid.importLimitMw.slice(6, 9)).toEqual([9, 6, 9]);
    expect(warnings).toContainEqual(
      expect.stringMatching(/weekly pattern changes within a period.*"works" \(demandMw\)/),
    );
  });

  test.each([
    ['2024-03-31', 23, 2],
    ['2024-10-27', 25, 4],
  ])('follows the local clock past midnight on %s, a Sunday of %i hours', async (day, hours, hoursBeforeThree) => {
    const { caseFile } = await plan('weekly', { day });
    expect(caseFile.loads[0].demandMw).toEqual([
      ...Array(hoursBeforeThree).fill(2),
      ...Array(hours - hoursBeforeThree).fill(0),
    ]);
  });

  test.each([
    [[{ from: '7:00', to: '09:00', value: 1 }], /from .*: must be a time such as/],
    [[{ from: '09:00', to: '09:00', value: 1 }], /to .*: must differ/],
    [
      [
        { days: ['SUN'], from: '22:00', to: '02:00', value: 1 },
        { days: ['MON'], from: '01:00', to: '05:00', value: 2 },
      ],
      /overlaps the window from 22:00 to 02:00 on MON/,
    ],
  ])('refuses %j', async (weekly, message) => {
    await expect(update(1, { weekly, otherwise: 0 })).rejects.toThrow(message);
  });

  test('can be swept', async () => {
    const parameter = { assets: ['works'], field: 'demandMw.weekly[0].value', values: [2] };
    const input = { portfolio: 'weekly', scenarios: ['base'], days: [DAY], method: 'EXACT', parameter };
    const { study } = await mutate(server, 'studyStart', input, 'study { id }');
    await server.jobsDone();
    const { variants } = (await server.query(`{ study(id: "${study.id}") { variants { totals { totalCost } } } }`))
      .study;
    expect(variants[0].totals.totalCost).toBeCloseTo(2 * 9.5 * 100);
  });
});

describe('a study of pooling', () => {
  const site = (key, importLimitMw = 10) => ({
    key,
    importLimitMw: constant(importLimitMw),
    exportLimitMw: constant(10),
  });
  // Alone, the roof sells 3 MW at 40. In the pool, which imports, its power is worth 100.
  const assets = {
    grid: GRID,
    sites: [site('roof'), site('shop')],
    pvPlants: [{ key: 'panels', site: 'roof', capacityMw: 3, availableMw: constant(3) }],
    loads: [
      { key: 'ovens', site: 'shop', demandMw: constant(5) },
      { key: 'lights', demandMw: constant(1) },
    ],
  };

  async function gainsOf(portfolio, assets) {
    await createPlant(server, portfolio, { assets, days: 1 });
    const input = { portfolio, scenario: 'base', fromDay: DAY, toDay: '2024-06-04' };
    const { study } = await mutate(server, 'poolingStudyStart', input, 'study { id }');
    await server.jobsDone();
    const fields = 'days sites { site costAlone costInPool gain } poolCost gain unallocatedGain warnings';
    const {
      study: { poolingGains },
      studyDownload,
    } = await server.query(
      `{ study(id: "${study.id}") { poolingGains { ${fields} } } studyDownload(studyId: "${study.id}", format: CSV) { contentBase64 } }`,
    );
    return { ...poolingGains, sheet: Buffer.from(studyDownload.contentBase64, 'base64').toString() };
  }
  const overTwoDays = (costPerHour) => expect.closeTo(48 * costPerHour, 2);

  test("shares the pool's cost at its marginal price", async () => {
    expect(await gainsOf('pool', assets)).toEqual({
      days: [DAY, '2024-06-04'],
      sites: [
        { site: 'roof', costAlone: overTwoDays(-120), costInPool: overTwoDays(-300), gain: overTwoDays(180) },
        { site: 'shop', costAlone: overTwoDays(500), costInPool: overTwoDays(500), gain: overTwoDays(0) },
        { site: null, costAlone: overTwoDays(100), costInPool: overTwoDays(100), gain: overTwoDays(0) },
      ],
      ...{ poolCost: overTwoDays(300), gain: overTwoDays(180), unallocatedGain: overTwoDays(0), warnings: [] },
      sheet: expect.stringMatching(/cost alone.*\r?\nroof,2,-5760/),
    });
  });

  test('gives no figure for a site that cannot stand alone, and says why', async () => {
    const gains = await gainsOf('tight', { ...assets, grid: { ...GRID, importLimitMw: constant(4) } });
    expect(gains.sites.map(({ gain }) => gain)).toEqual([overTwoDays(180), null, overTwoDays(0)]);
    expect(gains).toMatchObject({
      gain: null,
      warnings: [expect.stringMatching(/"shop" has no schedule alone[^]*1 MW short/)],
    });
  });

  test('needs a site', async () => {
    const started = mutate(server, 'poolingStudyStart', { portfolio: 'weekly', scenario: 'base', days: [DAY] });
    await expect(started).rejects.toThrow('has no sites');
  });
});
