import { COLORS } from '../charts/colors.js';
import type { Trace } from '../charts/plot.js';
import type { Period } from './result-query.js';

/** Below this a flow is the solver's rounding. */
const NOISE_MW = 1e-6;

const isUsed = ({ values }: Trace) => values.some((value) => Math.abs(value ?? 0) > NOISE_MW);

/**
 * The stack of a plan: the solid bars above the axis, less those below it, equal the load in every period.
 * Curtailment is hatched on top, and is no part of that sum. Only a settlement has `unmet` power.
 */
export function balanceTraces(
  periods: readonly Period[],
  unmet?: { unservedMw: number[]; surplusMw: number[] },
): Trace[] {
  const trace = (
    name: string,
    color: string,
    value: (period: Period, index: number) => number,
    shape: Trace['shape'] = 'bar',
  ) => ({ name, color, shape, values: periods.map(value) });
  const stack = [
    trace('Gas', COLORS.gas, (period) => period.gasMw),
    trace('Wind', COLORS.wind, (period) => period.windMw),
    trace('PV', COLORS.pv, (period) => period.pvMw),
    trace('Discharge', COLORS.storage, (period) => period.dischargeMw),
    trace('Import', COLORS.grid, (period) => Math.max(period.gridMw, 0)),
    trace('Interrupted load', COLORS.interruption, (period) => period.interruptedMw),
    trace('Unserved load', COLORS.alarm, (_, index) => unmet?.unservedMw[index] ?? 0),
    trace('Link losses', COLORS.link, (period) => -period.linkLossMw),
    trace('Charge', COLORS.charge, (period) => -period.chargeMw),
    trace('Export', COLORS.export, (period) => Math.min(period.gridMw, 0)),
    trace('Surplus', COLORS.alarm, (_, index) => -(unmet?.surplusMw[index] ?? 0)),
    trace('Wind curtailed', COLORS.wind, (period) => period.windCurtailedMw, 'hatched'),
    trace('PV curtailed', COLORS.pv, (period) => period.pvCurtailedMw, 'hatched'),
  ];
  return [trace('Load', COLORS.load, (period) => period.demandMw, 'step'), ...stack.filter(isUsed)];
}
