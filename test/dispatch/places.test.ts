import {
  checkMeasuredState,
  DISPATCH_METHODS,
  parseCase,
  placesOf,
  settlePlan,
  solveCase,
  stateAt,
  verifySchedule,
  withState,
} from '../../src/dispatch/index.js';
import { solveByInteriorPoint } from '../../src/dispatch/exact/convex/interior-point.js';
import { solveBySimplex } from '../../src/dispatch/exact/convex/simplex.js';
import { resolveCase } from '../../src/dispatch/plant/resolve.js';
import { modelPlant } from '../../src/dispatch/programme/plant.js';
import { battery, caseOf, exact, fixture, fleet, gas, grid, load, near, outage, wind } from './support/cases.js';
import { randomCase, withRoundNumbers } from './support/random-case.js';

const market = (price) => grid(price, { exportLimitMw: 1000, sellPrice: price });
const site = (importLimitMw, exportLimitMw) => [{ key: 'site', importLimitMw, exportLimitMw }];
const link = (fields) => [{ key: 'link', capacityMw: 10, reverseCapacityMw: 10, ...fields }];
const [ON_SITE, ON_LINK] = [{ site: 'site' }, { hvdcLink: 'link' }];
const curve = (...points) => points.map(([mw, lossMw]) => ({ mw, lossMw }));
const CURVE = curve([0, 0.1], [5, 0.2], [10, 0.5]);
const WAYS = [...DISPATCH_METHODS.map((method) => [method, true]), ['pbil', false]];

describe.each(WAYS)('by %s, polish %s', (method, polish) => {
  const options = { method, settings: { evaluations: 400, polish } };

  test.each([
    ['trap-site-limit', -4 * 50 - 4 * 100],
    ['trap-link-losses', 100 * (2 + 0.14) - 100 * (10 - 0.5)],
    ['trap-losses-are-no-sink', 100 * (10 - 3)],
  ])('%s costs %d', async (name, cost) => {
    expect((await solveCase(fixture(name), options)).totalCost).toBeCloseTo(cost, 5);
  });

  test('reserve must fit through its place', async () => {
    const { totalCost } = await exact(
      1,
      {
        grid: market(100),
        sites: site(0, 10),
        loads: load(0, { upwardReserveMw: 4 }),
        windFarms: wind(10, ON_SITE),
        gasUnits: gas({ linearCost: 500, ...ON_SITE }),
      },
      options,
    );
    expect(totalCost).toBeCloseTo(-100 * (10 - 4), 5);
  });
});

test.each(['exact', 'pbil'])('at a negative price %s takes the flow whose true loss pays best', async (method) => {
  const plant = { grid: market(-100), hvdcLinks: link({ lossCurve: CURVE }) };
  const { totalCost } = await exact(1, { ...plant, gasUnits: gas({ linearCost: -96.5, ...ON_LINK }) }, { method });
  // It is −10 at no flow, and −2.5 at 5 MW.
  expect(totalCost).toBeCloseTo(10 * -96.5 + 100 * 9.5, 5);
});

test('each place has its price and the worth of its limits, and curtailment names it', async () => {
  const plant = {
    grid: market(100),
    sites: site(2, 4),
    loads: load([0, 5, 1], ON_SITE),
    windFarms: wind([10, 0, 0], { operatingCost: 10, ...ON_SITE }),
    gasUnits: gas({ linearCost: 160, ...ON_SITE }),
  };
  const result = await exact(3, plant);
  expect(placesOf(caseOf(3, plant), result)).toEqual([
    expect.objectContaining({
      key: 'site',
      assets: ['load', 'gas', 'wind'],
      flowMw: near([4, -2, -1]),
      curtailedMw: near([6, 0, 0]),
      marginalPrices: [10, 160, 100],
      exportValuePerMw: [90, 0, 0],
      importValuePerMw: [0, 60, 0],
    }),
  ]);
  expect(result.curtailment.plants[0]).toMatchObject({ place: 'site', siteFullMwh: expect.closeTo(6), linkFullMwh: 0 });
});

