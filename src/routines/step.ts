import type { Context } from '../access/index.js';
import type { Prisma, Publication, Run } from '../platform/database.js';

export const WITH_OWNERS = { scenario: { include: { portfolio: true } } } as const;

export type OwnedRoutine = Prisma.RoutineGetPayload<{ include: typeof WITH_OWNERS }>;
export type Task = Prisma.RoutineTaskGetPayload<{ include: { routine: { include: typeof WITH_OWNERS } } }>;

/** One kind of plan that a routine makes. Waiting, retrying, publishing and reporting are the same for all. */
export interface Step {
  /** For a sentence: "the dispatch of 2024-10-27". */
  describe(task: Task): string;
  /** The keys of the series that still lack what the run needs. */
  lacking(context: Context, task: Task): Promise<string[]>;
  /** Throws a UserError if no run can start. */
  start(context: Context, task: Task): Promise<{ run: Run; note?: string }>;
  publishes(task: Task): boolean;
  /** From then on its plan would only rewrite the past, so it is not published. */
  staleAtMs(task: Task): number;
  /** Whether something that is in force on its day must stay, so that the task's own plan is not published. */
  yieldsTo(publication: Publication, task: Task, run: Run): boolean;
}

export const ROUTINE_ACTOR_ID = 'system:routine';
