import type { Database } from '../platform/database.js';

/** How verification recomputes one kind of immutable record, to hold it against the event that sealed it. */
export interface ContentCheck {
  /** The action whose `contentHash` seals such a record, and whose `subjectId` is the record's id. */
  action: string;
  /** The table whose rows must each have such an event, with a column `id`; rows without one were slipped in. */
  table: string;
  /** SQL on that table that leaves out rows not sealed yet, such as unfinished runs. */
  sealedWhere?: string;
  /** Hashes the records as they are stored now; one that is gone is left out. `label` names it for a person. */
  recompute(db: Database, ids: string[]): Promise<{ id: string; contentHash: string; label: string }[]>;
  /**
   * Where readers reach a record's parts without the record: names a part that belongs to none, if there is one.
   * Parts that claim an event up to `afterSequence` need not be looked at.
   */
  findStrayPart?(db: Database, afterSequence: number): Promise<string | undefined>;
}
