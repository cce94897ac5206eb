// Invented numbers in the layouts of exchanges, grid operators and meters.
import { readFileSync } from 'node:fs';
import { readTable, summarizeColumn } from '../../src/tables/index.js';

const fixture = (name) => readFileSync(new URL(`fixtures/files/${name}`, import.meta.url));
const ANSWERS = JSON.parse(fixture('answers.json').toString());

function expectAnswer(table, { stepMinutes, start, last, column, count, sum, unit, absent }) {
  const lastMs = table.startMs + (table.length - 1) * table.stepMinutes * 60_000;
  expect([table.stepMinutes, table.startMs, lastMs]).toEqual([stepMinutes, Date.parse(start), Date.parse(last)]);
  const found = table.columns.filter(({ name }) => name.includes(column)).map(summarizeColumn);
  expect(found.at(-1)).toMatchObject({ count, sum: expect.closeTo(sum, 6) });
  if (column === '') expect(found).toHaveLength(1);
  if (unit) expect(found.at(-1).unit).toContain(unit);
  if (absent) expect(table.columns.map(({ name }) => name)).not.toContain(absent);
}

test.each(ANSWERS)('$file gives its answer', (answer) => {
  expectAnswer(readTable(fixture(answer.file), { timeZone: answer.flags[1] }), answer);
});

/** Starts with no option, and sets only the one that each refusal asks for, as someone who knows their file would. */
test.each(ANSWERS)("following each refusal's advice leads to the answer of $file", (answer) => {
  const known = { timeZone: answer.flags[1], dateOrder: 'dmy', stepMinutes: answer.stepMinutes };
  const follow = (options) => {
    try {
      return readTable(fixture(answer.file), options);
    } catch ({ problems: [{ field, message }] }) {
      expect(message).toContain(`(${field})`);
      expect(Object.keys(known).filter((name) => !(name in options))).toContain(field);
      return follow({ ...options, [field]: known[field] });
    }
  };
  expectAnswer(follow({}), answer);
});
