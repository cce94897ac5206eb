import { readFile, stat } from 'node:fs/promises';
import { type Command, InvalidArgumentError } from 'commander';
import { userError } from '../../core/errors.js';
import { parseInput } from '../../core/validation.js';
import { checkFileSize, readOptionsSchema, readOptionsShape, type ReadOptions } from '../../tables/index.js';

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** Names and marks may hold commas, so a list is given by repeating its flag. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addTableOptions(command: Command): Command {
  return command
    .optionsGroup('Reading the file (needed only where it is ambiguous):')
    .option('--time-zone <zone>', 'zone of times without an offset, such as Europe/Berlin or UTC+01:00')
    .option('--date <yyyy-mm-dd>', 'day of a table that has only times of day')
    .option('--stamp <start|end>', 'which end of its interval a time marks')
    .option('--step-minutes <minutes>', 'length of an interval', wholeNumber)
    .option('--drop-skipped-hour', 'leave out rows in the hour that the clocks skip in spring')
    .option('--date-order <dmy|mdy|ymd>', 'order of day, month and year')
    .option('--decimal <point|comma>', 'decimal mark')
    .option('--unit <unit>', 'unit of the columns whose header names none')
    .option('--missing <mark>', 'values that mean "missing", such as -99 (repeatable)', repeated)
    .option('--duplicates <first|last|mean>', 'what to keep where rows for one time disagree')
    .option('--time-columns <name>', 'columns that hold the time (repeatable)', repeated)
    .option('--key-columns <name>', 'columns that say which series a row belongs to (repeatable)', repeated)
    .option('--value-columns <name>', 'read only these columns (repeatable)', repeated)
    .option('--known-at-column <name>', 'column that says when a row became known')
    .option('--header-row <row>', 'row of the column names; 0 if there is none', wholeNumber)
    .option('--sheet <name>', 'sheet of a workbook')
    .option('--table <number>', 'which of several tables or auctions in the file, from 1', wholeNumber)
    .option('--separator <mark>', 'mark between cells, or "tab" or "space"')
    .option('--encoding <name>', 'text encoding, such as windows-1250')
    .optionsGroup('Options:');
}

/** The reader's options among a command's parsed flags. */
export function tableOptions(flags: object): ReadOptions {
  const given = Object.entries(flags).filter(([name]) => name in readOptionsShape);
  return parseInput(readOptionsSchema, Object.fromEntries(given));
}

/** A table's bytes. A file past the size limit is refused without being read. */
export async function readTableFile(path: string): Promise<Buffer> {
  const unreadable = ({ code }: NodeJS.ErrnoException): never => {
    throw userError('INVALID_INPUT', `Cannot read ${path}: ${code === 'ENOENT' ? 'there is no such file' : code}.`);
  };
  checkFileSize((await stat(path).catch(unreadable)).size);
  return readFile(path).catch(unreadable);
}
