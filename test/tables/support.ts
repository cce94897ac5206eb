import { UserError } from '../../src/core/errors.js';
import { readTable } from '../../src/tables/index.js';

export const bytes = (text) => new Uint8Array(Buffer.from(text));

/** A table in a form that is easy to compare: columns by name, with null for a missing value. */
export function read(content, options = {}) {
  const table = readTable(typeof content === 'string' ? bytes(content) : content, options);
  return {
    start: new Date(table.startMs).toISOString().slice(0, 16),
    step: table.stepMinutes,
    columns: Object.fromEntries(
      table.columns.map(({ name, values }) => [name, [...values].map((value) => (Number.isNaN(value) ? null : value))]),
    ),
    units: table.columns.map(({ unit }) => unit),
    warnings: table.warnings,
  };
}

export function refusal(content, options = {}) {
  try {
    return `read as ${JSON.stringify(read(content, options))}`;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return `${error.code}: ${error.message}`;
  }
}

export const lines = (...rows) => rows.flat().join('\n');
export const range = (length, first = 0) => Array.from({ length }, (_, index) => first + index);
export const two = (number) => String(number).padStart(2, '0');

/** A file whose rows have these times and the values 1, 2, 3… */
export const withTimes = (header, ...times) =>
  lines(
    `${header};x`,
    times.flat().map((time, row) => `${time};${row + 1}`),
  );

/** A file of hourly rows with these cells. */
export const withCells = (cells, separator = ';', header = 'x') =>
  lines(
    `time${separator}${header}`,
    cells.map((cell, hour) => `2024-03-13T${two(hour)}:00Z${separator}${cell}`),
  );
