import { UserError } from '../../core/errors.js';
import { WINDLASS_VERSION } from '../../core/package.js';
import {
  hasSchedule,
  type comparePooling,
  type CaseFile,
  type DispatchResult,
  type ReplayPoint,
} from '../../dispatch/index.js';
import { runEngine } from '../../platform/engines/pool.js';
import type { Execution, RunEnding } from '../lifecycle/execution.js';
import type { solveAndVerify } from './engine.js';
import { totalsOfResult } from './files.js';
import { ENGINE_METHODS, requestOf, type DispatchOutput, type MethodName } from './request.js';

export const RUNTIME = `Windlass ${WINDLASS_VERSION}, Node.js ${process.versions.node}, ${process.arch}`;

export interface Solve extends RunEnding {
  /** Absent where the engine declined the case or its schedule was withheld. */
  result?: DispatchResult;
  warnings: string[];
  output: DispatchOutput;
  store: NonNullable<RunEnding['store']>;
}

/** Solves a frozen case with the run's settings. The case is kept however that ends, to be looked at and solved again. */
export async function solveFrozen(
  { run, signal, progress }: Execution,
  texts: { caseFile: string; inputs: string },
  replay?: ReplayPoint,
): Promise<Solve> {
  const { timeLimitSeconds, settings, operations } = requestOf(run);
  const options = {
    method: ENGINE_METHODS[run.method as MethodName],
    seed: run.seed,
    timeLimitSeconds,
    settings,
    replay,
  };
  progress(0, 'Solving');
  const answer = await runEngine<typeof solveAndVerify>(
    'runs/dispatch/engine.js',
    'solveAndVerify',
    { caseText: texts.caseFile, options },
    { signal, onProgress: ({ fraction, stage }) => progress(fraction, stage) },
  ).catch((error: unknown) => {
    if (error instanceof UserError) return error;
    throw error;
  });

  const resultFile = typeof answer === 'string' ? answer : null;
  const result = resultFile === null ? undefined : (JSON.parse(resultFile) as DispatchResult);
  const pooling =
    operations.pooling && !replay && result && hasSchedule(result)
      ? await runEngine<typeof comparePooling>(
          'dispatch/index.js',
          'comparePooling',
          { caseFile: JSON.parse(texts.caseFile) as CaseFile, result, options },
          { signal, onProgress: ({ stage }) => progress(1, stage) },
        )
      : undefined;
  return {
    result,
    error: answer instanceof UserError ? answer : failureOf(result!),
    warnings: result?.warnings ?? [],
    output: { runtime: RUNTIME, pooling },
    async store({ db }) {
      const runId = run.id;
      const { caseFile, inputs } = texts;
      await db.dispatchFiles.createMany({ data: { runId, caseFile, inputs, resultFile } });
      if (result && hasSchedule(result))
        await db.dispatchSummary.createMany({ data: { runId, ...totalsOfResult(result) } });
    },
  };
}

function failureOf(result: DispatchResult): RunEnding['error'] {
  return hasSchedule(result) ? undefined : { code: result.status, message: result.explanation };
}
