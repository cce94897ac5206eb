import {
  DISPATCH_METHODS,
  hasSchedule,
  solveCase,
  stateAt,
  verifyResult,
  verifySchedule,
  withReachableFinalSoc,
  withState,
} from '../../src/dispatch/index.js';
import { battery, caseInput, caseOf, exact, fixture, gas, grid, load, near, wind } from './support/cases.js';
import { randomCase } from './support/random-case.js';
import { withReserveProducts } from './support/random-reserves.js';

const OPEN_GRID = grid(1000, { exportLimitMw: 1000 });
const product = (fields) => ({
  ...{ key: 'up', direction: 'up', price: 10, blockHours: 4, sustainHours: 1, providers: ['battery'] },
  ...fields,
});
/** The battery holds 5 MWh, and is never worth charging or discharging. */
const selling = (fields, unit) => ({
  grid: OPEN_GRID,
  storageUnits: battery(unit),
  reserveProducts: [product(fields)],
});

describe.each(DISPATCH_METHODS)('%s', (method) => {
  test.each([
    // 2.5 MWh sustain two whole lots.
    ['trap-reserve-needs-energy', -2 * 10 * 4, 2],
    // Of the 6 MW of export the engine's least output takes 2, which earn 5 each.
    ['trap-reserve-needs-connection', -4 * 36 - 2 * 5 * 4, 4],
  ])('finds the known cost of %s', async (name, cost, offeredMw) => {
    const result = await solveCase(fixture(name), { method, settings: { evaluations: 200 } });
    expect(result).toMatchObject({ status: 'OPTIMAL', totalCost: expect.closeTo(cost, 4) });
    expect(result.schedule.up.offeredMw).toEqual(near(Array(4).fill(offeredMw)));
  });
});

test('a search that is told not to polish says that reserve made it do so', async () => {
  const result = await solveCase(fixture('trap-reserve-needs-energy'), {
    settings: { evaluations: 200, polish: false },
  });
  expect(result).toMatchObject({ totalCost: expect.closeTo(-80), warnings: [expect.stringContaining('polish')] });
});

describe('blocks', () => {
  /** The periods in which it offers, when only one period pays and all others cost a little. */
  async function blockOf(period, periods, axis) {
    const price = Array(periods).fill(-1).with(period, 100);
    const { schedule } = await exact(periods, { ...selling({ price }), timeZone: 'Europe/Berlin', ...axis });
    return [...schedule.up.offeredMw.keys()].filter((t) => schedule.up.offeredMw[t] > 0);
  }

  test('follow the local clock when it changes, and when the horizon starts inside one', async () => {
    expect(await blockOf(0, 10, { start: '2024-10-27T00:00:00+02:00' })).toEqual([0, 1, 2, 3, 4]);
    expect(await blockOf(0, 10, { start: '2024-03-31T00:00:00+01:00' })).toEqual([0, 1, 2]);
    expect(await blockOf(2, 10, { start: '2024-06-01T21:00:00+02:00' })).toEqual([0, 1, 2]);
    expect(await blockOf(3, 10, { start: '2024-06-01T19:00:00Z' })).toEqual([3, 4, 5, 6]);
  });

  test('that share a period share their amount, with a warning', async () => {
    const result = await exact(6, { ...selling({ blockHours: 1.5, price: [9, -1, -1, -1, -1, -1] }) });
    expect(result.schedule.up.offeredMw).toEqual(near([5, 5, 5, 0, 0, 0]));
    expect(result.warnings).toEqual([expect.stringContaining('A block of "up" ends within')]);
  });

  test('keep their offer when the plan is made again from inside one', async () => {
    const first = caseOf(8, selling({ maxMw: 2 }));
    const { schedule } = await solveCase(first, { method: 'exact' });
    const rest = async (period) => {
      const later = caseOf(8 - period, { ...selling({ maxMw: 3 }), start: `2024-01-01T0${period}:00:00Z` });
      const again = await solveCase(withState(later, stateAt(first, schedule, period)), { method: 'exact' });
      return again.schedule.up.offeredMw;
    };
    expect(await rest(2)).toEqual(near([2, 2, 3, 3, 3, 3]));
    expect(await rest(4)).toEqual(near([3, 3, 3, 3]));
  });
});

test('a store needs energy for up and room for down, through its efficiencies', async () => {
  const lossy = {
    chargeEfficiency: 0.5,
    dischargeEfficiency: 0.8,
    maxChargeMw: 20,
    maxDischargeMw: 20,
    dischargeCost: 1000,
  };
  const offered = async (direction) => (await exact(1, selling({ direction }, lossy))).schedule.up.offeredMw;
  expect(await offered('up')).toEqual(near([5 * 0.8]));
  expect(await offered('down')).toEqual(near([5 / 0.5]));
  expect(await offered('symmetric')).toEqual(near([4]));
});

