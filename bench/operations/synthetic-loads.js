// Synthetic loads of varied size, shape and noise. Hour 0 is midnight before a Monday.
import { seededRandom } from '../../dist/core/random.js';

const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const bump = (hour, centre, width) => Math.exp(-(((hour - centre) / width) ** 2));
const between = (hour, from, to) => 1 / (1 + Math.exp(2 * (from - hour))) - 1 / (1 + Math.exp(2 * (to - hour)));

/** The part of the demand that follows the clock, from 0 to about 1: an office, homes, a shop and a factory. */
const SHAPES = [
  (hour, day) => (day < 5 ? between(hour, 7, 18) : 0.05),
  (hour, day) => 0.5 * bump(hour, day < 5 ? 7 : 10, 2) + bump(hour, 19, 3),
  (hour, day) => (day < 6 ? between(hour, 9, 20) * (day === 5 ? 1.2 : 1) : 0),
  (hour, day) => (day < 5 ? between(hour, 5, 22) * (day === 4 && hour > 14 ? 0.4 : 1) : 0),
];

/** Noise with a deviation of 1 that fades over so many hours. */
function drifting(random, hours) {
  const kept = Math.exp(-1 / hours);
  let value = 0;
  return () => (value = kept * value + Math.sqrt(1 - kept * kept) * normal(random));
}

export function temperatures(hours, seed) {
  const weather = drifting(seededRandom(seed), 72);
  const wave = (hour, length) => Math.cos((2 * Math.PI * hour) / length);
  return Array.from({ length: hours }, (_, hour) => 10 - 9 * wave(hour, 8760) - 3 * wave(hour - 3, 24) + 4 * weather());
}

/** In MW. Some are heated, some cooled, some both and some neither. */
export function load(number, degrees, seed) {
  const random = seededRandom(seed, number + 1);
  const shape = SHAPES[Math.floor(random() * SHAPES.length)];
  const [sizeMw, base, shiftHours] = [Math.exp(1.2 * normal(random) - 1), 0.2 + 0.6 * random(), 3 * random() - 1.5];
  const [heating, cooling] = [0, 1].map(() => (random() < 0.5 ? 0 : 0.03 * random()));
  const [noise, drift] = [0.02 + 0.08 * random(), 0.05 * random()];
  const [fast, slow] = [drifting(random, 1 + 5 * random()), drifting(random, 200)];
  return degrees.map((degree, hour) => {
    const weather = heating * Math.max(0, 14 - degree) + cooling * Math.max(0, degree - 16);
    const usual = base + shape((hour % 24) - shiftHours, Math.floor(hour / 24) % 7) + weather;
    return Number((sizeMw * usual * Math.exp(noise * fast() + drift * slow())).toPrecision(5));
  });
}
