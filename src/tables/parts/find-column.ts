import { closest } from 'fastest-levenshtein';
import { userError } from '../../core/errors.js';

const MAX_NAMES_SHOWN = 12;

export function foldName(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
}

/** Users' text inside a message: quoted, and cut short. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

export function listNames(names: readonly string[]): string {
  const more = names.length - MAX_NAMES_SHOWN;
  return names.slice(0, MAX_NAMES_SHOWN).map(quote).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The column of that name, whatever its letter case; or the only one whose name begins with these whole words. */
export function findColumn<Column extends { name: string; index?: number }>(
  columns: readonly Column[],
  name: string,
  field?: string,
): Column {
  const wanted = foldName(name);
  const tests = [
    (found: string) => found === name,
    (found: string) => foldName(found) === wanted,
    (found: string) => foldName(found).startsWith(wanted) && /^ ?[([]/.test(foldName(found).slice(wanted.length)),
    (found: string) => foldName(found).startsWith(`${wanted} `),
  ];
  // Columns of one name are told apart by their number in the file.
  const numbered = ({ name, index }: Column) => (index === undefined ? name : `${name} #${index + 1}`);
  const byNumber = columns.find((column) => column.index !== undefined && foldName(numbered(column)) === wanted);
  if (byNumber) return byNumber;
  for (const test of tests) {
    const matches = columns.filter((column) => test(column.name));
    if (matches.length === 1) return matches[0]!;
    if (matches.length > 1) {
      const areAlike = new Set(matches.map((column) => column.name)).size < matches.length;
      const names = listNames(matches.map((column) => (areAlike ? numbered(column) : column.name)));
      throw userError('AMBIGUOUS_INPUT', `${quote(name)} fits several columns: ${names}. Give the full name.`, field);
    }
  }
  const names = columns.map((column) => column.name);
  const hint = names.length > MAX_NAMES_SHOWN ? ` Did you mean ${quote(closest(name, names))}?` : '';
  throw userError('INVALID_INPUT', `The file has no column ${quote(name)}. It has ${listNames(names)}.${hint}`, field);
}
