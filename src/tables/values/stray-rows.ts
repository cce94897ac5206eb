import { userError } from '../../core/errors.js';
import { cellKind } from '../cells/kind.js';
import { quote } from '../parts/find-column.js';
import { countFilled, type Cell } from '../parts/grid.js';
import { optionName } from '../parts/options.js';
import { andMore, type Report } from '../parts/report.js';
import { timeText, type TimeSource } from '../time/source.js';
import { isComment } from '../layout/body.js';
import type { Field, Layout } from '../layout/layout.js';

const SUMMARY =
  /^((grand |sub-?)?totale?s?|sum|summe|gesamt|somme|mean|average|avg|mittel\w*|min\w*|max\w*)\b|合计|总计|小计|平均/i;
const MAX_LEGEND_ROWS = 200;

/**
 * Accounts for every row below the header that has no time: a footer, a note, a total or the header again is passed
 * over, and values without a readable time are refused. Returns the footer, which may be a legend.
 */
export function checkStrayRows(layout: Layout, source: TimeSource, wallMs: Float64Array, report: Report): string[][] {
  const { grid, first } = layout;
  const last = wallMs.findLastIndex((ms) => !Number.isNaN(ms));
  const joined = (cells: readonly Cell[]) => cells.filter((cell) => cell !== '').join(' | ');
  const above = new Set([...layout.preamble, ...layout.headerRows.map((index) => grid.row(index))].map(joined));
  const numbers = layout.fields.filter((field) => field.kind === 'number');
  const values = numbers.filter((field) => !source.fields.includes(field));
  const holds = (cells: Cell[], kind: string) => (field: Field) => cellKind(cells[field.index] ?? '') === kind;
  const footer: string[][] = [];
  const skipped = { count: 0, first: '' };
  for (let index = first; index < grid.length; index++) {
    if (!Number.isNaN(wallMs[index])) continue;
    const cells = grid.row(index);
    if (isComment(cells) || countFilled(cells) === 0 || above.has(joined(cells))) continue;
    const [where, time] = [`Row ${grid.rowNumber(index)}`, timeText(source, cells)];
    const hasValues = values.some(holds(cells, 'number'));
    const isSummary = cells.some((cell) => SUMMARY.test(String(cell)));
    if (hasValues && !isSummary && (index < last || /^\d/.test(time))) {
      const cure = `Correct the row, or set ${optionName('dateOrder')} or ${optionName('timeColumns')}.`;
      throw userError(
        'INVALID_INPUT',
        `${where} has values, but ${time ? `${quote(time)} is no valid time` : 'no time'}. ${cure}`,
      );
    }
    if (
      index < last &&
      !hasValues &&
      values.length > 0 &&
      values.every(holds(cells, 'text')) &&
      time !== '' &&
      !/^\d/.test(time)
    ) {
      throw userError(
        'INVALID_INPUT',
        `${where} starts a second table with other columns: ${quote(joined(cells))}. Put each table in a file of its own.`,
      );
    }
    if (index > last && !hasValues && !/^\d{2,4}[-./]\d/.test(time)) {
      if (footer.length < MAX_LEGEND_ROWS) footer.push(cells.map(String));
    } else if (skipped.count++ === 0) skipped.first = `${where} has no time and is left out: ${quote(joined(cells))}`;
  }
  if (skipped.count > 0) report.warn(`${skipped.first}${andMore(skipped.count)}.`);
  if (footer.length > 0) report.note(`The text below row ${grid.rowNumber(last)} is a footer.`);
  return footer;
}
