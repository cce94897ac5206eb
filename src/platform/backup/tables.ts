import pg from 'pg';
import { readAppliedMigrations, readMigrations } from '../migrations.js';

const NEW_TABLE_NAME = /(?:CREATE (?:UNLOGGED )?TABLE(?: IF NOT EXISTS)?|RENAME TO) "?(\w+)/g;

export interface Table {
  name: string;
  columns: string[];
}

/** The tables that the applied migrations made, with the columns that can be written. The schema may hold other people's too. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const applied = new Set((await readAppliedMigrations(client)).map(({ name }) => name));
  const names = readMigrations()
    .filter(({ name }) => applied.has(name))
    .flatMap(({ sql }) => [...sql.matchAll(NEW_TABLE_NAME)].map(([, name]) => name));
  const { rows } = await client.query<Table>(
    `SELECT relname::text AS name, array_agg(attname::text ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = quote_ident(current_schema())::regnamespace AND relkind = 'r' AND relname = ANY($1)
       AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     GROUP BY relname ORDER BY relname`,
    [names],
  );
  return rows;
}

export function quotedNames(tables: readonly Table[]): string[] {
  return tables.map(({ name }) => pg.escapeIdentifier(name));
}

/** The sequences that number these tables' rows. */
export async function listSequences(client: pg.Client, tables: readonly Table[]): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT relname::text AS name FROM pg_class JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = oid
     WHERE relkind = 'S' AND refobjid = ANY($1::regclass[]) ORDER BY relname`,
    [quotedNames(tables)],
  );
  return rows.map(({ name }) => name);
}

export function copyTarget({ name, columns }: Table): string {
  return `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}
