import type { CaseFile } from '../case/case-file.js';
import { verifyUncertain } from '../uncertainty/verify.js';
import type { SolvedResult } from '../result/result.js';
import { verifySchedule, type Verification } from '../verify/verify-schedule.js';

/** Verifies a result's schedule, and for a case with trajectories that of each trajectory. */
export function verifyResult(
  caseFile: CaseFile,
  result: Pick<SolvedResult, 'schedule' | 'uncertainty' | 'bids'>,
): Verification {
  return caseFile.trajectories ? verifyUncertain(caseFile, result) : verifySchedule(caseFile, result.schedule);
}
