import { clamp } from '../../../core/numbers.js';
import type { ResolvedGasUnit } from '../../plant/resolved.js';

/** The distance between the outputs at which the valve-point term is zero. */
export function valveSpacingMw(unit: ResolvedGasUnit): number {
  return Math.PI / unit.valvePoint!.frequency;
}

/** The valve point or the maximum, whichever is nearest. */
export function nearestValvePointMw(unit: ResolvedGasUnit, wantedMw: number): number {
  const mw = clamp(wantedMw, unit.minMw, unit.maxMw);
  const spacingMw = valveSpacingMw(unit);
  const pointMw = unit.minMw + Math.round((mw - unit.minMw) / spacingMw) * spacingMw;
  return Math.abs(pointMw - mw) <= unit.maxMw - mw ? Math.min(pointMw, unit.maxMw) : unit.maxMw;
}

/** Per hour. */
export function valveCost({ valvePoint, minMw }: ResolvedGasUnit, mw: number): number {
  return valvePoint ? Math.abs(valvePoint.amplitude * Math.sin(valvePoint.frequency * (minMw - mw))) : 0;
}
