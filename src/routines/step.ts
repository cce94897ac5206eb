import type { Context } from '../access/index.js';
import type { EventType } from '../events/index.js';
import type { Prisma, Publication, Run } from '../platform/database.js';

export const WITH_OWNERS = { scenario: { include: { portfolio: true } } } as const;

export type OwnedRoutine = Prisma.RoutineGetPayload<{ include: typeof WITH_OWNERS }>;
export type Task = Prisma.RoutineTaskGetPayload<{ include: { routine: { include: typeof WITH_OWNERS } } }>;

export const nameOf = ({ routine: { scenario } }: Task) => ({
  portfolio: scenario.portfolio.key,
  scenario: scenario.key,
});

/** One kind of work that a routine does. Waiting, retrying, publishing and reporting are the same for all. */
export interface Step {
  /** For a sentence: "the dispatch of 2024-10-27". */
  describe(task: Task): string;
  /** The keys of the series that still lack what the run needs. */
  lacking(context: Context, task: Task): Promise<string[]>;
  /** Throws a UserError if it cannot start. Without a run it is done at once. */
  start(context: Context, task: Task): Promise<{ run?: Run; note?: string }>;
  publishes(task: Task): boolean;
  /** From then on its work is of no use: a plan would only rewrite the past, and a bid would find the gate closed. */
  staleAtMs(task: Task): number;
  /** Whether something that is in force on its day must stay, so that the task's own plan is not published. */
  yieldsTo?(publication: Publication, task: Task, run: Run): boolean;
  /** Where even work that it does not publish goes stale: what to say then. */
  tooLate?: string;
  /** What follows when it gives up. */
  aftermath: string;
  /** How to tell that it has given up, where that is news. */
  miss?(context: Context, task: Task): Promise<{ type: EventType; words: string } | undefined>;
  /** Follows the success of its run. */
  onDone?(context: Context, task: Task): Promise<unknown>;
}

export const ROUTINE_ACTOR_ID = 'system:routine';
