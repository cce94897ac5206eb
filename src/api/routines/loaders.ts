import { byPosition, rowOfEach, rowsOfEach } from '../../platform/batch-reads.js';
import type { RoutineFiring, RoutineTask } from '../../platform/database.js';
import { defineLiveLoader } from '../common/context.js';

interface PageQuery {
  scenarioId: string;
  take: number;
  before?: string;
}

const numbered = (queries: readonly object[]) =>
  JSON.stringify(queries.map((query, position) => ({ ...query, position })));

export const loadRoutine = defineLiveLoader(
  rowOfEach(
    (db, ids) => db.routine.findMany({ where: { scenarioId: { in: ids } } }),
    (routine) => routine.scenarioId,
  ),
);

export const loadRoutines = defineLiveLoader(
  rowsOfEach(
    (db, ids) =>
      db.routine.findMany({
        where: { scenario: { portfolioId: { in: ids } } },
        include: { scenario: { select: { portfolioId: true } } },
        orderBy: { scenario: { key: 'asc' } },
      }),
    (routine) => routine.scenario.portfolioId,
  ),
);

/** The newest `take` tries at whole days, before a given one. */
export const loadFirings = defineLiveLoader(async (db, queries: PageQuery[]) => {
  const rows = await db.$queryRaw<(RoutineFiring & { position: number })[]>`
    SELECT query.position, firing.*
    FROM jsonb_to_recordset(${numbered(queries)}::jsonb) AS query(position int, "scenarioId" uuid, take int, before uuid),
    LATERAL (
      SELECT * FROM "RoutineFiring"
      WHERE "scenarioId" = query."scenarioId"
        AND NOT EXISTS (SELECT FROM "RoutineTask" AS task WHERE task.id = "taskId" AND task.step <> 'DAY_AHEAD')
        AND (query.before IS NULL OR (day, id) < (SELECT day, id FROM "RoutineFiring" WHERE id = query.before AND "scenarioId" = query."scenarioId"))
      ORDER BY day DESC, id DESC LIMIT query.take
    ) AS firing
    ORDER BY firing.day DESC, firing.id DESC`;
  return byPosition(queries, rows);
});

/** The newest `take` tasks, by their day, before a given one. */
export const loadTasks = defineLiveLoader(async (db, queries: (PageQuery & { step?: string | null })[]) => {
  const rows = await db.$queryRaw<(RoutineTask & { position: number })[]>`
    SELECT query.position, task.*
    FROM jsonb_to_recordset(${numbered(queries)}::jsonb)
      AS query(position int, "scenarioId" uuid, take int, before uuid, step text),
    LATERAL (
      SELECT * FROM "RoutineTask"
      WHERE "scenarioId" = query."scenarioId" AND (query.step IS NULL OR step::text = query.step)
        AND (query.before IS NULL OR (day, id) < (SELECT day, id FROM "RoutineTask" WHERE id = query.before AND "scenarioId" = query."scenarioId"))
      ORDER BY day DESC, id DESC LIMIT query.take
    ) AS task
    ORDER BY task.day DESC, task.id DESC`;
  return byPosition(queries, rows);
});

/** The latest task of each step and day, from a day on. */
export const loadLatestTasks = defineLiveLoader(async (db, queries: { scenarioId: string; fromDay: string }[]) => {
  const rows = await db.$queryRaw<(RoutineTask & { position: number })[]>`
    SELECT * FROM (SELECT DISTINCT ON (query.position, task.day, task.step) query.position, task.*
    FROM jsonb_to_recordset(${numbered(queries)}::jsonb) AS query(position int, "scenarioId" uuid, "fromDay" text)
    JOIN "RoutineTask" AS task ON task."scenarioId" = query."scenarioId" AND task.day >= query."fromDay"
    ORDER BY query.position, task.day, task.step, task.id DESC) AS latest
    ORDER BY day, step IN ('DAY_AHEAD', 'INTRADAY'), step`;
  return byPosition(queries, rows);
});

export const loadFiringsOfTask = defineLiveLoader(
  rowsOfEach(
    (db, ids) =>
      db.routineFiring.findMany({
        where: { OR: [{ taskId: { in: ids } }, { id: { in: ids } }] },
        orderBy: { id: 'desc' },
      }),
    (firing) => firing.taskId ?? firing.id,
  ),
);
