import { LRUCache } from 'lru-cache';

/** Every connection keeps what it has prepared, and a list of ids makes a new statement for each of its lengths. */
export const MOST_PREPARED = 200;
export const USES_BEFORE_PREPARING = 10;
const LONGEST_SQL = 5_000;

/** A migration during a rolling upgrade may change what `*` stands for, and a prepared statement would then fail. */
function isPreparable(sql: string): boolean {
  return sql.length <= LONGEST_SQL && /^\s*SELECT\b/.test(sql) && !sql.includes('*');
}

/** Names the frequent reads, so that PostgreSQL parses and plans them once. An empty name prepares nothing. */
export function createStatementNamer(): (statement: { sql: string }) => string {
  const names = new Map<string, string>();
  const uses = new LRUCache<string, number>({ max: 1_000 });
  return ({ sql }) => {
    if (!isPreparable(sql)) return '';
    if (!names.has(sql) && names.size < MOST_PREPARED) {
      const count = (uses.get(sql) ?? 0) + 1;
      uses.set(sql, count);
      if (count > USES_BEFORE_PREPARING) names.set(sql, `windlass_${names.size}`);
    }
    return names.get(sql) ?? '';
  };
}