test('a price behind a link includes the marginal loss, and in an outage there is neither loss nor price', async () => {
  const hvdcLinks = link({ lossCurve: CURVE, outages: outage(2, 3) });
  const { places } = await exact(3, { grid: market(100), hvdcLinks, loads: load([2, -7, 0], ON_LINK) });
  expect(places[0]).toMatchObject({ lossMw: near([0.14, 0.32, 0]), marginalPrices: [102, 94, null] });
});

test('on random convex cases, the prices and worths of a place are what a small change costs or saves', async () => {
  const STEP_MW = 1e-3;
  const raised = (value = 0) => (Array.isArray(value) ? value.map(raised) : value + STEP_MW);
  const sum = (values) => values.reduce((soFar, value) => soFar + value);
  const solve = (caseFile) => solveCase(caseFile, { method: 'exact' });
  let compared = 0;
  for (let seed = 0; seed < 40; seed++) {
    const drawn = withRoundNumbers(randomCase(seed, { maxPeriods: 4 }));
    const lossless = { chargeEfficiency: 1, dischargeEfficiency: 1, minSoc: 0, maxSoc: 1 };
    const steered = (plants) => plants.map((plant) => ({ ...plant, minMw: undefined }));
    const caseFile = {
      ...drawn,
      grid: grid(40, { exportLimitMw: 100, sellPrice: 30 }),
      reserveProducts: [],
      gasUnits: drawn.gasUnits.map((unit) => ({ ...unit, commitment: undefined, quadraticCost: 0 })),
      storageUnits: drawn.storageUnits.map((unit) => ({ ...unit, ...lossless })),
      hvdcLinks: drawn.hvdcLinks.map((each) => ({ ...each, initialMw: undefined })),
      windFarms: steered(drawn.windFarms),
      pvPlants: steered(drawn.pvPlants),
    };
    const result = caseFile.sites.length > 0 && (await solve(caseFile));
    for (const { key, kind, ...place } of result.places ?? []) {
      const [list, field] = kind === 'site' ? ['sites', 'site'] : ['hvdcLinks', 'hvdcLink'];
      const wider = (name) => ({
        [list]: caseFile[list].map((each) => (each.key === key ? { ...each, [name]: raised(each[name]) } : each)),
      });
      const more = { loads: [...caseFile.loads, ...load(STEP_MW, { [field]: key })] };
      for (const [changes, expected] of [
        [more, (sum(place.marginalPrices) * caseFile.stepMinutes) / 60],
        [wider(kind === 'site' ? 'exportLimitMw' : 'capacityMw'), -sum(place.exportValuePerMw)],
        [wider(kind === 'site' ? 'importLimitMw' : 'reverseCapacityMw'), -sum(place.importValuePerMw)],
      ]) {
        const { totalCost } = await solve({ ...caseFile, ...changes });
        if (totalCost === undefined) continue;
        expect([seed, key, expected]).toEqual([seed, key, expect.closeTo((totalCost - result.totalCost) / STEP_MW, 0)]);
        compared++;
      }
    }
  }
  expect(compared).toBeGreaterThan(50);
}, 300_000);

test('interruptions are limited by the demand where they stand', async () => {
  const { schedule } = await exact(2, {
    grid: market(100),
    sites: site(10, 10),
    loads: [...load([2, -1], ON_SITE), { key: 'town', demandMw: 50 }],
    interruptibleLoads: [{ key: 'mill', maxInterruptionMw: 5, compensation: 10, ...ON_SITE }],
  });
  expect(schedule.mill.interruptedMw).toEqual(near([2, 0]));
});

