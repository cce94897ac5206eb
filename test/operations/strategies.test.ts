import { randomNormal, seededRandom } from '../../src/core/random.js';
import { compareStrategies } from '../../src/runs/strategies/comparison.js';
import { dispatch, finished, mutate } from '../runs/support.js';
import { useServer } from '../support/server.js';
import { near } from './cases.js';
import { createPlant, GRID, hours, measure, windOf } from './support.js';

test('strategies are compared on the days that all have, against the least hindsight of each', () => {
  const day = (realisedCost, hindsightCost = 100) => ({
    realisedCost,
    hindsightCost,
    curtailedMwh: 1,
    hindsightCurtailedMwh: 0,
  });
  const { days, outcomes } = compareStrategies(['a', 'b', 'c'], {
    PERSISTENCE: [day(200, 90), day(290), day(5)],
    FORECAST: [day(130), day(160), day(5)],
    UNCERTAIN: [day(140), day(160), null],
    INTRADAY: [day(120), day(130), day(5)],
  });
  expect(days).toEqual(['a', 'b']);
  expect(outcomes.map(({ realisedCost }) => realisedCost.total)).toEqual([490, 290, 300, 250, 190]);
  expect(outcomes.map((outcome) => outcome.shareClosedFromForecast)).toEqual(near([-2, 0, -0.1, 0.4, 1]));
  expect(outcomes[1].shareClosedFromPersistence).toBeCloseTo(2 / 3);
  expect(outcomes[3].savingOverForecast).toMatchObject({
    byDay: [10, 30],
    mean: 20,
    standardError: expect.closeTo(10),
  });
});

