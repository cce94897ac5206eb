import { SEARCH_METHODS } from '../../../src/dispatch/search/index.js';
import { demand, hourlyCase, search } from './support.js';

const wave = (middle, swing, phase) => Array.from({ length: 24 }, (_, t) => middle + swing * Math.sin(t / 2 + phase));
const lossy = { chargeEfficiency: 0.9, dischargeEfficiency: 0.9, initialSoc: 0.5 };

const day = hourlyCase(24, {
  grid: { importLimitMw: 9, exportLimitMw: 2, buyPrice: wave(70, 90, 0), sellPrice: wave(50, 90, 0) },
  loads: demand(wave(7, 2, 1)),
  gasUnits: [
    {
      ...{ key: 'gas', minMw: 1, maxMw: 6, rampUpMwPerHour: 1, rampDownMwPerHour: 1 },
      ...{ quadraticCost: 3, linearCost: 50, commitment: { initiallyOn: true, startupCost: 30, minUpHours: 2 } },
    },
  ],
  storageUnits: [{ key: 'battery', capacityMwh: 6, maxChargeMw: 2, maxDischargeMw: 2, ...lossy }],
});

const settings = { evaluations: 400 };
const stopAtPoll = (poll) => () => --poll <= 0;

describe.each(SEARCH_METHODS)('%s', (method) => {
  test('gives the same run for the same seed, and another for another seed', async () => {
    const first = await search(day, { method, seed: 5, settings });
    expect(await search(day, { method, seed: 5, settings })).toEqual(first);
    expect((await search(day, { method, seed: 6, settings })).convergence).not.toEqual(first.convergence);
  });

  test('improves on the merit order without the polish', async () => {
    const { convergence, cost } = await search(day, { method, settings: { evaluations: 1000, polish: false } });
    expect(cost).toBeLessThan(convergence[0].bestCost);
  });

  test('keeps within any budget, also one smaller than its population', async () => {
    for (const evaluations of [10, 11, 23, 57, 130]) {
      expect((await search(day, { method, settings: { evaluations } })).evaluations).toBeLessThanOrEqual(evaluations);
    }
  });
});

test('a run that is stopped anywhere is reproduced by its number of iterations', async () => {
  const settings = { evaluations: 1500 };
  const stopped = [];
  for (let poll = 1; ; poll *= 2) {
    const result = await search(day, { settings, shouldStop: stopAtPoll(poll) });
    if (result.stoppedBy !== 'shouldStop') break;
    expect(await search(day, { settings, maxIterations: result.iterations })).toEqual({
      ...result,
      stoppedBy: 'iterationLimit',
    });
    stopped.push(result);
  }
  expect(stopped.some(({ iterations, generations }) => iterations === generations)).toBe(true);
  expect(stopped.some(({ iterations, generations }) => iterations > generations)).toBe(true);
});

test('the curve only falls, ends at the result and shows when the best was found', async () => {
  const progress = [];
  const result = await search(day, { onProgress: (fraction) => progress.push(fraction) });
  const costs = result.convergence.map((point) => point.bestCost);
  expect(costs).toEqual(costs.toSorted((a, b) => b - a));
  expect(result.convergence.at(-1)).toEqual({ iteration: result.iterations, bestCost: result.cost });
  expect(result.convergence.find((point) => point.bestCost === result.cost).iteration).toBe(result.bestIteration);
  expect(progress).toHaveLength(result.iterations + 1);
  expect(progress.at(-1)).toBe(result.evaluations / 1000);
});

test.each([
  ['pbil', { population: 20 }],
  ['pbil', { selectionShare: 0.5 }],
  ['pbil', { learningRate: 0.5 }],
  ['pbil', { bestLearningRate: 0 }],
  ['pbil', { eliteRetention: false }],
  ['pbil', { adaptiveMutation: false }],
  ['pbil-classic', { mutations: 10 }],
  ['ga', { crossoverRate: 0 }],
  ['pso', { inertia: 0.2 }],
])('%s heeds %j', async (method, setting) => {
  const curve = async (more) =>
    (await search(day, { method, settings: { evaluations: 600, polish: false, ...more } })).convergence;
  expect(await curve(setting)).not.toEqual(await curve({}));
});

test('a plant whose periods are independent is solved by one evaluation', async () => {
  // Wood and Wollenberg's three units at 850 MW.
  const gasUnits = [
    [150, 600, 0.001562, 7.92, 561],
    [100, 400, 0.00194, 7.85, 310],
    [50, 200, 0.00482, 7.97, 78],
  ].map(([minMw, maxMw, quadraticCost, linearCost, noLoadCost], index) => {
    return { key: `unit-${index}`, minMw, maxMw, quadraticCost, linearCost, noLoadCost };
  });
  const result = await search(hourlyCase(1, { loads: demand(850), gasUnits }));
  expect(result).toMatchObject({ evaluations: 1, stoppedBy: 'converged' });
  expect(result.cost).toBeCloseTo(8194.356, 3);
});
