import { contentHash } from '../core/hash.js';
import type { RoutineFiring } from '../platform/database.js';

export const FIRED = 'routine.fired';

export function firingHash({ id, scenarioId, day, dueAt, firedAt, runId, errorCode, errorMessage }: RoutineFiring) {
  return contentHash({ id, scenarioId, day, dueAt, firedAt, runId, errorCode, errorMessage });
}
