import type { CaseFile } from '../case/case-file.js';
import { GRID_KEY } from '../case/grid.js';
import type { AssetSchedule } from '../plant/schedule.js';
import type { Violation } from './inspection.js';

type Field = keyof AssetSchedule;

function expectedFields(caseFile: CaseFile): Map<string, Field[]> {
  const kinds: [{ key: string }[], Field[]][] = [
    [caseFile.grid ? [{ key: GRID_KEY }] : [], ['powerMw']],
    [caseFile.gasUnits, ['powerMw', 'on']],
    [[...caseFile.windFarms, ...caseFile.pvPlants], ['powerMw']],
    [caseFile.storageUnits, ['chargeMw', 'dischargeMw', 'soc']],
    [caseFile.interruptibleLoads, ['interruptedMw']],
  ];
  return new Map(kinds.flatMap(([assets, fields]) => assets.map(({ key }) => [key, fields])));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function fieldFault(field: Field, values: unknown, periods: number): string | undefined {
  if (!Array.isArray(values)) return `${field} is missing`;
  if (values.length !== periods) return `${field} has ${values.length} values for ${periods} periods`;
  const index = values.findIndex((value) => (field === 'on' ? typeof value !== 'boolean' : !Number.isFinite(value)));
  return index < 0 ? undefined : `${field}[${index}] is not ${field === 'on' ? 'true or false' : 'a finite number'}`;
}

/** Empty when the schedule has exactly the case's assets, each with a usable value for every period. */
export function checkShape(caseFile: CaseFile, schedule: unknown): Violation[] {
  if (!isRecord(schedule)) return [{ rule: 'shape', message: 'the schedule is not an object' }];
  const violations: Violation[] = [];
  const report = (key: string, fault: string) => violations.push({ rule: 'shape', key, message: `"${key}": ${fault}` });
  const expected = expectedFields(caseFile);
  for (const key of Object.keys(schedule)) {
    if (!expected.has(key)) report(key, 'the case has no such asset to schedule');
  }
  for (const [key, fields] of expected) {
    const entry = schedule[key];
    const faults = isRecord(entry)
      ? fields.map((field) => fieldFault(field, entry[field], caseFile.periods))
      : ['is missing from the schedule'];
    for (const fault of faults) if (fault) report(key, fault);
  }
  return violations;
}
