import type { Database, Role } from '../platform/database.js';
import type { Notifications } from '../platform/notifications.js';

export interface Actor {
  /** Stable over renames, such as `key:<id>` or `system:worker`. */
  id: string;
  /** As the audit log shows it. */
  name: string;
  /** A grant without a portfolio holds for all of them. */
  grants: readonly { portfolioId: string | null; role: Role }[];
  /** What a person's token says; a key has none. `warnings` tell why roles may be missing. */
  token?: { subjects: readonly string[]; groups: readonly string[]; warnings: readonly string[] };
}

/** The first argument of every service: who acts, on which database, at what time. */
export interface Context {
  db: Database;
  actor: Actor;
  now: () => Date;
  notifications: Notifications;
}

/** An actor that is trusted because it holds the database itself: a worker, or a command on the server. */
export function trustedActor(id: string, name: string): Actor {
  return { id, name, grants: [{ portfolioId: null, role: 'ADMIN' }] };
}

export function contextFor({ db, now, notifications }: Omit<Context, 'actor'>, actor: Actor): Context {
  return { db, now, notifications, actor };
}
