import { readFileSync } from 'node:fs';
import { seededRandom } from '../../src/core/random.js';
import { withHighs } from '../../src/dispatch/exact/convex/highs.js';
import { solveCase } from '../../src/dispatch/index.js';
import { resolveCase } from '../../src/dispatch/plant/resolve.js';
import { modelPlant } from '../../src/dispatch/programme/plant.js';
import { caseOf, fixture, fleet } from './support/cases.js';
import { randomCase, scaledCase, withRoundNumbers } from './support/random-case.js';

const fieldFile = (name) => JSON.parse(readFileSync(new URL(`../field/fixtures/cases/${name}.json`, import.meta.url)));

describe.each(['exact', 'pbil'])('by %s', (method) => {
  const solve = (caseFile) => solveCase(caseFile, { method, settings: { evaluations: 300 } });

  test.each(['gigawatts-hang', 'gigawatts-unproven'])('%s is solved and proven', async (name) => {
    const result = await solveCase(fieldFile(name), { method, timeLimitSeconds: 600 });
    expect(result).toMatchObject({ status: 'OPTIMAL', totalCost: expect.closeTo(fieldFile('answers')[name], 1) });
  });

  test('a random case scaled by 0.0001 to 100,000 in power and in money has the scaled cost', async () => {
    const random = seededRandom(13);
    const anyFactor = () => 10 ** (9 * random() - 4);
    let compared = 0;
    for (let seed = 0; seed < 16; seed++) {
      const drawn = randomCase(seed, { maxPeriods: 6 });
      const caseFile = seed % 2 === 0 ? drawn : withRoundNumbers(drawn);
      const plain = await solve(caseFile);
      const corner = [seed % 2 === 0 ? 1e-4 : 1e5, seed % 4 < 2 ? 1e-4 : 1e5];
      for (const [power, money] of [corner, [anyFactor(), anyFactor()]]) {
        // The format takes no start-up or no-load cost above 1e10.
        const fitting = Math.min(money, caseFile.gasUnits.length > 0 ? 1e8 / power : money);
        const { status, stoppedBy, totalCost } = await solve(scaledCase(caseFile, power, fitting));
        expect([seed, power, fitting, status, stoppedBy === 'timeLimit']).toEqual([
          seed,
          power,
          fitting,
          plain.status,
          false,
        ]);
        if (!plain.schedule) continue;
        expect(Math.abs(totalCost / power / fitting - plain.totalCost)).toBeLessThan(
          1e-4 * (1 + Math.abs(plain.totalCost)),
        );
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(20);
  });
});

test('a gap is not called negligible because the money is small', async () => {
  const tiny = scaledCase(caseOf(1, fixture('book-valve-point-13')), 1e-4, 1e-4);
  expect(await solveCase(tiny, { settings: { evaluations: 100 } })).toMatchObject({ status: 'FEASIBLE' });
});

test('HiGHS is ended when it no longer returns, and the next solve works', async () => {
  const { programme } = modelPlant(resolveCase(caseOf(8, fleet(3, 8))));
  const timeIsUp = Object.assign(() => true, { secondsLeft: () => 0 });
  const hang = () => {
    for (;;);
  };
  const status = await withHighs(programme, programme, timeIsUp, (model) =>
    model.run({ [model.constants.callbackType.simplexInterrupt]: hang }),
  );
  expect(status).toBe('unknown');
  expect(
    await withHighs(
      programme,
      programme,
      () => false,
      (model) => model.runSimplex(),
    ),
  ).toBe('solved');
});
