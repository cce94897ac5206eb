import { type Command, InvalidArgumentError } from 'commander';
import { parseInput } from '../core/validation.js';
import { readOptionsSchema, readOptionsShape, type ReadOptions } from '../tables/index.js';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** Names may hold commas, so a list is given by repeating the flag or as several words. */
export function addTableOptions(command: Command): Command {
  return command
    .optionsGroup('Reading the file (needed only where it is ambiguous):')
    .option('--time-zone <zone>', 'zone of times without an offset, such as Europe/Berlin or UTC+01:00')
    .option('--stamp <start|end>', 'which end of its interval a time marks')
    .option('--step-minutes <minutes>', 'length of an interval', wholeNumber)
    .option('--date-order <dmy|mdy|ymd>', 'order of day, month and year')
    .option('--decimal <point|comma>', 'decimal mark')
    .option('--unit <unit>', 'unit of the columns whose header names none')
    .option('--missing <marks...>', 'values that mean "missing", such as -99')
    .option('--duplicates <first|last|mean>', 'what to keep where rows for one time disagree')
    .option('--time-columns <names...>', 'columns that hold the time')
    .option('--key-columns <names...>', 'columns that say which series a row belongs to')
    .option('--value-columns <names...>', 'read only these columns')
    .option('--known-at-column <name>', 'column that says when a row became known')
    .option('--header-row <row>', 'row of the column names; 0 if there is none', wholeNumber)
    .option('--sheet <name>', 'sheet of a workbook')
    .option('--separator <mark>', 'mark between cells, or "tab" or "space"')
    .option('--encoding <name>', 'text encoding, such as windows-1250')
    .optionsGroup('Options:');
}

/** The reader's options among a command's parsed flags. */
export function tableOptions(flags: object): ReadOptions {
  const given = Object.entries(flags).filter(([name]) => name in readOptionsShape);
  return parseInput(readOptionsSchema, Object.fromEntries(given));
}
