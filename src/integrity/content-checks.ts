import { versionCheck } from '../portfolios/index.js';
import { routineChecks } from '../routines/index.js';
import { awardCheck, forecastChecks, runChecks, settlementChecks } from '../runs/index.js';
import { seriesChecks } from '../series/index.js';
import type { ContentCheck } from '../audit/index.js';

/** Every kind of immutable record in the store. */
export const CONTENT_CHECKS: readonly ContentCheck[] = [
  versionCheck,
  ...seriesChecks,
  ...forecastChecks,
  ...runChecks,
  ...settlementChecks,
  awardCheck,
  ...routineChecks,
];
