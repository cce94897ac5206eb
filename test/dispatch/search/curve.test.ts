import { Curve } from '../../../src/dispatch/search/polish/curve.js';

const line = (lowest, highest, price, slope) => new Curve().setLine(lowest, highest, price, slope);

test('two sources share an amount at equal marginal cost', () => {
  const shared = new Curve().setShared(line(0, 10, 20, 2), line(0, 5, 30, 0));
  expect([3, 7, 12].map((amount) => shared.priceAt(amount, true))).toEqual([26, 30, 34]);
  expect(shared.costAt(12)).toBe(20 * 7 + 7 ** 2 + 30 * 5);
});

test('adding a kinked cost keeps the interval and can put the least cost on the kink', () => {
  const curve = line(0, 10, -8, 1).add(new Curve().push(3, 0).push(3, 20));
  expect([curve.lowest, curve.highest, curve.cheapest(9)]).toEqual([0, 10, 3]);
  expect([curve.priceAt(3, false), curve.priceAt(3, true)]).toEqual([-5, 15]);
});

test('among equal costs the preferred amount stays', () => {
  expect([1, 4, 9].map((preferred) => line(2, 6, 0, 0).cheapest(preferred))).toEqual([2, 4, 6]);
});

test('clipping to amounts out of reach leaves the nearest end', () => {
  const curve = line(0, 10, 1, 1).clip(12, 15);
  expect([curve.lowest, curve.highest]).toEqual([10, 10]);
});
