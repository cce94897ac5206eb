import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { quote } from '../parts/find-column.js';
import { tooMany, type Cell } from '../parts/grid.js';
import type { RowGroups } from './keys.js';
import type { Field, Layout } from '../layout/layout.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import { andMore, type Report } from '../parts/report.js';
import type { Axis } from '../time/axis.js';
import { ColumnBuilder } from './column-builder.js';
import { findDecimalMarks } from './decimal-marks.js';
import { FieldReader } from './field-reader.js';
import { findRowUnits } from './unit-columns.js';

export interface ValuePlan {
  fields: Field[];
  groups: RowGroups;
  axis: Axis;
  /** The dates are month first. */
  hasUsDates: boolean;
  knownAtMs?: Float64Array;
}

function checkSize({ fields, groups, axis, knownAtMs }: ValuePlan): void {
  const columns = fields.length * groups.labels.length;
  if (columns > TABLE_LIMITS.columns) throw tooMany('columns', 'With a column for each key, the file');
  if (columns * axis.length * (knownAtMs || axis.stepsOfRow ? 2 : 1) <= TABLE_LIMITS.values) return;
  const cure = `Split the file, or choose columns with ${optionName('valueColumns')}.`;
  throw userError(
    'LIMIT_EXCEEDED',
    `${columns} columns of ${axis.length} intervals pass the limit of ${TABLE_LIMITS.values} values. ${cure}`,
  );
}

/** In a text file, a row of another width may have its values under the wrong names. */
function widthChecker({ grid, headerWidth, fields }: Layout, report: Report) {
  const width = headerWidth || fields.length;
  const needed = fields.findLastIndex((field) => field.isNamed || field.kind !== 'missing') + 1;
  const short = { count: 0, first: '' };
  return {
    check(cells: Cell[], rowNumber: number): void {
      if (grid.separator === undefined || cells.length === width) return;
      if (cells.length < needed && short.count++ === 0)
        short.first = `Row ${rowNumber} has only ${cells.length} of ${needed} cells`;
      if (cells.every((cell, column) => column < width || cell === '')) return;
      const cure = `Look for a ${JSON.stringify(grid.separator)} inside a number or a name, or set ${optionName('headerRow')}.`;
      throw userError(
        'INVALID_INPUT',
        `Row ${rowNumber} has ${cells.length} cells, but the header has ${width}. ${cure}`,
      );
    },
    finish: () =>
      short.count > 0 &&
      report.warn(
        `${short.first}${andMore(short.count)}. The last ones count as missing; check that the file is whole.`,
      ),
  };
}

function disagreement(
  { grid }: Layout,
  { axis, groups }: ValuePlan,
  { row, slot, field, held, value }: { row: number; slot: number; field: Field; held: number; value: number },
): Error {
  const stepsOf = (one: number) => axis.stepsOfRow?.[one] ?? 1;
  const other = axis.slotOfRow.findIndex(
    (from, one) => from !== -1 && from <= slot && slot < from + stepsOf(one) && groups.ofRow[one] === groups.ofRow[row],
  );
  const isSameInterval = stepsOf(other) === stepsOf(row) && axis.slotOfRow[other] === axis.slotOfRow[row];
  const cure = isSameInterval
    ? `Choose with ${optionName('duplicates', 'first|last|mean')}. If they are a doubled hour, set ${optionName('timeZone')}; if`
    : `Their intervals overlap: correct an end, or choose with ${optionName('duplicates', 'first|last')}. If they are`;
  return userError(
    'AMBIGUOUS_INPUT',
    `Rows ${grid.rowNumber(other)} and ${grid.rowNumber(row)} disagree: both are for ${formatInstant(axis.startMs + slot * axis.stepMs)}, and give ${quote(field.name)} as ${held} and ${value}. ` +
      `${cure} different series, ${optionName('keyColumns')}; if revisions, ${optionName('knownAtColumn')}.`,
    'duplicates',
  );
}

/** Reads every value into its series and interval. Columns that turn out to hold text are left out. */
export function readValues(
  layout: Layout,
  plan: ValuePlan,
  options: ReadOptions,
  report: Report,
): { field: Field; builders: ColumnBuilder[] }[] {
  checkSize(plan);
  const { grid } = layout;
  const { fields, groups, axis, knownAtMs } = plan;
  const marks = options.decimal
    ? fields.map(() => ({ mark: options.decimal }))
    : findDecimalMarks(layout, fields, plan.hasUsDates);
  const readers = fields.map((field, place) => new FieldReader(field, marks[place]!, options.missing ?? []));
  const holds = { hasKnownTimes: knownAtMs !== undefined, hasLongRows: axis.stepsOfRow !== undefined };
  const builders = fields.map(() => groups.labels.map(() => new ColumnBuilder(axis.length, holds, options.duplicates)));
  const widths = widthChecker(layout, report);
  const rowUnits = findRowUnits(layout, fields);
  for (let row = layout.first; row < grid.length; row++) {
    const slot = axis.slotOfRow[row]!;
    if (slot === -1) continue;
    const steps = axis.stepsOfRow?.[row] ?? 1;
    const cells = grid.row(row);
    const rowNumber = grid.rowNumber(row);
    const group = groups.ofRow[row]!;
    widths.check(cells, rowNumber);
    for (let place = 0; place < readers.length; place++) {
      const reader = readers[place]!;
      const builder = builders[place]![group]!;
      const value = reader.read(cells[reader.field.index] ?? '', rowNumber);
      if (Number.isNaN(value)) continue;
      if (knownAtMs && Number.isNaN(knownAtMs[row])) {
        throw userError(
          'INVALID_INPUT',
          `Row ${rowNumber} has values, but no valid time in ${quote(options.knownAtColumn!)}.`,
          'knownAtColumn',
        );
      }
      const unit = reader.cellUnit ?? rowUnits[place]?.(cells);
      if (unit && unit !== (builder.unit ??= unit)) {
        throw userError(
          'AMBIGUOUS_INPUT',
          `Row ${rowNumber} gives ${quote(reader.field.name)} in ${unit}, and rows before it in ${builder.unit}. Use one unit for a series.`,
        );
      }
      for (let covered = slot; covered < slot + steps; covered++) {
        const held = builder.put(covered, value, knownAtMs ? knownAtMs[row]! : NaN, steps);
        if (held !== undefined)
          throw disagreement(layout, plan, { row, slot: covered, field: reader.field, held, value });
      }
    }
  }
  widths.finish();
  if (marks.some(({ mark }) => mark === 'comma')) report.note('Numbers have a decimal comma.');
  return readers.flatMap((reader, place) =>
    reader.finish(report) ? [{ field: reader.field, builders: builders[place]! }] : [],
  );
}
