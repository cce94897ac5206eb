import { createStatementNamer, MOST_PREPARED, USES_BEFORE_PREPARING } from '../../src/platform/statement-names.js';

const namesOverTime = (nameOf, sql) => Array.from({ length: USES_BEFORE_PREPARING + 2 }, () => nameOf({ sql }));

test('a read is prepared once it is frequent, and keeps its name', () => {
  const names = namesOverTime(createStatementNamer(), 'SELECT 1');
  expect(names).toEqual([...Array(USES_BEFORE_PREPARING).fill(''), 'windlass_0', 'windlass_0']);
});

test.each(['SELECT * FROM "Run"', 'DELETE FROM "Grant"'])('%s is never prepared', (sql) => {
  expect(namesOverTime(createStatementNamer(), sql).join('')).toBe('');
});

test('no two statements share a name, and their number is bounded', () => {
  const nameOf = createStatementNamer();
  const names = Array.from({ length: 2 * MOST_PREPARED }, (_, n) => namesOverTime(nameOf, `SELECT ${n}`).at(-1));
  expect(new Set(names.slice(0, MOST_PREPARED)).size).toBe(MOST_PREPARED);
  expect(names.slice(MOST_PREPARED).join('')).toBe('');
});
