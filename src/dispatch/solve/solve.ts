import { z } from 'zod';
import { parseInput } from '../../core/validation.js';
import { parseCase, type CaseInput } from '../case/case-file.js';
import { resolveCase } from '../plant/resolve.js';
import { caseWarnings } from '../explain/shortfalls.js';
import type { Finding, SolveRun } from './finding.js';
import { findWithinReach } from './find-within-reach.js';
import { solveUncertain } from './solve-uncertain.js';
import { DISPATCH_METHODS, type DispatchResult } from '../result/result.js';
import { dispatchSettingsSchema, seedSchema, timeLimitSchema } from './settings.js';
import { solveBySearch } from './solve-by-search.js';
import { solveExactly } from './solve-exactly.js';
import type { SolveOptions } from './solve-options.js';
import { Stopwatch } from './stopwatch.js';
import { toResult } from './to-result.js';

const optionsSchema = z.object({
  method: z.enum(DISPATCH_METHODS).default('pbil'),
  seed: seedSchema.default(1),
  timeLimitSeconds: timeLimitSchema.optional(),
  settings: dispatchSettingsSchema.default({}),
});

function find(run: SolveRun): Promise<Finding> {
  if (run.caseFile.trajectories) return solveUncertain(run);
  return findWithinReach(run, [[run.plant]], ([eased]) =>
    run.method === 'exact' ? solveExactly(run, eased!) : solveBySearch(run, run.method, eased!),
  );
}

/**
 * Solves a case. The same case, options and engine version give the same result, apart from `solveMs`, as long as the
 * time limit is not reached; `replay` repeats a run that did reach it. Bad input throws a UserError.
 */
export async function solveCase(input: CaseInput, options: SolveOptions = {}): Promise<DispatchResult> {
  const stopwatch = new Stopwatch(options);
  const { method, seed, settings } = parseInput(optionsSchema, options);
  const caseFile = parseCase(input);
  const plant = resolveCase(caseFile);
  const run: SolveRun = {
    caseFile,
    plant,
    // Only the exact method can share decisions between trajectories.
    method: caseFile.trajectories ? 'exact' : method,
    seed,
    settings,
    stopwatch,
    report: (progress) => options.onProgress?.({ ...progress, fraction: Math.min(1, progress.fraction) }),
  };
  const warnings = caseWarnings(caseFile, plant);
  if (run.method !== method) warnings.push(`A case with trajectories is solved by the method EXACT, not by ${method}.`);
  const result = toResult(run, await find(run), warnings);
  run.report({ fraction: 1, stage: 'done' });
  return result;
}
