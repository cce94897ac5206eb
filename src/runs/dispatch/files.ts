import type { CaseFile, DispatchResult, SolvedResult } from '../../dispatch/index.js';
import type { Database, DispatchFiles } from '../../platform/database.js';
import type { Totals } from '../lifecycle/content.js';

/** Where the numbers of one field of a case came from. */
export interface ProfileSource {
  asset: string;
  field: string;
  series: string;
  seriesId: string;
  scale: number;
  offset: number;
  /** Of the values read or forecast, on the case's periods and before scaling. */
  valuesHash: string;
  forecastId?: string;
  modelId?: string;
  modelNumber?: number;
}

/** Where a frozen case came from. It names things by key too, so that it can be read without the store. */
export interface CaseInputs {
  portfolio: string;
  scenario: string;
  version: number;
  asOf: string;
  /** Nothing recorded after this audit event was used. */
  recordedThrough: number;
  profiles: ProfileSource[];
  /** The awards of reserve that bind it, if any. */
  awardIds?: string[];
}

export interface DispatchDocuments {
  caseFile: CaseFile;
  inputs: CaseInputs;
  resultFile: DispatchResult | null;
}

export function parseFiles(files: Omit<DispatchFiles, 'runId'>): DispatchDocuments {
  return {
    caseFile: JSON.parse(files.caseFile) as CaseFile,
    inputs: JSON.parse(files.inputs) as CaseInputs,
    resultFile: JSON.parse(files.resultFile ?? 'null') as DispatchResult | null,
  };
}

/** In the order of the ids; null for a run that has not got as far as a case. The caller checks access. */
export async function readDispatchFiles(db: Database, runIds: string[]): Promise<(DispatchDocuments | null)[]> {
  const rows = await db.dispatchFiles.findMany({ where: { runId: { in: runIds } } });
  const byRun = new Map(rows.map((row) => [row.runId, parseFiles(row)]));
  return runIds.map((id) => byRun.get(id) ?? null);
}

export function totalsOfResult(result: SolvedResult): Totals {
  const { totalCost, lowerBound, gap, gapPercent, costs, curtailment } = result;
  return {
    ...{ optimal: result.status === 'OPTIMAL', totalCost, lowerBound, gap, gapPercent },
    cashCost: costs.cash,
    penaltyCost: costs.penalties,
    windAvailableMwh: curtailment.wind.availableMwh,
    windCurtailedMwh: curtailment.wind.curtailedMwh,
    pvAvailableMwh: curtailment.pv.availableMwh,
    pvCurtailedMwh: curtailment.pv.curtailedMwh,
    emissionsTonnes: result.emissions.totalTonnes,
  };
}
