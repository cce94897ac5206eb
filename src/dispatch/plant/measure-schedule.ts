import { join, partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import type { Schedule } from '../result/schedule.js';
import { resolveCase } from './resolve.js';
import { fromSchedule } from './schedule.js';

export type ScheduleMeasures = ReturnType<typeof measureSchedule>;

/** Each kind's figures, such as curtailment, for a schedule that has passed the verifier. */
export function measureSchedule(caseFile: CaseFile, schedule: Schedule) {
  const plant = resolveCase(caseFile);
  return measureSetpoints(plant, fromSchedule(plant, schedule));
}

export function measureSetpoints(plant: ResolvedCase, setpoints: Setpoints) {
  return join(partsOf('measure').map((measure) => measure(plant, setpoints)));
}