test('headroom that the loads ask for is not sold as well', async () => {
  const loads = load(0, { upwardReserveMw: 2 });
  const byPower = await exact(1, { ...selling({ sustainHours: 0 }, { dischargeCost: 1000 }), loads });
  const byEnergy = await exact(1, { ...selling({ sustainHours: 2 }, { dischargeCost: 1000 }), loads });
  const byGas = await exact(1, {
    ...{ grid: OPEN_GRID, loads, gasUnits: gas({ maxMw: 10, linearCost: 50 }) },
    reserveProducts: [product({ providers: ['gas'] })],
  });
  expect([byPower, byEnergy, byGas].map(({ schedule }) => schedule.up.offeredMw[0])).toEqual(near([3, 1.5, 8]));
});

test('reserve must fit through a site', async () => {
  const sites = [{ key: 'park', importLimitMw: 1, exportLimitMw: 2 }];
  const offered = async (direction) =>
    (await exact(1, { ...selling({ direction }, { site: 'park' }), sites })).schedule.up.offeredMw;
  expect([await offered('up'), await offered('down')]).toEqual([near([2]), near([1])]);
});

describe('awards', () => {
  test.each(['exact', 'pbil'])('bind %s at any price, and their income is told from that of offers', async (method) => {
    const awarded = { blockHours: 1, price: [-1, 10], awardedMw: [1.5, 0], awardKnown: [1, 0], lotMw: 1 };
    const result = await exact(2, selling(awarded), { method, settings: { evaluations: 200 } });
    expect(result.schedule.battery.reserveMw).toEqual({ up: near([1.5, 5]) });
    expect(result.reserves).toEqual([{ key: 'up', awarded: [true, false], awardIncome: -1.5, offerIncome: 50 }]);
    expect(result.costs.byCategory.reserveIncome).toBeCloseTo(-48.5);
  });

  test.each(['exact', 'pbil'])('that cannot be held are named by %s, with the cure', async (method) => {
    const result = await exact(1, selling({ awardedMw: 12, sustainHours: 0 }), { method });
    expect(result).toMatchObject({ status: 'INFEASIBLE', shortfalls: [{ period: 0, amountMw: expect.closeTo(2) }] });
    expect(result.explanation).toMatch(
      /2 MW of "up" cannot be held.*12 MW is awarded.*"battery" holds 10 MW.*lower the award/s,
    );
  });

  test('are not blamed for a plant that fails without them', async () => {
    const result = await exact(1, { ...selling({ awardedMw: 1 }), loads: load(2000) });
    expect(result.shortfalls).toMatchObject([{ kind: 'supply' }]);
  });

  test('give way to a measured state only until the plant can hold them again, with a warning', async () => {
    const low = caseOf(3, selling({ awardedMw: 4 }, { initialSoc: 0.3 }));
    const { caseFile, warnings } = await withReachableFinalSoc(low);
    expect(caseFile.reserveProducts[0].awardedMw).toEqual(near([3, 4, 4]));
    expect(warnings).toEqual([expect.stringMatching(/"up".*1 MW/)]);
    expect(hasSchedule(await solveCase(caseFile, { method: 'exact' }))).toBe(true);
    const belowFloor = await withReachableFinalSoc(
      caseOf(3, selling({ awardedMw: 2 }, { initialSoc: 0.1, minSoc: 0.2 })),
    );
    expect(belowFloor.caseFile.reserveProducts[0].awardedMw).toEqual(near([0, 2, 2]));
    // More than the battery could ever hold is no matter of its state.
    expect((await withReachableFinalSoc(caseOf(3, selling({ awardedMw: 40 })))).warnings).toEqual([]);
  });
});

test('every trajectory holds the same offer, which the verifier checks', async () => {
  const caseFile = caseOf(1, {
    grid: { ...OPEN_GRID, sellPrice: 1, imbalanceSpread: 0.5 },
    windFarms: wind(6),
    reserveProducts: [product({ key: 'down', direction: 'down', lotMw: 1, providers: ['wind'] })],
    trajectories: [8, 3.5].map((mw) => ({ probability: 0.5, availableMw: { wind: mw } })),
  });
  const result = await solveCase(caseFile);
  const schedules = [result.schedule, ...result.uncertainty.trajectories.map(({ schedule }) => schedule)];
  expect(schedules.map(({ down }) => down.offeredMw)).toEqual([[3], [3], [3]]);
  schedules[1].down.offeredMw = schedules[1].wind.reserveMw.down = [4];
  expect(verifyResult(caseFile, result).violations).toContainEqual(expect.objectContaining({ rule: 'reserveOffer' }));
});

