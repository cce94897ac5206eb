import type { CaseFile } from '../case/case-file.js';
import { GRID_KEY } from '../case/grid.js';
import { perPeriodArray, resolveCase } from './resolve.js';
import type { SolvedResult } from '../result/result.js';
import { finalSocOf } from './state.js';

/** The day-ahead position that a plan stands by, import positive; null for an island. */
export function positionOf(
  caseFile: CaseFile,
  result: Pick<SolvedResult, 'schedule' | 'uncertainty'>,
): number[] | null {
  if (!caseFile.grid) return null;
  const given = caseFile.grid.positionMw;
  if (given !== undefined) return [...perPeriodArray(given, caseFile.periods)];
  return result.uncertainty?.positionMw ?? result.schedule[GRID_KEY]!.powerMw!;
}

/** Late in the day a battery may be unable to reach its final SOC. It then has to come as close as its charger can. */
export function withReachableFinalSoc(caseFile: CaseFile): { caseFile: CaseFile; warnings: string[] } {
  const { storageUnits: resolved, stepHours } = resolveCase(caseFile);
  const warnings: string[] = [];
  const storageUnits = caseFile.storageUnits.map((unit, index) => {
    const intakeMwh = resolved[index]!.maxChargeMw.reduce((sum, mw) => sum + mw * stepHours * unit.chargeEfficiency, 0);
    const reachable = unit.initialSoc + intakeMwh / unit.capacityMwh;
    if (finalSocOf(unit) <= reachable) return unit;
    if (finalSocOf(unit) > reachable + 1e-6) {
      warnings.push(
        `"${unit.key}" cannot reach its final SOC of ${finalSocOf(unit)} in the time that is left. ` +
          `It charges at full power, to ${reachable.toFixed(4)}.`,
      );
    }
    return { ...unit, finalSoc: reachable };
  });
  return { caseFile: { ...caseFile, storageUnits }, warnings };
}
