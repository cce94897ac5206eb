import { UserError, userError, type Problem } from '../core/errors.js';
import { DAY_MS, MINUTE_MS } from '../core/time.js';
import { parseInput } from '../core/validation.js';
import { timeNumber } from './cells/kind.js';
import { findColumn, listNames } from './parts/find-column.js';
import { holdsIds } from './layout/identifiers.js';
import { groupRows, type RowGroups } from './values/keys.js';
import type { Field, Layout } from './layout/layout.js';
import { checkStrayRows } from './values/stray-rows.js';
import { openLayout } from './open-layout.js';
import { readOptionsSchema, type ReadOptions, type ReadOptionsInput } from './parts/options.js';
import { warnOfOpenMeteoMeans } from './replies/index.js';
import { Report } from './parts/report.js';
import type { Table } from './parts/table.js';
import { chooseTimeSource } from './time/choose-source.js';
import { readKnownTimes } from './time/known-times.js';
import { placeRows } from './time/place-rows.js';
import { readStamps } from './time/read-stamps.js';
import { nameColumns } from './values/name-columns.js';
import { checkPlausibility } from './values/plausibility.js';
import { readValues } from './values/read-values.js';

/** The unnamed count of rows that data frames write first. */
function isRowCounter(field: Field, { sample }: Layout): boolean {
  const numbers = sample.slice(0, 20).map((cells) => timeNumber(cells[0]));
  const isUnnamed = field.index === 0 && (!field.isNamed || /^(unnamed 0|index|序号)$/.test(field.words));
  return isUnnamed && numbers.every((number, row) => number === numbers[0]! + row);
}

/** A number that names a series, and so has one whole value for each. */
function isIdentifier(field: Field, { sample }: Layout, groups: RowGroups): boolean {
  const values = new Set(sample.map((cells) => timeNumber(cells[field.index])));
  const declaresUnit = field.name.endsWith(']');
  return (
    holdsIds(field, sample) &&
    !declaresUnit &&
    values.size <= groups.labels.length &&
    [...values].every(Number.isInteger)
  );
}

function valueFields(layout: Layout, fields: Field[], groups: RowGroups, options: ReadOptions): Field[] {
  if (options.valueColumns?.length)
    return [...new Set(options.valueColumns.map((name) => findColumn(fields, name, 'valueColumns')))];
  const holdsNumbers = (field: Field) => field.hasNumbers || (field.kind === 'missing' && field.isNamed);
  return fields.filter(
    (field) => holdsNumbers(field) && !isRowCounter(field, layout) && !isIdentifier(field, layout, groups),
  );
}

/** Reads a file as columns on a regular UTC axis, or throws a UserError that names the row and the cure. */
export function readTable(bytes: Uint8Array, input: ReadOptionsInput = {}): Table {
  const options = parseInput(readOptionsSchema, input);
  const report = new Report();
  try {
    return readColumns(bytes, options, report);
  } catch (error) {
    const { encodingDoubt, layoutDoubt } = report;
    const doubts = [encodingDoubt && `${encodingDoubt} If they look right: `, layoutDoubt && `${layoutDoubt} If not: `];
    if (!(error instanceof UserError) || !doubts.some(Boolean) || error.code === 'LIMIT_EXCEEDED') throw error;
    const [{ code, message, field }] = error.problems as [Problem];
    throw userError(code, doubts.join('') + message, field);
  }
}

function readColumns(bytes: Uint8Array, options: ReadOptions, report: Report): Table {
  const layout = openLayout(bytes, options, report);
  const [headerRow] = layout.headerRows;
  report.note(headerRow === undefined ? 'No header.' : `Header in row ${layout.grid.rowNumber(headerRow)}.`);

  const knownAt =
    options.knownAtColumn === undefined ? undefined : findColumn(layout.fields, options.knownAtColumn, 'knownAtColumn');
  const time = chooseTimeSource(layout, options, report, knownAt);
  const stamps = readStamps(layout, time.source, options, report);
  const footer = checkStrayRows(layout, time.source, stamps.wallMs, report);

  const others = layout.fields.filter((field) => !time.fields.has(field) && field !== knownAt);
  const groups = groupRows(layout, others, stamps, options, report);
  const axis = placeRows(layout, time, stamps, groups.ofRow, options, report);

  const rest = others.filter((field) => !groups.fields.includes(field));
  const knownAtMs = knownAt && readKnownTimes(layout, knownAt, options, report);
  const read = readValues(
    layout,
    {
      fields: valueFields(layout, rest, groups, options),
      hasUsDates: stamps.order === 'mdy',
      groups,
      axis,
      knownAtMs,
    },
    options,
    report,
  );
  const used = new Set(
    [...time.source.fields, ...(time.otherEnd?.fields ?? []), ...groups.fields, ...read.map(({ field }) => field)].map(
      ({ index }) => index,
    ),
  );
  const unread = layout.fields.filter(
    (field) => (field.isNamed || field.kind !== 'missing') && !used.has(field.index) && field !== knownAt,
  );
  const unreadNames = listNames(unread.map((field) => field.name));
  if (read.length === 0)
    throw userError(
      'INVALID_INPUT',
      `The file has times, but no column of numbers${unread.length > 0 ? `: not ${unreadNames}` : ''}.`,
    );
  if (unread.length > 0) report.note(`Not read as values: ${unreadNames}.`);

  const columns = nameColumns(read, groups.labels, { layout, footer }, options, report);
  checkPlausibility(columns, axis, report);
  if (!axis.isEnd && axis.stepMs < DAY_MS) warnOfOpenMeteoMeans(layout, columns, report);
  const { startMs, length, rowOfOtherLength } = axis;
  if (rowOfOtherLength) report.warn(`${rowOfOtherLength}. It is read as one step. If that is wrong, correct its end.`);
  // A name is a slice of the file's text, and would keep all of that in memory; a clone is not.
  return {
    startMs,
    stepMinutes: axis.stepMs / MINUTE_MS,
    length,
    columns: columns.map((column) => ({
      ...column,
      ...structuredClone({ name: column.name, fullName: column.fullName, unit: column.unit }),
    })),
    ...structuredClone({ rowOfOtherLength, warnings: report.warnings, notes: report.notes }),
  };
}
