import { cellKind } from '../cells/kind.js';
import { foldName } from '../parts/find-column.js';
import { parseUnit, unitInName } from '../parts/units.js';
import { toWords, type Field } from './layout.js';

/** What may be a fact stated around a table, as `name: value`, as `name,value`, or as a row of names above a row of values. */
export function statedFacts(rows: string[][], name: RegExp): string[] {
  return rows.flatMap((cells, row) =>
    cells.flatMap((cell, column) => {
      const [label = '', ...value] = cell.slice(0, 200).split(/[:=]/);
      if (!name.test(toWords(label))) return [];
      const isPair = cells.filter(Boolean).length <= 2 && column === 0;
      const beside = value.join(':').trim();
      return beside ? [beside] : [isPair ? cells[1] : '', rows[row + 1]?.[column]].flatMap((text) => text || []);
    }),
  );
}

/** A column's unit from a legend, such as `P: system power (W)`, `electricity in kW` or `GHI Units` above `W/m2`. */
export function legendUnits(rows: string[][]): (field: Field) => string | undefined {
  const units = new Map<string, string>();
  const add = (name: string, unit?: string) => unit && units.set(foldName(name), unit);
  for (const [row, cells] of rows.entries()) {
    const line = cells.join(',').slice(0, 500).replace(/,+$/, '');
    const [, name = '', bracketed = ''] = /^[#\s]*([^\s:]+):?\s.*(\([^()]*\))\s*$/.exec(line) ?? [];
    add(name, unitInName(bracketed));
    for (const [, subject = '', unit = ''] of line.matchAll(/\b(\w+) in ([^\s,]+)/g)) add(subject, parseUnit(unit));
    for (const [column, cell] of cells.entries()) {
      if (/ units?$/i.test(cell)) add(cell.replace(/ units?$/i, ''), parseUnit(rows[row + 1]?.[column] ?? ''));
    }
  }
  const common = statedFacts(rows, /^(units?|einheit|单位)$/).flatMap((text) => parseUnit(text) ?? []);
  return (field) => units.get(foldName(field.name)) ?? (common.length === 1 ? common[0] : undefined);
}

/** The one unit that titles give, as in `Prices in EUR/MWh` or `Generation (MW)`; a figure such as `Size (MW): 5` is no title. */
export function titleUnit(preamble: string[][]): string | undefined {
  const hasNumber = (cells: string[] = []) => cells.some((cell) => cellKind(cell) === 'number');
  const units = preamble
    .filter((cells, row) => !hasNumber(cells) && !hasNumber(preamble[row + 1]))
    .flatMap((cells) => [
      ...cells
        .join(' ')
        .slice(0, 500)
        .matchAll(/[([]([^()[\]]+)[)\]](?! ?[:=]? ?\d)|\bin (\S+?)[.,;]?(?= |$)/g),
    ])
    .flatMap(([, bracketed, stated]) => parseUnit(bracketed ?? stated!) ?? [])
    .filter((unit) => unit.includes('W'));
  return new Set(units).size === 1 ? units[0] : undefined;
}
