import { contentHash } from '../core/hash.js';
import type { RoutineFiring } from '../platform/database.js';

export const FIRED = 'routine.fired';

export function firingHash(firing: RoutineFiring) {
  const { id, scenarioId, day, dueAt, firedAt, runId, errorCode, errorMessage, taskId } = firing;
  return contentHash({
    id,
    scenarioId,
    day,
    dueAt,
    firedAt,
    runId,
    errorCode,
    errorMessage,
    ...(taskId && { taskId }),
  });
}
