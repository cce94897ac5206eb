import { findColumn, foldName, listNames, quote } from '../parts/find-column.js';
import { reach, tooMany, type Cell } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { optionName, type ReadOptions } from '../parts/options.js';
import type { Report } from '../parts/report.js';
import type { Stamps } from '../time/read-stamps.js';
import { holdsIds } from '../layout/identifiers.js';
import type { Field, Layout } from '../layout/layout.js';

/** Which series each row belongs to. A wide table has one group, with an empty label. */
export interface RowGroups {
  fields: Field[];
  labels: string[];
  /** For each row of the grid, a place in `labels`. */
  ofRow: Uint16Array;
}

const MAX_CANDIDATES = 16;
const MAX_LABEL_LENGTH = 200;
/** Below this share, rows that repeat a time are a clock change or a correction, and no second series. */
const MIN_REPEATED_SHARE = 0.1;
const NAMES_A_THING =
  /(^| )(site|plant|farm|park|zone|area|region|station|series|variable|meter|turbine|inverter|asset|node|location|country|device|sensor)( |$)/;

/** Collects the distinct labels of a column, whatever their letter case and spaces. */
function labeller(rows: number) {
  const labels: string[] = [];
  const [written, folded] = [new Map<Cell, number>(), new Map<string, number>()];
  const ofRow = new Uint16Array(rows);
  const add = (row: number, cell: Cell) => {
    if (!written.has(cell) && labels.length <= TABLE_LIMITS.columns) {
      const label = String(cell).slice(0, MAX_LABEL_LENGTH).normalize('NFC').replace(/\s+/g, ' ');
      if (!folded.has(foldName(label))) folded.set(foldName(label), labels.push(label) - 1);
      written.set(cell, folded.get(foldName(label))!);
    }
    ofRow[row] = written.get(cell) ?? 0;
  };
  return { labels, ofRow, add };
}

/** The grouping by each field alone; undefined where it has too many labels. */
function groupBy({ grid, first }: Layout, fields: Field[], times: Float64Array): (RowGroups | undefined)[] {
  const labellers = fields.map(() => labeller(grid.length));
  const count = reach(fields);
  for (let row = first; row < grid.length && fields.length > 0; row++) {
    if (Number.isNaN(times[row])) continue;
    const cells = grid.row(row, count);
    labellers.forEach(({ add }, place) => add(row, cells[fields[place]!.index] ?? ''));
  }
  return labellers.map(({ labels, ofRow }, place) =>
    labels.length > TABLE_LIMITS.columns ? undefined : { fields: [fields[place]!], labels, ofRow },
  );
}

function combine(a: RowGroups, b: RowGroups, times: Float64Array): RowGroups | undefined {
  const places = new Map<number, number>();
  const labels: string[] = [];
  const ofRow = a.ofRow.map((group, row) => {
    if (Number.isNaN(times[row])) return 0;
    const pair = group * b.labels.length + b.ofRow[row]!;
    if (!places.has(pair) && labels.length <= TABLE_LIMITS.columns) {
      const parts = [a.labels[group]!, b.labels[b.ofRow[row]!]! || '(blank)'];
      places.set(pair, labels.push(parts.filter(Boolean).join(' / ')) - 1);
    }
    return places.get(pair) ?? 0;
  });
  return labels.length > TABLE_LIMITS.columns ? undefined : { fields: [...a.fields, ...b.fields], labels, ofRow };
}

function countRepeats(times: Float64Array, { ofRow }: RowGroups): number {
  const pairs = times.map((ms, row) => Math.floor(ms / 1000) * 4096 + ofRow[row]!).sort();
  return pairs.reduce((count, pair, place) => count + (pair === pairs[place - 1] ? 1 : 0), 0);
}

/** In a long layout, finds the fewest columns that tell apart the rows which share a time. */
export function groupRows(
  layout: Layout,
  others: Field[],
  { wallMs, offsetMs, elapsedMs }: Stamps,
  options: ReadOptions,
  report: Report,
): RowGroups {
  let groups: RowGroups = { fields: [], labels: [''], ofRow: new Uint16Array(layout.grid.length) };
  // Of two columns that tell the same rows apart the earlier is taken, so names come before numbers.
  const ids = others.filter((field) => holdsIds(field, layout.sample));
  const fields = [...others.filter((field) => field.kind === 'text'), ...ids];
  const keyColumns = options.keyColumns ?? (layout.grid.keyColumn === undefined ? undefined : [layout.grid.keyColumn]);
  if (fields.length === 0 && !keyColumns) return groups;
  const times = wallMs.map((ms, row) => ms + elapsedMs[row]! - (offsetMs[row] || 0));
  if (keyColumns) {
    for (const grouping of groupBy(
      layout,
      keyColumns.map((name) => findColumn(others, name, 'keyColumns')),
      times,
    )) {
      const combined = grouping && combine(groups, grouping, times);
      if (!combined) throw tooMany('columns', 'With a column for each key, the file');
      groups = combined;
    }
    return groups;
  }
  const candidates = groupBy(layout, fields.slice(0, MAX_CANDIDATES), times).filter(
    (one): one is RowGroups => one !== undefined && one.labels.length > 1,
  );
  const rows = times.reduce((count, ms) => count + (Number.isNaN(ms) ? 0 : 1), 0);
  let repeats = candidates.length > 0 ? countRepeats(times, groups) : 0;
  while (repeats >= rows * MIN_REPEATED_SHARE) {
    const tries = candidates.flatMap((candidate) => combine(groups, candidate, times) ?? []);
    const [best] = tries
      .map((next) => ({ next, left: countRepeats(times, next) }))
      .sort((a, b) => a.left - b.left || a.next.labels.length - b.next.labels.length);
    if (!best || repeats - best.left < (rows * MIN_REPEATED_SHARE) / 2) break;
    [groups, repeats] = [best.next, best.left];
  }
  if (groups.fields.length > 0)
    report.note(`Long layout: a series for each ${groups.fields.map((field) => quote(field.name)).join(' and ')}.`);
  for (const candidate of candidates.filter(({ fields: [field] }) => NAMES_A_THING.test(field!.words))) {
    if (combine(groups, candidate, times)?.labels.length === groups.labels.length) continue;
    report.warn(
      `The rows of ${listNames(candidate.labels)} in ${quote(candidate.fields[0]!.name)} are read as one series. To keep them apart, set ${optionName('keyColumns')}.`,
    );
  }
  return groups;
}
