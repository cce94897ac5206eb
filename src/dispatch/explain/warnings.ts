import type { CaseFile } from '../case/case-file.js';
import type { ResolvedCase } from '../plant/resolved.js';
import { mw } from '../parts/words.js';

/** Where a rule gives way to the state that the plant starts in. */
export function caseWarnings(caseFile: CaseFile, plant: ResolvedCase): string[] {
  const warnings: string[] = [];
  for (const { key, initialSoc, minSoc, maxSoc } of caseFile.storageUnits) {
    if (initialSoc > minSoc - 1e-9 && initialSoc < maxSoc + 1e-9) continue;
    const bound = initialSoc < minSoc ? `below its minSoc of ${minSoc}` : `above its maxSoc of ${maxSoc}`;
    warnings.push(`"${key}" starts at SOC ${initialSoc}, ${bound}; it returns at full power.`);
  }
  for (const { key, out, initialMw = 0, ceilingMw, stopLimitMw } of plant.gasUnits) {
    const firstOut = out.indexOf(1);
    const lastMw = firstOut < 0 ? 0 : Math.min(initialMw, ceilingMw[firstOut - 1] ?? initialMw);
    if (lastMw <= stopLimitMw + 1e-9) continue;
    warnings.push(`"${key}" cannot ramp down in time for its outage; it trips from ${mw(lastMw)}.`);
  }
  caseFile.hvdcLinks.forEach(({ key, rampDownMwPerHour = Infinity }, index) => {
    if (plant.links[index]!.rampDownMw.every((fallMw) => fallMw <= rampDownMwPerHour * plant.stepHours + 1e-9)) return;
    warnings.push(
      `"${key}" must fall from initialMw faster than its ramp limit, as its capacity or its plants' power does.`,
    );
  });
  return warnings;
}