test('a least output holds at a negative price, and gives way where its site cannot carry it', async () => {
  const plant = { grid: market(-50), sites: site(0, [9, 2, 9]), loads: load(1, ON_SITE) };
  const { schedule, warnings } = await exact(3, { ...plant, windFarms: wind([8, 8, 4], { minMw: 5, ...ON_SITE }) });
  expect(schedule.wind.powerMw).toEqual(near([5, 3, 4]));
  expect(warnings).toEqual([
    'The minMw of "wind" gives way by up to 2 MW in 1 period, because "site" cannot carry it.',
  ]);
});

test('ramps apply to the signed flow, which a re-dispatch takes over', async () => {
  const caseFile = caseOf(3, {
    grid: market(100),
    hvdcLinks: link({ rampUpMwPerHour: 3, initialMw: -4 }),
    loads: load(6, ON_LINK),
    gasUnits: gas(ON_LINK),
  });
  const { schedule, links } = await solveCase(caseFile, { method: 'exact' });
  expect(links[0].sentMw).toEqual(near([-1, 2, 5]));
  expect(withState(caseFile, stateAt(caseFile, schedule, 1)).hvdcLinks[0].initialMw).toBeCloseTo(-1);
  expect(() => checkMeasuredState(caseFile, [{ key: 'link', powerMw: -1 }], 'state')).not.toThrow();
  expect(() => checkMeasuredState(caseFile, [{ key: 'gas', powerMw: -1 }], 'state')).toThrow('must not be negative');
});

test('a least output says that it gives way although a battery could take it', async () => {
  const behind = { windFarms: wind(8, { minMw: 5, ...ON_SITE }), storageUnits: battery(ON_SITE) };
  const { warnings } = await exact(1, { grid: market(10), sites: site(0, 3), ...behind });
  expect(warnings).toEqual([expect.stringMatching(/gives way by up to 2 MW.*No other asset there is made to take it/)]);
});

test('a place is blamed for reserve only where it holds some back', async () => {
  const plant = { grid: market(10), sites: site(0, 2), loads: load(0, { upwardReserveMw: 3 }) };
  const blamed = async (behind) => (await exact(1, { ...plant, ...behind })).shortfalls[0].limits.map(({ key }) => key);
  expect(await blamed({ windFarms: wind(9, ON_SITE) })).not.toContain('site');
  expect(await blamed({ gasUnits: gas(ON_SITE) })).toContain('site');
});

test('an explanation names the place that falls short', async () => {
  const { shortfalls } = await exact(2, { grid: market(10), sites: site(3, 0), loads: load([3, 5], ON_SITE) });
  expect(shortfalls).toEqual([expect.objectContaining({ kind: 'supply', place: 'site', period: 1, amountMw: 2 })]);
  expect(shortfalls[0].message).toMatch(/^2 MW short behind "site" .*"site" is at its import limit of 3 MW/);
});

test('on the day, a site stores what it cannot export, and what it cannot import is unserved', async () => {
  const plant = (windMw, demandMw) =>
    caseOf(2, {
      grid: { ...market(100), imbalanceSpread: 0 },
      sites: site(1, 4),
      loads: load(demandMw, ON_SITE),
      windFarms: wind(windMw, ON_SITE),
      storageUnits: battery({ initialSoc: 0, maxChargeMw: 2, chargeCost: 1, ...ON_SITE }),
    });
  const caseFile = plant([4, 0], [0, 1]);
  const result = await solveCase(caseFile, { method: 'exact' });
  const { places, totals } = await settlePlan({ caseFile, result, actual: plant([9, 0], [0, 6]) });
  expect(places[0].flowMw).toEqual(near([4, -1]));
  expect(totals).toMatchObject({ curtailedMwh: expect.closeTo(3), unservedMwh: expect.closeTo(3) });
});

const made = (mw, gridMw = mw) => ({ wind: { powerMw: [mw] }, grid: { powerMw: [-gridMw] } });
const behindLink = (fields, more) => ({ hvdcLinks: link(fields), windFarms: wind(9, ON_LINK), ...more });

