import type { Database } from './database.js';

/** Answers each key, in their order. It gets no actor and no clock, so its answers are the same for everyone. */
export type BatchRead<Key, Value> = (db: Database, keys: Key[]) => Promise<Value[]>;

type Fetch<Row> = (db: Database, ids: string[]) => Promise<Row[]>;

/** The rows that belong to each id. */
export function rowsOfEach<Row>(fetch: Fetch<Row>, idOf: (row: Row) => string | null): BatchRead<string, Row[]> {
  return async (db, ids) => {
    const rowsById = new Map<string | null, Row[]>(ids.map((id) => [id, []]));
    for (const row of await fetch(db, ids)) rowsById.get(idOf(row))?.push(row);
    return ids.map((id) => rowsById.get(id)!);
  };
}

/** The one row with each id, or null. */
export function rowOfEach<Row>(fetch: Fetch<Row>, idOf: (row: Row) => string | null): BatchRead<string, Row | null> {
  const readRows = rowsOfEach(fetch, idOf);
  return async (db, ids) => (await readRows(db, ids)).map(([row]) => row ?? null);
}

/** Hands the rows of one statement back to the queries whose `position` they carry. */
export function byPosition<Row extends { position: number }>(queries: readonly unknown[], rows: Row[]) {
  const found = queries.map((): Omit<Row, 'position'>[] => []);
  for (const { position, ...row } of rows) found[position]!.push(row);
  return found;
}
