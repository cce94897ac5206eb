import { randomInteger, seededRandom } from '../../../src/core/random.js';
import { resolveCase } from '../../../src/dispatch/plant/resolve.js';
import { CommitmentPlanner } from '../../../src/dispatch/assets/gas/commitment-planner.js';
import { demand, hourlyCase } from './support.js';

const PERIODS = 7;
const PATTERNS = Array.from({ length: 2 ** PERIODS }, (_, bits) =>
  Array.from({ length: PERIODS }, (_, t) => (bits >> t) & 1),
);

/** Rewards less starts, or −Infinity for a pattern that leaves a state too soon. */
function worth(pattern, reward, { initiallyOn, hoursInState, minUpHours, minDownHours, startupCost, colderStarts }) {
  let [state, hours, sum] = [Number(initiallyOn), hoursInState, 0];
  for (const [t, on] of pattern.entries()) {
    if (on !== state) {
      if (hours < (state ? minUpHours : minDownHours)) return -Infinity;
      const cost = colderStarts.findLast(({ afterHoursOff }) => hours >= afterHoursOff)?.cost ?? startupCost;
      [state, hours, sum] = [on, 0, sum - on * cost];
    }
    hours++;
    sum += on * reward[t];
  }
  return sum;
}

test('the planned pattern is the best of all that keep the minimum times', () => {
  const random = seededRandom(1);
  const whole = (low, high) => randomInteger(random, low, high);
  for (let trial = 0; trial < 200; trial++) {
    const commitment = {
      initiallyOn: random() < 0.5,
      hoursInState: whole(1, 3),
      minUpHours: whole(0, 4),
      minDownHours: whole(0, 4),
      startupCost: whole(0, 8),
      colderStarts: [
        { afterHoursOff: whole(1, 3), cost: whole(8, 11) },
        { afterHoursOff: whole(4, 6), cost: whole(11, 15) },
      ].slice(0, whole(0, 2)),
    };
    const gasUnits = [{ key: 'gas', minMw: 1, maxMw: 2, commitment }];
    const [unit] = resolveCase(hourlyCase(PERIODS, { loads: demand(1), gasUnits })).gasUnits;
    const reward = new Float64Array(PERIODS).map(() => whole(-9, 9));
    const on = new Uint8Array(PERIODS);
    new CommitmentPlanner(unit, unit.commitment).plan(reward, 1, on);
    const best = Math.max(...PATTERNS.map((pattern) => worth(pattern, reward, commitment)));
    expect(worth(on, reward, commitment)).toBe(best);
  }
});
