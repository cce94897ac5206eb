import { userError } from '../../core/errors.js';
import { quote } from '../parts/find-column.js';
import type { Field, Layout } from '../layout/layout.js';
import { legendUnits, titleUnit } from '../layout/metadata.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import type { TableColumn } from '../parts/table.js';
import { parseUnit, unitInName } from '../parts/units.js';
import type { ColumnBuilder } from './column-builder.js';
import { withUnit } from './shares.js';

/** A row of units outranks the name, unless the name only says more: EUR/MWh above €. */
function headerUnit({ name, unit }: Field, report: Report): string | undefined {
  const inName = unitInName(name);
  if (!unit || inName?.startsWith(`${unit}/`)) return inName;
  if (inName && parseUnit(inName) && !`${unit}/`.startsWith(`${inName}/`)) {
    report.warn(`${quote(name)} is read in ${unit}, as the row of units says, and not in ${inName}.`);
  }
  return unit;
}

/** Makes a named column of each series that was read, with the unit that the file or the option gives it. */
export function nameColumns(
  read: { field: Field; builders: ColumnBuilder[] }[],
  labels: string[],
  { layout, footer }: { layout: Layout; footer: string[][] },
  options: ReadOptions,
  report: Report,
): TableColumn[] {
  const taken = new Set<string>();
  const optionUnit = options.unit && (parseUnit(options.unit) ?? options.unit);
  const headerUnits = new Map(read.map(({ field }) => [field, headerUnit(field, report)]));
  const legendUnit = legendUnits([...layout.preamble, ...footer]);
  // Where some column states its own unit, the title's is not meant for all.
  const statesUnits = read.some(
    ({ field, builders }) => headerUnits.get(field) ?? legendUnit(field) ?? builders.some(({ unit }) => unit),
  );
  const inTitle = statesUnits || optionUnit || labels.some(unitInName) ? undefined : titleUnit(layout.preamble);
  if (inTitle)
    report.warn(`Every column is read in ${inTitle}, as the title says. If that is wrong, set ${optionName('unit')}.`);
  const columns = labels.flatMap((label, group) =>
    read.map(({ field, builders }): TableColumn => {
      const { values, intervalsOfRow, knownAtMs, superseded, unit: besideValues } = builders[group]!;
      const fullName = [label, field.name].filter(Boolean).join(' / ');
      let name = label && read.length === 1 ? label : fullName;
      const hasTwin = layout.fields.some(
        (other) => other.index < field.index && other.hasNumbers && other.name === field.name,
      );
      if (taken.has(name) || hasTwin) {
        report.warn(
          `Two columns are named ${quote(name)}; the later one is read as ${quote(`${name} #${field.index + 1}`)}.`,
        );
        name = `${name} #${field.index + 1}`;
      }
      taken.add(name);
      const inHeader = headerUnits.get(field);
      if (besideValues && inHeader && !inHeader.startsWith(besideValues)) {
        throw userError(
          'AMBIGUOUS_INPUT',
          `The header gives ${quote(name)} in ${inHeader}, but its rows say ${besideValues}. Correct one of them.`,
        );
      }
      // A price headed only "EUR" leaves open what it is per.
      const completed = optionUnit?.startsWith(`${inHeader ?? besideValues}/`) ? optionUnit : undefined;
      const unit =
        completed ??
        inHeader ??
        besideValues ??
        unitInName(label) ??
        optionUnit ??
        legendUnit(field) ??
        inTitle ??
        null;
      const known = knownAtMs && { atMs: knownAtMs, superseded };
      return withUnit(
        { name, fullName: name === label ? fullName : undefined, unit: null, values, intervalsOfRow, known },
        unit,
      );
    }),
  );
  if (optionUnit && !columns.some(({ unit }) => unit === optionUnit)) {
    report.warn(`${optionName('unit', options.unit)} has no effect: the file states the unit of every column.`);
  }
  return columns;
}
