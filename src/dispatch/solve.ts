import { userError } from '../core/errors.js';
import { parseCase, type CaseInput } from './case/case-file.js';
import type { DispatchResult } from './result.js';
import type { SolveOptions } from './solve-options.js';

export async function solveCase(input: CaseInput, options: SolveOptions = {}): Promise<DispatchResult> {
  const caseFile = await Promise.resolve(parseCase(input));
  throw userError('UNSUPPORTED', `No solver for ${options.method} can take ${caseFile.name} yet.`);
}
