import { clamp } from '../../core/numbers.js';
import type { ResolvedCase } from '../plant/resolved.js';
import { assetCount } from './decoder/balancer.js';

/** Asset-periods that a run may work through by default. */
const DEFAULT_WORK = 8e7;

/** The part of the budget that is kept for the polish. */
export const POLISH_SHARE = 0.25;

/** As many as about a second allows for a small plant's day, and fewer as one evaluation gets dearer. */
export function defaultEvaluations(plant: ResolvedCase): number {
  return clamp(Math.round(DEFAULT_WORK / (plant.periods * (assetCount(plant) + 10))), 400, 20_000);
}
