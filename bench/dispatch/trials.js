import { resolveCase } from '../../dist/dispatch/plant/resolve.js';
import { measureSchedule, verifySchedule } from '../../dist/dispatch/index.js';
import { toSchedule } from '../../dist/dispatch/plant/schedule.js';
import { searchSchedule } from '../../dist/dispatch/search/index.js';
import { cpuMs, gapPercent, readCase, readExpected, seedsFrom } from './support.js';

/** Runs a method over ten seeds, and reports each run as the verifier sees it, before and after the polish. */
export function trials({ shared, seed: firstSeed, quick }, name, method, settings) {
  const caseFile = readCase(shared, name);
  const plant = resolveCase(caseFile);
  const { bestKnown } = readExpected(shared)[name];
  const judge = (setpoints) => {
    const schedule = toSchedule(plant, setpoints);
    const { violations, totalCost } = verifySchedule(caseFile, schedule);
    if (violations.length > 0) throw new Error(`${method} broke a limit of ${name}: ${violations[0].message}`);
    return { cost: totalCost, gap: gapPercent(totalCost, bestKnown), ...measureSchedule(caseFile, schedule) };
  };
  return seedsFrom(firstSeed, quick ? 2 : 10).map((seed) => {
    const startMs = cpuMs();
    const elapsedMs = [];
    const onProgress = () => elapsedMs.push(cpuMs() - startMs);
    const result = searchSchedule(plant, { method, seed, settings, onProgress });
    return {
      alone: { ...judge(result.beforePolish), cpuMs: elapsedMs[result.generations] },
      polished: { ...judge(result.setpoints), cpuMs: elapsedMs.at(-1) },
      generations: result.generations,
      bestGeneration: result.convergence.findLast(
        ({ iteration }) => iteration <= Math.min(result.generations, result.bestIteration),
      ).iteration,
    };
  });
}