describe('the verifier', () => {
  const plant = {
    grid: OPEN_GRID,
    gasUnits: gas({ minMw: 2, maxMw: 10 }),
    windFarms: wind(3),
    storageUnits: battery(),
  };

  /** The rules that are broken when an idle battery, 4 MW of gas or 3 MW of wind hold these amounts. */
  function broken(provider, fields, sharesMw, { offeredMw = sharesMw, ...changes } = {}) {
    const caseFile = caseOf(2, {
      ...plant,
      reserveProducts: [product({ providers: [provider], ...fields })],
      ...changes,
    });
    const schedule = {
      grid: { powerMw: [-7, -7] },
      gas: { powerMw: [4, 4], on: [true, true] },
      wind: { powerMw: [3, 3] },
      battery: { chargeMw: [0, 0], dischargeMw: [0, 0], soc: [0.5, 0.5] },
      up: { offeredMw },
    };
    schedule[provider].reserveMw = sharesMw && { up: sharesMw };
    return [...new Set(verifySchedule(caseFile, schedule).violations.map(({ rule }) => rule))];
  }

  const DOWN = { direction: 'down' };
  test.each(
    [
      ['reserveHeadroom', 'gas', {}, 6],
      ['reserveHeadroom', 'gas', DOWN, 2],
      ['reserveHeadroom', 'gas', { direction: 'symmetric' }, 2],
      ['reserveHeadroom', 'wind', DOWN, 3],
      ['reserveHeadroom', 'battery', { sustainHours: 0 }, 5],
      ['reserveHeadroom', 'battery', { ...DOWN, sustainHours: 0 }, 5],
      ['reserveEnergy', 'battery', { sustainHours: 2 }, 2.5],
      ['reserveEnergy', 'battery', { ...DOWN, sustainHours: 2 }, 2.5],
      ['reserveOffer', 'gas', { maxMw: 3 }, 3],
      ['reserveOffer', 'gas', { lotMw: 1 }, 3],
      ['reserveOffer', 'gas', { awardedMw: 3 }, 3],
      ['reservePassage', 'gas', {}, 1, { grid: grid(1, { exportLimitMw: 8 }) }],
      [
        'reservePassage',
        'gas',
        {},
        1,
        { gasUnits: gas({ maxMw: 10, site: 'park' }), sites: [{ key: 'park', importLimitMw: 0, exportLimitMw: 5 }] },
      ],
      ['reserve', 'gas', {}, 2, { loads: load(0, { upwardReserveMw: 4 + 5 }) }],
      ['reserve', 'battery', { sustainHours: 2 }, 1, { loads: load(0, { upwardReserveMw: 6 + 3 }) }],
    ].map((row) => (row.length === 5 ? row : [...row, {}])),
  )('finds %s broken by %s with %j just above %d MW', (rule, provider, fields, mostMw, changes) => {
    expect(broken(provider, fields, [mostMw, mostMw], changes)).toEqual([]);
    expect(broken(provider, fields, [mostMw + 0.01, mostMw + 0.01], changes)).toEqual([rule]);
  });

  test('finds an offer that changes in its block or is not the sum of its shares, and shares that are missing', () => {
    expect(broken('gas', {}, [1, 2])).toEqual(['reserveOffer']);
    expect(broken('gas', {}, [1, 1], { offeredMw: [2, 2] })).toEqual(['reserveShares']);
    expect(broken('gas', {}, [-1, -1])).toContain('reserveShares');
    expect(broken('gas', {}, undefined, { offeredMw: [0, 0] })).toEqual(['shape']);
  });
});

test.each([
  [{ providers: ['batery'] }, /providers.*did you mean "battery"/],
  [{ providers: ['battery', 'battery'] }, /names "battery" twice/],
  [{ providers: ['wind'] }, /only downward/],
  [{ direction: 'UP' }, /one of up, down, symmetric/],
  [{ key: 'battery' }, /keys must be unique/],
])('%j is refused', async (fields, message) => {
  await expect(solveCase(caseInput(1, { ...selling(fields), windFarms: wind(1) }))).rejects.toThrow(message);
});

// `solveCase` withholds a schedule that fails the verifier or undercuts its own bound.
test('on random plants every method passes the verifier, and none is far above or at all below the proven bound', async () => {
  let selling = 0;
  for (let seed = 0; seed < 20; seed++) {
    const caseFile = withReserveProducts(randomCase(seed, { roomyGrid: seed % 2 === 0 }), seed, {
      awards: seed % 3 === 0,
    });
    const best = await solveCase(caseFile, { method: 'exact' });
    const method = DISPATCH_METHODS[seed % 5];
    const searched = await solveCase(caseFile, { method, seed, settings: { evaluations: 100 } });
    expect([seed, hasSchedule(searched)]).toEqual([seed, hasSchedule(best)]);
    if (!hasSchedule(best)) continue;
    expect([seed, best.status]).toEqual([seed, 'OPTIMAL']);
    expect(searched.totalCost).toBeGreaterThan(best.lowerBound - 1e-3);
    expect(searched.totalCost).toBeLessThan(best.totalCost + 0.005 * Math.abs(best.totalCost) + 1e-3);
    if (best.costs.byCategory.reserveIncome < 0) selling++;
  }
  expect(selling).toBeGreaterThan(6);
});
