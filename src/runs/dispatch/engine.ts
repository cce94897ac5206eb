// Runs in an engine process, so that neither solving nor verifying holds up the server's event loop.
import { userError } from '../../core/errors.js';
import {
  hasSchedule,
  solveCase,
  type CaseFile,
  type DispatchProgress,
  type DispatchResult,
  type SolveOptions,
} from '../../dispatch/index.js';
import { faultsOf } from './check.js';

export interface SolveRequest {
  caseText: string;
  options: Pick<SolveOptions, 'method' | 'seed' | 'timeLimitSeconds' | 'settings' | 'replay'>;
}

/** Takes and gives the very text that is stored, so that what was solved and verified is what is kept. */
export async function solveAndVerify(
  { caseText, options }: SolveRequest,
  onProgress: (progress: DispatchProgress) => void,
): Promise<string> {
  const caseFile = JSON.parse(caseText) as CaseFile;
  const resultText = JSON.stringify(await solveCase(caseFile, { ...options, onProgress }));
  const result = JSON.parse(resultText) as DispatchResult;
  const [fault] = hasSchedule(result) ? faultsOf(caseFile, result) : [];
  if (fault) throw userError('VERIFICATION_FAILED', `The schedule was withheld: ${fault}`);
  return resultText;
}
