import { listAssets } from '../assets/kinds.js';
import type { CaseFile } from '../case/case-file.js';
import type { Quantity } from '../fields/declaration.js';
import type { Violation } from './inspection.js';

/** The decisions that each asset's kind declares, for the assets that have any. */
function expectedFields(caseFile: CaseFile): Map<string, [string, Quantity][]> {
  const decided = listAssets(caseFile).map(
    ({ key, kind }) =>
      [key, Object.entries(kind.schedule.quantities).filter(([, { from }]) => from === 'decision')] as const,
  );
  return new Map(decided.filter(([, fields]) => fields.length > 0));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function fieldFault(
  [field, { type }]: [string, Pick<Quantity, 'type'>],
  values: unknown,
  periods: number,
): string | undefined {
  if (!Array.isArray(values)) return `${field} is missing`;
  if (values.length !== periods) return `${field} has ${values.length} values for ${periods} periods`;
  const index = values.findIndex((value) => (type === 'flags' ? typeof value !== 'boolean' : !Number.isFinite(value)));
  return index < 0 ? undefined : `${field}[${index}] is not ${type === 'flags' ? 'true or false' : 'a finite number'}`;
}

/** A provider has a share of each product that names it, and of no other. */
function shareFaults(caseFile: CaseFile, key: string, shares: unknown = {}): (string | undefined)[] {
  const { reserveProducts = [] } = caseFile as Partial<CaseFile>;
  if (!isRecord(shares)) return ['reserveMw is not an object'];
  const named = reserveProducts.filter(({ providers }) => providers.includes(key)).map((product) => product.key);
  return [...new Set([...named, ...Object.keys(shares)])].map((product) =>
    named.includes(product)
      ? fieldFault([`reserveMw.${product}`, {}], shares[product], caseFile.periods)
      : `is no provider of "${product}"`,
  );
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
      ? [
          ...fields.map((field) => fieldFault(field, entry[field[0]], caseFile.periods)),
          ...shareFaults(caseFile, key, entry.reserveMw),
        ]
      : ['is missing from the schedule'];
    for (const fault of faults) if (fault) report(key, fault);
  }
  return violations;
}
