import { learn, mutationBoost, readGenes } from '../../../src/dispatch/search/methods/pbil.js';

test('learning blends the old chances, the selected individuals and the best so far', () => {
  const chances = Float64Array.of(0.5, 0.2);
  learn(chances, [Uint8Array.of(1, 0), Uint8Array.of(1, 1)], Uint8Array.of(0, 1), 0.2, 0.1);
  expect(chances[0]).toBeCloseTo(0.7 * 0.5 + 0.2 * 1 + 0.1 * 0, 12);
  expect(chances[1]).toBeCloseTo(0.7 * 0.2 + 0.2 * 0.5 + 0.1 * 1, 12);
});

test('genes are Gray-coded, each at its own resolution', () => {
  const genes = new Float64Array(5);
  readGenes(Uint8Array.of(0, 0, 0, 1, 1, 1, 1, 0, 1, 1, 0), [2, 2, 2, 2, 3], genes);
  expect([...genes]).toEqual([0, 1 / 3, 2 / 3, 1, 4 / 7]);
});

test('mutation grows as entropy is lost and as progress stalls, and then starts again', () => {
  const settled = Float64Array.of(0, 1);
  expect(mutationBoost(Float64Array.of(0.5, 0.5), 0)).toBe(0);
  expect(mutationBoost(Float64Array.of(0.5, 1), 0)).toBe(0.5);
  expect([0, 10, 15, 20].map((stalled) => mutationBoost(settled, stalled))).toEqual([1, 2, 2.5, 1]);
});
