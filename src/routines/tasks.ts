import type { Context } from '../access/context.js';
import type { PeriodicTask } from '../platform/queue/jobs.js';
import { fireDueRoutines } from './fire.js';

export const periodicTasks: PeriodicTask<Context>[] = [{ name: 'fire-routines', everyMs: 5000, run: fireDueRoutines }];
