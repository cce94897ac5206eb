import type { RoutineStep } from '../platform/database.js';
import { dayAhead } from './day-ahead.js';
import { intraday } from './intraday.js';
import type { Step } from './step.js';

export const STEPS: Record<RoutineStep, Step> = { DAY_AHEAD: dayAhead, INTRADAY: intraday };
