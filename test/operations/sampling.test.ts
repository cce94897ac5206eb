import { sampleCorrelation } from 'simple-statistics';
import { randomNormal, seededRandom } from '../../src/core/random.js';
import { drawTrajectories, estimateDependence } from '../../src/dispatch/index.js';
import { near } from './cases.js';

const PERIODS = 24;
const Z_90 = 1.28155;

function normalForecast(key, source, { meanMw = 10, maxMw = Infinity } = {}) {
  const quantile = (level, z) => ({ level, values: Array(PERIODS).fill(meanMw + z) });
  return {
    key,
    field: 'availableMw',
    source,
    maxMw,
    quantiles: [quantile(0.1, -Z_90), quantile(0.5, 0), quantile(0.9, Z_90)],
  };
}

const ONE_SOURCE = { overTime: [0.9], between: [[1]], assumed: [] };
const draw = (profiles, dependence, count, seed = 1) =>
  drawTrajectories(profiles, dependence, { periods: PERIODS, count, seed });
const valuesAt = (trajectories, key, period) => trajectories.map(({ availableMw }) => availableMw[key][period]);

test('every period takes the quantiles of the forecast evenly', () => {
  const trajectories = draw([normalForecast('a', 0)], ONE_SOURCE, 5);
  for (const period of [0, 7, 23]) {
    const sorted = valuesAt(trajectories, 'a', period).sort((a, b) => a - b);
    expect(sorted).toEqual(near([10 - Z_90, 10 - 0.5244, 10, 10 + 0.5244, 10 + Z_90], 2));
  }
  expect(trajectories.map(({ probability }) => probability)).toEqual(Array(5).fill(0.2));
});

test('the tails go beyond the outer quantiles, but not beyond 0 and the capacity', () => {
  const profiles = [normalForecast('a', 0), normalForecast('b', 0, { meanMw: 1, maxMw: 2 })];
  const trajectories = draw(profiles, ONE_SOURCE, 20);
  expect(Math.max(...valuesAt(trajectories, 'a', 0))).toBeCloseTo(11.96, 1);
  expect([Math.min(...valuesAt(trajectories, 'b', 0)), Math.max(...valuesAt(trajectories, 'b', 0))]).toEqual([0, 2]);
});

test('the seed fixes the draw, and a lone trajectory is the forecast itself', () => {
  const withSeed = (seed) => draw([normalForecast('a', 0)], ONE_SOURCE, 10, seed);
  expect(withSeed(4)).toEqual(withSeed(4));
  expect(withSeed(4)).not.toEqual(withSeed(5));
  expect(draw([normalForecast('a', 0)], ONE_SOURCE, 1)).toEqual([{ probability: 1, availableMw: {}, demandMw: {} }]);
});

test('correlations are estimated from skewed errors with gaps, and the trajectories keep them', () => {
  const random = seededRandom(3);
  const [first, second] = [[0], [0]];
  for (let t = 1; t < 5000; t++) {
    const shock = randomNormal(random);
    first.push(0.8 * first[t - 1] + 0.6 * shock);
    second.push(0.8 * second[t - 1] + 0.6 * (0.6 * shock + 0.8 * randomNormal(random)));
  }
  const dependence = estimateDependence([first.map((z, t) => (t % 50 === 0 ? NaN : Math.exp(z))), second], 60);
  expect([...dependence.overTime, dependence.between[0][1]]).toEqual(near([0.8, 0.8, 0.6], 1));

  const trajectories = draw(
    [normalForecast('a', 0), normalForecast('b', 1), normalForecast('twin', 0)],
    dependence,
    2000,
  );
  const correlation = (key, period) =>
    sampleCorrelation(valuesAt(trajectories, 'a', 10), valuesAt(trajectories, key, period));
  expect([correlation('a', 11), correlation('a', 13), correlation('b', 10), correlation('twin', 10)]).toEqual(
    near([0.8, 0.8 ** 3, 0.6, 1], 1),
  );
});

test('too short a history gets the default for its step, and is named', () => {
  expect(estimateDependence([[1, 2, 3], Array(500).fill(0)], 15)).toEqual({
    overTime: near([0.9 ** 0.25, 0.9 ** 0.25]),
    between: [
      [1, 0],
      [0, 1],
    ],
    assumed: [0, 1],
  });
});

test('a load goes below 0 only if its forecast does', () => {
  const loads = [1.5, -1].map((meanMw, index) => ({ ...normalForecast(index, 0, { meanMw }), field: 'demandMw' }));
  const trajectories = draw(loads, ONE_SOURCE, 20);
  const lowest = (key) => Math.min(...trajectories.map(({ demandMw }) => demandMw[key][0]));
  expect([lowest(0), lowest(1)]).toEqual(near([0, -1 - 1.96], 1));
});

test('prices fall when the wind is high, below 0 too, although their errors fade at different speeds', () => {
  const price = (field) => ({ ...normalForecast('grid', 1, { meanMw: 0 }), field });
  const between = [
    [1, -0.6],
    [-0.6, 1],
  ];
  const profiles = [normalForecast('wind', 0), price('buyPrice'), price('sellPrice')];
  const trajectories = draw(profiles, { overTime: [0.95, 0.7], between, assumed: [] }, 1000);
  const prices = trajectories.map(({ sellPrice }) => sellPrice[23]);
  expect(sampleCorrelation(valuesAt(trajectories, 'wind', 23), prices)).toBeCloseTo(-0.6, 1);
  expect(Math.min(...prices)).toBeLessThan(-3);
  expect(trajectories[0].buyPrice).toEqual(trajectories[0].sellPrice);
});
