import { flowsOf, KINDS } from '../assets/kinds.js';
import { COLORS } from '../charts/colors.js';
import type { Trace } from '../charts/plot.js';
import { flowTraces, NOISE_MW } from './asset-flows.js';
import type { Period } from './result-query.js';

const isUsed = ({ values }: Trace) => values.some((value) => Math.abs(value ?? 0) > NOISE_MW);

/**
 * The stack of a plan: the solid bars above the axis, less those below it, equal the load in every period.
 * Curtailment is hatched on top, and is no part of that sum. Only a settlement has `unmet` power.
 */
export function balanceTraces(
  periods: readonly Period[],
  unmet?: { unservedMw: number[]; surplusMw: number[] },
): Trace[] {
  // The grid takes up the rest, so it lies outermost.
  const traces = KINDS.toSorted((a, b) => Number(a.slot === 'grid') - Number(b.slot === 'grid')).flatMap((kind) =>
    flowsOf(kind).flatMap((flow) =>
      flowTraces(
        kind,
        flow,
        periods.map((period) => period[flow.total]),
      ),
    ),
  );
  const shaped = (wanted: Trace['shape']) => traces.filter(({ shape }) => shape === wanted);
  const alarm = (name: string, values: number[] = []): Trace => ({ name, color: COLORS.alarm, shape: 'bar', values });
  const stack = [
    ...shaped('bar'),
    alarm('Unserved load', unmet?.unservedMw),
    alarm(
      'Surplus',
      unmet?.surplusMw.map((mw) => -mw),
    ),
    ...shaped('hatched'),
  ];
  return [...shaped('step'), ...stack.filter(isUsed)];
}
