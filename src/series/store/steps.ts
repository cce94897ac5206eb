// A series keeps its first step for good, and may also hold values at steps that divide it. Steps nest, so each read
// has one grid on which all that it sees lies: it depends on the chunks alone, and a later move cannot change it.
import { userError } from '../../core/errors.js';
import type { Series } from '../../platform/database.js';
import { isEnergyUnit, parseUnit } from '../../tables/index.js';
import { checkAxisSize, type Axis, type Grid } from './axis.js';

function commonStep(a: number, b: number): number {
  return b === 0 ? a : commonStep(b, a % b);
}

export function finestStepOf(series: Series): number {
  return series.finestStepMinutes ?? series.stepMinutes;
}

/** Energy is an amount for each period, which its parts share. Any other value holds throughout its period. */
export function holdsAmounts({ unit }: Series): boolean {
  return isEnergyUnit((parseUnit(unit) ?? unit).replace('/m²', ''));
}

/** The step at which a series stores values that come at `stepMinutes`. */
export function storedStepOf(series: Series, stepMinutes: number): number {
  const finest = finestStepOf(series);
  if (stepMinutes % finest === 0 || finest % stepMinutes === 0) return commonStep(series.stepMinutes, stepMinutes);
  throw userError(
    'INVALID_INPUT',
    `Series "${series.key}" has periods of ${finest} minutes, and those of ${stepMinutes} neither divide them nor ` +
      'are made of them. Resample the values, or use another series.',
    'stepMinutes',
  );
}

/** The series' periods at its first step, or at one that divides it. */
export function gridOf(series: Series, stepMinutes = series.stepMinutes): Grid {
  if (series.stepMinutes % stepMinutes === 0) {
    return { stepMinutes, offsetMinutes: series.offsetMinutes && series.offsetMinutes % stepMinutes };
  }
  const message = `stepMinutes: must divide ${series.stepMinutes}, the first step of series "${series.key}".`;
  throw userError('INVALID_INPUT', message, 'stepMinutes');
}

/** The span of an axis, at the longest step that divides its own, the series' first and those of the chunks. */
export function finestAxis(series: Series, axis: Axis, chunks: readonly { stepMinutes: number }[]): Axis {
  const stepMinutes = chunks.reduce(
    (step, chunk) => commonStep(step, chunk.stepMinutes),
    commonStep(series.stepMinutes, axis.stepMinutes),
  );
  const finest = { startMs: axis.startMs, stepMinutes, periods: axis.periods * (axis.stepMinutes / stepMinutes) };
  checkAxisSize(series, finest);
  return finest;
}

/** Each value `parts` times over, divided by `divisor`. */
export function repeatEach(values: Float64Array, parts: number, divisor = 1): Float64Array {
  if (parts === 1) return values;
  const repeated = new Float64Array(values.length * parts);
  for (let part = 0; part < repeated.length; part++) repeated[part] = values[Math.floor(part / parts)]! / divisor;
  return repeated;
}
