// A plan is settled at the step of its actuals, and shown at its own.
import { KINDS, perPeriodArray, type CaseFile, type SettlementRequest } from '../../dispatch/index.js';
import type { SettlementDetails } from './record.js';

type PeriodList = (number | boolean)[];

/** Quantities that say how full something is at the end of a period. All others hold through it. */
const END_STATES = new Set(KINDS.flatMap(({ schedule: { gauge } }) => (gauge?.initial ? gauge.used : [])));

/** Changes every list of numbers or flags within a case or result: each has one entry a period. */
function mapLists<Value>(value: Value, change: (list: PeriodList, name: string) => unknown, name = ''): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, mapLists(part, change, key)])) as Value;
  }
  const isPeriodList = typeof value[0] === 'number' || typeof value[0] === 'boolean';
  return (
    isPeriodList ? change(value as PeriodList, name) : value.map((item: unknown) => mapLists(item, change))
  ) as Value;
}

function withStep(caseFile: CaseFile, stepMinutes: number): CaseFile {
  return { ...caseFile, stepMinutes, periods: (caseFile.periods * caseFile.stepMinutes) / stepMinutes };
}

/** A target is for the end of the plan's period, so it is missed only there, and then for that whole period. */
function withTargetsAtEnds(caseFile: CaseFile, parts: number): CaseFile {
  const storageUnits = caseFile.storageUnits.map((unit) => {
    if (unit.targetSoc === undefined) return unit;
    const targets = perPeriodArray(unit.targetSoc, caseFile.periods);
    const targetSoc = Array.from(targets, (_, t) =>
      (t + 1) % parts === 0 ? Math.max(...targets.subarray(t + 1 - parts, t + 1)) : 0,
    );
    return { ...unit, targetSoc, shortfallPrice: parts * unit.shortfallPrice! };
  });
  return { ...caseFile, storageUnits };
}

/** The plan holds each setpoint through the shorter periods. Its states are left out, since they follow from those. */
export function atStepOfActuals(request: SettlementRequest): SettlementRequest {
  const { stepMinutes } = request.actual;
  const parts = request.caseFile.stepMinutes / stepMinutes;
  if (parts === 1) return request;
  const held = <Value>(value: Value) =>
    mapLists(value, (list, name) =>
      END_STATES.has(name) ? undefined : list.flatMap((entry) => Array<unknown>(parts).fill(entry)),
    );
  const finer = (caseFile: CaseFile) => withTargetsAtEnds(withStep(held(caseFile), stepMinutes), parts);
  const { schedule, totalCost, uncertainty } = request.result;
  return {
    ...request,
    actual: withTargetsAtEnds(request.actual, parts),
    caseFile: finer(request.caseFile),
    result: held({ schedule, totalCost, uncertainty }),
    redispatches: request.redispatches?.map(({ period, forecast }) => ({
      period: period * parts,
      forecast: finer(forecast),
    })),
  };
}

function summarise(entries: PeriodList, name: string): number | boolean {
  if (typeof entries[0] === 'boolean') return entries.includes(true);
  const numbers = entries as number[];
  if (END_STATES.has(name)) return numbers.at(-1)!;
  // Rounding must not lift a mean above its values: a plant at capacity would then exceed it.
  const mean = numbers.reduce((sum, number) => sum + number) / numbers.length;
  return Math.min(Math.max(...numbers), Math.max(Math.min(...numbers), mean));
}

/** Means over the plan's periods; a state is that at the end, and a unit is on if it ran at all. Totals stay exact. */
export function atStepOfPlan(details: SettlementDetails): SettlementDetails {
  const { planStepMinutes = details.caseFile.stepMinutes } = details;
  const parts = planStepMinutes / details.caseFile.stepMinutes;
  if (parts === 1) return details;
  const coarse = mapLists(details, (list, name) =>
    Array.from({ length: list.length / parts }, (_, t) => summarise(list.slice(t * parts, (t + 1) * parts), name)),
  );
  return { ...coarse, caseFile: withStep(coarse.caseFile, planStepMinutes) };
}
