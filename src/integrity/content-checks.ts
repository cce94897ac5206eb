import { versionCheck } from '../portfolios/index.js';
import { contentChecks as routineChecks } from '../routines/content-checks.js';
import { contentChecks as runChecks } from '../runs/content-checks.js';
import { contentChecks as forecastChecks } from '../runs/forecasts/content-checks.js';
import { contentChecks as settlementChecks } from '../runs/settlement/content-checks.js';
import { contentChecks as seriesChecks } from '../series/content-checks.js';
import type { ContentCheck } from '../audit/content-check.js';

/** Every kind of immutable record in the store. */
export const CONTENT_CHECKS: readonly ContentCheck[] = [
  versionCheck,
  ...seriesChecks,
  ...forecastChecks,
  ...runChecks,
  ...settlementChecks,
  ...routineChecks,
];
