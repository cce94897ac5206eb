import type { z } from 'zod';
import { convexityFault } from '../../fields/curves.js';
import { reject } from '../../fields/rules.js';

/** A curve's ends may miss the unit's limits by this share, from rounding. */
const END_ROUNDING = 1e-6;

interface Unit {
  key: string;
  minMw: number;
  maxMw: number;
  costCurve?: { mw: number; costPerHour: number }[];
  commitment?: {
    startupCost: number;
    colderStarts?: { afterHoursOff: number; cost: number }[];
    startupLimitMw?: number;
    shutdownLimitMw?: number;
  };
}

function checkCostCurve(unit: Unit, context: z.RefinementCtx): void {
  const { key, costCurve = [] } = unit;
  if (costCurve.length === 0) return;
  const fault = convexityFault(costCurve, 'costPerHour');
  if (fault) return reject(context, ['costCurve', ...fault.path], `the cost curve of "${key}" ${fault.message}`);
  for (const [index, limit, verb] of [
    [0, 'minMw', 'begins'],
    [costCurve.length - 1, 'maxMw', 'ends'],
  ] as const) {
    const { mw } = costCurve[index]!;
    if (Math.abs(mw - unit[limit]) <= END_ROUNDING * unit.maxMw) continue;
    const message = `the cost curve of "${key}" ${verb} at ${mw} MW, but its ${limit} is ${unit[limit]}; give points from minMw to maxMw`;
    reject(context, ['costCurve', index, 'mw'], message);
  }
}

function checkStarts({ key, minMw, commitment }: Unit, context: z.RefinementCtx): void {
  if (!commitment) return;
  commitment.colderStarts?.forEach(({ afterHoursOff, cost }, index, starts) => {
    const warmer = starts[index - 1] ?? { afterHoursOff: -1, cost: commitment.startupCost };
    const at = (field: string) => ['commitment', 'colderStarts', index, field];
    if (afterHoursOff <= warmer.afterHoursOff) {
      const message = `"${key}" has ${afterHoursOff} hours after ${warmer.afterHoursOff}; list its colder starts by rising hours, each once`;
      reject(context, at('afterHoursOff'), message);
    } else if (cost < warmer.cost) {
      const message = `a colder start of "${key}" cannot cost less than a warmer one; give at least ${warmer.cost}, the whole cost of the start`;
      reject(context, at('cost'), message);
    }
  });
  for (const [limit, verb] of [
    ['startupLimitMw', 'start'],
    ['shutdownLimitMw', 'stop'],
  ] as const) {
    if ((commitment[limit] ?? minMw) >= minMw * (1 - END_ROUNDING)) continue;
    const message = `is below the minMw of "${key}", so it could never ${verb}; give at least ${minMw}, or leave it out`;
    reject(context, ['commitment', limit], message);
  }
}

/** The rules of a unit's cost curve, colder starts and limits of a start and a stop. */
export function checkCurveAndStarts(values: object, context: z.RefinementCtx): void {
  checkCostCurve(values as Unit, context);
  checkStarts(values as Unit, context);
}
