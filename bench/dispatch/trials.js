import { hasSchedule } from '../../dist/dispatch/index.js';
import { cpuMs, gapPercent, readCase, readExpected, seedsFrom, timedSolve } from './support.js';

/** A method by itself, as in the paper. */
export const ALONE = { polish: false, evaluations: 15_000 };

/** Runs a method over ten seeds. Its time leaves out the bound and the prices. */
export async function trials({ shared, seed: firstSeed, quick }, name, method, settings) {
  const caseFile = readCase(shared, name);
  const { bestKnown } = readExpected(shared)[name];
  const runs = [];
  for (const seed of seedsFrom(firstSeed, quick ? 2 : 10)) {
    const readings = [];
    const onProgress = ({ stage }) => stage === 'searching' && readings.push(cpuMs());
    const result = await timedSolve(caseFile, { method, seed, settings, onProgress });
    if (!hasSchedule(result)) throw new Error(`${method} found no schedule for ${name}.`);
    const bestCost = result.convergence.at(-1).bestCost;
    runs.push({
      ...result,
      gap: gapPercent(result.totalCost, bestKnown),
      cpuMs: readings.at(-1) - readings[0],
      bestIteration: result.convergence.find((point) => point.bestCost === bestCost).iteration,
    });
  }
  return runs;
}