describe('a plant with a forecast', () => {
  const server = useServer({ worker: true });
  const start = '2024-05-03T22:00:00Z';
  const DAY_INDEX = 30 * 24;
  const random = seededRandom(7);
  // Synthetic wind, and a vendor's forecast whose error lingers.
  let errorMw = 0;
  const vendorMw = Array.from({ length: 33 * 24 }, (_, hour) => 8 + 4 * Math.sin(hour / 7));
  const actualMw = vendorMw.map((mw) => mw + (errorMw = 0.9 * errorMw + 0.3 * randomNormal(random)));
  let portfolio;

  beforeAll(async () => {
    portfolio = await createPlant(
      server,
      windOf({ series: 'measured', forecast: { model: 'VENDOR', vendorSeries: 'vendor' } }),
    );
    await measure(server, portfolio, actualMw, { start, knownAfterMinutes: 0 });
    await measure(server, portfolio, vendorMw, { series: 'vendor', start, knownAt: '2024-01-01T00:00:00Z' });
  });

  test('is dispatched under uncertainty with defaults, and the frozen trajectories replay', async () => {
    const run = await dispatch(
      server,
      portfolio,
      { method: 'PBIL', uncertainty: {} },
      'caseFile settlement { regret }',
    );
    expect(run).toMatchObject({ status: 'SUCCEEDED', warnings: [], settlement: { regret: expect.any(Number) } });
    const { method, totalCost, lowerBound, positionMw, uncertainty } = (
      await server.operation('run-uncertainty', { id: run.id })
    ).run;
    expect([method, uncertainty.trajectories.length]).toEqual(['EXACT', 20]);
    expect([totalCost, lowerBound]).toEqual(near([uncertainty.expectedCost, uncertainty.expectedCost], 2));

    // Short and long cost the same, so the best position is a median of what is needed.
    const paths = run.caseFile.trajectories.map(({ availableMw }) => availableMw.wind);
    positionMw.forEach((mw, t) => {
      const neededMw = paths.map((path) => 10 - path[t]).sort((a, b) => a - b);
      expect(mw >= neededMw[9] - 1e-6 && mw <= neededMw[10] + 1e-6).toBe(true);
    });
    const isHigh = (path, t) => path[t] > 10 - positionMw[t];
    const staysOnItsSide = paths.flatMap((path) =>
      path.slice(1).filter((_, t) => isHigh(path, t) === isHigh(path, t + 1)),
    );
    expect(staysOnItsSide.length / (20 * 23)).toBeGreaterThan(0.75);

    const replay = (await mutate(server, 'runReplay', { runId: run.id }, 'run { id }')).run;
    expect((await finished(server, replay.id, 'replay { identical }')).replay.identical).toBe(true);
  });

  test('gives the ordinary dispatch with one trajectory', async () => {
    const fields = 'totalCost positionMw';
    const [one, ordinary] = [
      await dispatch(server, portfolio, { uncertainty: { trajectories: 1 } }, fields),
      await dispatch(server, portfolio, {}, fields),
    ];
    expect([one.totalCost, ...one.positionMw]).toEqual(near([ordinary.totalCost, ...ordinary.positionMw]));
  });

  test('says what each total is, and flags a comparison of different kinds', async () => {
    const runs = [];
    for (const uncertainty of [
      undefined,
      { trajectories: 1 },
      { trajectories: 3 },
      { trajectories: 3, cvarWeight: 0.5 },
    ])
      runs.push(await dispatch(server, portfolio, { uncertainty }, 'costBasis'));
    expect(runs.map(({ costBasis }) => costBasis)).toEqual(['SCHEDULE', 'SCHEDULE', 'EXPECTED', 'RISK_WEIGHTED']);
    const { runComparison } = await server.query(
      'query ($ids: [ID!]!) { runComparison(runIds: $ids) { comparable flags { code run { id } } } }',
      { ids: runs.map(({ id }) => id) },
    );
    const flags = runs.slice(2).map(({ id }) => ({ code: 'DIFFERENT_COST_BASIS', run: { id } }));
    expect(runComparison).toEqual({ comparable: false, flags });
  });

  test('has its strategies compared in a study', async () => {
    const input = {
      portfolio,
      scenario: 'base',
      fromDay: '2024-06-03',
      toDay: '2024-06-04',
      localTime: '14:00',
      redispatchEveryHours: 12,
    };
    const { study } = (await server.operation('strategy-study-start', { input })).strategyStudyStart;
    expect(study.runCounts.total).toBe(8);
    await server.jobsDone();
    const { days, outcomes } = (await server.operation('strategy-comparison', { id: study.id })).study
      .strategyComparison;
    expect(days).toEqual(['2024-06-03', '2024-06-04']);
    const cost = Object.fromEntries(outcomes.map(({ strategy, realisedCost }) => [strategy, realisedCost.total]));

    const studied = [...Array(48).keys()].map((hour) => DAY_INDEX + hour);
    const hindsight = studied.reduce((sum, hour) => sum + 50 * (10 - actualMw[hour]), 0);
    const errorsMwh = studied.reduce((sum, hour) => sum + Math.abs(actualMw[hour] - vendorMw[hour]), 0);
    // With nothing to steer, planning again changes nothing.
    const forecast = hindsight + 20 * errorsMwh;
    expect([cost.HINDSIGHT, cost.FORECAST, cost.INTRADAY]).toEqual(near([hindsight, forecast, forecast], 1));
    expect(cost.PERSISTENCE).toBeGreaterThan(cost.FORECAST);
    expect(cost.UNCERTAIN).toBeGreaterThan(cost.HINDSIGHT);
  });

  test('or with none but that of prices, bids before the auction on what was known at the gate', async () => {
    const price = { series: 'price' };
    const plant = await createPlant(server, {
      grid: { ...GRID, buyPrice: price, sellPrice: price, imbalanceSpread: 100, imbalancePrice: { constant: 0 } },
      ...{ loads: [], windFarms: [] },
      gasUnits: [{ key: 'engine', minMw: 0, maxMw: 10, linearCost: 80 }],
    });
    // An engine at 80, after a month of prices of 50 to 55. The day itself clears at 500, an hour after the gate.
    const prices = { series: 'price', unit: 'EUR/MWh' };
    const history = Array.from({ length: DAY_INDEX }, () => 50 + 5 * random());
    await measure(server, plant, history, { ...prices, start, knownAt: '2024-06-01T11:00:00Z' });
    await measure(server, plant, hours(24, 500), { ...prices, knownAt: '2024-06-02T11:00:00Z' });
    const bidding = {
      priceForecast: { model: 'PERSISTENCE' },
      pricePoints: [0, 79, 81],
      uncertainty: { trajectories: 4 },
    };
    const input = { portfolio: plant, scenario: 'base', days: ['2024-06-03'], localTime: '14:00', bidding };
    const { study } = (await server.operation('strategy-study-start', { input })).strategyStudyStart;
    await server.jobsDone();
    const { outcomes, hindsightCostWithoutBets } = (await server.operation('strategy-comparison', { id: study.id }))
      .study.strategyComparison;
    const sold = -24 * 10 * (500 - 80);
    // The fixed position sells nothing. The engine then runs for the imbalance price that it expects, 400, and gets 0.
    expect(outcomes.map(({ strategy, realisedCost }) => [strategy, realisedCost.total])).toEqual([
      ['FORECAST', expect.closeTo(sold)],
      ['FIXED_POSITION', expect.closeTo(24 * 10 * 80)],
      ['BID_CURVES', expect.closeTo(sold)],
      ['HINDSIGHT', expect.closeTo(-24 * 100 * 500, 0)],
    ]);
    expect([outcomes[2].savingOverFixedPosition.mean, hindsightCostWithoutBets.total]).toEqual(
      near([24 * 10 * 500, sold], 1),
    );
  });

  test('is not studied on days that are not over', async () => {
    const input = { portfolio, scenario: 'base', days: ['2999-01-01'] };
    const { userErrors } = (await server.operation('strategy-study-start', { input })).strategyStudyStart;
    expect(userErrors).toMatchObject([{ field: 'days', message: expect.stringContaining('not over') }]);
  });
});
