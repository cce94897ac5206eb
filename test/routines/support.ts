import { eventually } from '../support/eventually.js';

/** Sets the clock, and waits until feeds, routines and their runs have done all that is due by then. */
export async function playUntil(server, time) {
  await server.setTime(time);
  await eventually(async () => {
    await server.runPeriodicTasks();
    await server.jobsDone();
    const busy = await server.sql(
      `SELECT FROM "Feed" WHERE "claimedUntil" > $1 OR greatest("nextFetchAt", "retryAfter") <= $1
       UNION ALL SELECT FROM "Routine" WHERE enabled AND least("nextFireAt", "nextIntradayAt") <= $1
       UNION ALL SELECT FROM "RoutineTask" WHERE status = 'RUNNING' OR "nextTryAt" <= $1 OR (status = 'WAITING' AND EXISTS (
         SELECT FROM "AuditEvent" WHERE sequence > "checkedSequence" AND action LIKE 'series.%'))`,
      [time],
    );
    return busy.length === 0;
  });
}

export const TASK = `day step status waitingFor nextTryAt isPublished note cure error { code message }
  run { id totalCost caseFile parentRun { id } } firings { error { code } }`;
