import type { RoutineStep } from '../platform/database.js';
import { bid } from './bid.js';
import { clearing } from './clearing.js';
import { dayAhead } from './day-ahead.js';
import { intraday } from './intraday.js';
import type { Step } from './step.js';

export const STEPS: Record<RoutineStep, Step> = {
  BID: bid,
  CLEARING: clearing,
  DAY_AHEAD: dayAhead,
  INTRADAY: intraday,
};
