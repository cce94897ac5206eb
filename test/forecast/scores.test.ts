import { scoreForecasts } from '../../src/forecast/index.js';
import { hourMs } from './synthetic.js';

const outcome = (forecast, actual) => ({
  issuedAtMs: hourMs(0),
  startMs: hourMs(12),
  stepMinutes: 30,
  forecast: { quantiles: [], persistence: [], vendor: null, ...forecast },
  actual,
});
const band = (low, high) => [
  { level: 0.1, values: low },
  { level: 0.9, values: high },
];

test('scores follow their definitions, and leave out periods without an actual', () => {
  const forecast = {
    mean: [4, 24, 36, 99],
    quantiles: band([0, 22, 30, 0], [10, 30, 50, 0]),
    persistence: [0, 20, 40, 0],
    vendor: [2, 20, 46, 0],
  };
  const { model, persistence, vendor, byLead } = scoreForecasts([outcome(forecast, [0, 20, 40, NaN])], {
    kind: 'WIND',
    capacity: 50,
  });
  expect(model).toEqual({
    count: 3,
    mae: 4,
    rmse: 4,
    bias: expect.closeTo(4 / 3),
    nrmsePercent: 8,
    mapePercent: expect.closeTo(15),
    mapeCount: 2,
    r2: expect.closeTo(1 - 48 / 800),
    pinballLoss: expect.closeTo((0 + 1 + 1.8 + 1 + 1 + 1) / 6),
    coveragePercent: expect.closeTo(200 / 3),
  });
  expect(persistence).toMatchObject({ count: 3, rmse: 0, pinballLoss: null });
  expect(vendor.mae).toBeCloseTo(8 / 3);
  expect(byLead.map(({ leadHours, model }) => [leadHours, model.count, model.bias])).toEqual([
    [12, 2, 4],
    [13, 1, -4],
  ]);
});

test('a model and its baselines are scored on the periods that all of them cover', () => {
  const forecast = { mean: [11, 19, 12, 17], persistence: [13, null, 13, 13], vendor: [10, 10, 12, null] };
  const scores = scoreForecasts([outcome(forecast, [10, 10, 10, 10])], { kind: 'LOAD' });
  expect(scores).toMatchObject({
    model: { count: 2, mae: 1.5 },
    persistence: { count: 2, mae: 3 },
    vendor: { count: 2, mae: 1 },
    modelOnAllPeriods: { count: 4, mae: 4.75 },
    betterBaselines: ['vendor'],
  });
});

test('the night does not count towards the coverage of PV', () => {
  const day = outcome({ mean: [0, 10, 10], quantiles: band([0, 8, 8], [0, 12, 12]) }, [0, 9, 20]);
  expect(scoreForecasts([day], { kind: 'PV', capacity: 50 }).model.coveragePercent).toBe(50);
});

test('an undefined score is null, never NaN', () => {
  const { model } = scoreForecasts([outcome({ mean: [1, 1] }, [0, 0])], { kind: 'WIND' });
  expect(model).toMatchObject({ rmse: 1, nrmsePercent: null, mapePercent: null, r2: null });
  expect(scoreForecasts([], { kind: 'LOAD' }).model).toMatchObject({ count: 0, rmse: null });
});
