import type { AuditEvent, Database, Run, Series } from './database.js';

interface Rows {
  AuditEvent: AuditEvent;
  Run: Run;
  Series: Series;
}

/** Sends whole rows as one JSON document. `createMany` binds each value apart, which takes seconds for a large study. */
export async function insertRows<Table extends keyof Rows>(db: Database, table: Table, rows: readonly Rows[Table][]) {
  if (!rows[0]) return;
  // The table and the names of its columns are ours, never input.
  const columns = Object.keys(rows[0])
    .map((name) => `"${name}"`)
    .join();
  await db.$executeRawUnsafe(
    `INSERT INTO "${table}" (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::"${table}", $1::json)`,
    JSON.stringify(rows),
  );
}