test.each([
  ['siteLimit', { sites: site(0, 4), windFarms: wind(9, ON_SITE) }, made(5)],
  ['siteLimit', { sites: site(1, 4), windFarms: wind(9, ON_SITE), loads: load(3, ON_SITE) }, made(1, -2)],
  ['linkCapacity', behindLink({ reverseCapacityMw: 1 }, { loads: load(3, ON_LINK) }), made(1, -2)],
  ['linkCapacity', behindLink({ outages: outage(0, 1) }), made(1)],
  ['linkRamp', behindLink({ initialMw: -2, rampUpMwPerHour: 3 }), made(2)],
  ['balance', behindLink({ lossCurve: CURVE }), made(5, 4.7)],
  ['leastOutput', { windFarms: wind(9, { minMw: 3 }) }, made(2)],
  ['leastOutput', { sites: site(0, 2), windFarms: wind(9, { minMw: 3, ...ON_SITE }) }, made(1)],
  [
    'reserve',
    { sites: site(0, 4), windFarms: wind(9, ON_SITE), gasUnits: gas(ON_SITE), loads: load(0, { upwardReserveMw: 2 }) },
    { ...made(3), gas: { powerMw: [0], on: [true] } },
  ],
  [
    'interruptionTotal',
    {
      sites: site(9, 9),
      loads: load(5),
      interruptibleLoads: [{ key: 'mill', maxInterruptionMw: 5, compensation: 1, ...ON_SITE }],
    },
    { mill: { interruptedMw: [1] }, grid: { powerMw: [4] } },
  ],
])('the verifier finds a breach of %s', (rule, plant, schedule) => {
  const { violations } = verifySchedule(caseOf(1, { grid: market(10), ...plant }), schedule);
  expect(violations.map((violation) => violation.rule)).toEqual([rule]);
});

test.each([
  [
    { sites: site(1, 1), loads: load(1, { site: 'sight' }) },
    /"load".*no Site has the key "sight"; did you mean "site"/,
  ],
  [{ sites: site(1, 1), hvdcLinks: link(), loads: load(1, { ...ON_SITE, ...ON_LINK }) }, /"load".*not both/],
  [
    { hvdcLinks: link({ lossCurve: curve([0, 0], [5, 1], [10, 1.5]) }) },
    /"link".*not convex.*lower lossMw there to 0.75/,
  ],
  [{ hvdcLinks: link({ lossCurve: CURVE, reverseCapacityMw: [12] }) }, /"link".*add a point at 12 MW/],
  [{ hvdcLinks: link({ lossCurve: CURVE.slice(1) }) }, /"link".*add a point at 0 MW/],
  [{ hvdcLinks: link({ lossCurve: curve([0, 0], [10, 10]) }) }, /"link".*rise by less than mw/],
  [{ hvdcLinks: link({ lossCurve: CURVE, lossFraction: 0.1 }) }, /"link".*either lossFraction or lossCurve/],
  [{ hvdcLinks: link({ reverseCapacityMw: undefined, initialMw: -1 }) }, /"link".*no reverseCapacityMw/],
])('a bad place is refused with its cure: %#', (plant, message) => {
  expect(() => caseOf(1, plant)).toThrow(message);
});

test.each([2, 30])('the interior point agrees with the simplex method on a fleet behind %d sites', async (count) => {
  const plant = fleet(30, 8);
  const sites = Array.from({ length: count }, (_, k) => ({
    key: `site-${k}`,
    importLimitMw: 0,
    exportLimitMw: 60 / count,
  }));
  const placed = (assets) => assets.map((asset, k) => ({ ...asset, site: sites[k % count].key }));
  const behind = { sites, storageUnits: placed(plant.storageUnits), windFarms: placed(plant.windFarms) };
  const { programme } = modelPlant(resolveCase(parseCase({ ...plant, ...behind })));
  const simplex = await solveBySimplex(programme, programme, () => false);
  expect(solveByInteriorPoint(programme, programme, () => false).solution.cost).toBeCloseTo(simplex.solution.cost, 3);
});
