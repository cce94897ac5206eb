import type { Database, DispatchSummary, RunStatus, Study } from '../../platform/database.js';
import { addUp, type DispatchTotals } from '../dispatch/totals.js';
import { countRuns, type RunCounts } from './progress.js';
import { variantsOf, type Variant } from './study.js';

export interface StudyRun {
  id: string;
  day: string;
  status: RunStatus;
  summary: DispatchSummary | null;
}

export interface VariantResult extends Variant {
  studyId: string;
  index: number;
  /** One for each day, in order. */
  runs: StudyRun[];
  runCounts: RunCounts;
  /** Null unless every day has succeeded: a variant that lacks a day would only look cheaper. */
  totals: DispatchTotals | null;
  /** Null while there is no such day. */
  commonDayTotals: DispatchTotals | null;
}

export interface StudyResults {
  /** The days on which every variant has succeeded. */
  commonDays: string[];
  variants: VariantResult[];
}

function resultsOf(study: Study, runsOfVariant: StudyRun[][]): StudyResults {
  const lacking = new Set(runsOfVariant.flat().flatMap((run) => (run.summary ? [] : run.day)));
  const commonDays = study.days.filter((day) => !lacking.has(day));
  const sumOf = (runs: StudyRun[]) => addUp(runs.map((run) => run.summary!));
  const variants = variantsOf(study).map((variant, index): VariantResult => {
    const runs = runsOfVariant[index]!;
    return {
      ...variant,
      ...{ studyId: study.id, index, runs, runCounts: countRuns(runs) },
      totals: runs.every((run) => run.summary) ? sumOf(runs) : null,
      commonDayTotals: commonDays.length > 0 ? sumOf(runs.filter((run) => !lacking.has(run.day))) : null,
    };
  });
  return { commonDays, variants };
}

/** In the order of the studies. The caller checks access. */
export async function readStudyResults(db: Database, studies: readonly Study[]): Promise<StudyResults[]> {
  const runs = await db.run.findMany({
    where: { studyId: { in: studies.map((study) => study.id) } },
    select: { id: true, studyId: true, studyVariant: true, day: true, status: true, summary: true },
    orderBy: { startSequence: 'asc' },
  });
  const grouped = new Map(studies.map((study) => [study.id, variantsOf(study).map((): StudyRun[] => [])]));
  for (const { studyId, studyVariant, id, day, status, summary } of runs) {
    // Summaries are read a moment after their runs, and so may be ahead of them.
    const summaryIfDone = status === 'SUCCEEDED' ? summary : null;
    const ofStudy = grouped.get(studyId!)!;
    ofStudy[studyVariant!]!.push({ id, day: day!, status, summary: summaryIfDone });
  }
  return studies.map((study) => resultsOf(study, grouped.get(study.id)!));
}
