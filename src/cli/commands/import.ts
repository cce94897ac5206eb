import { basename } from 'node:path';
import { Command } from 'commander';
import { formatInstant } from '../../core/time.js';
import { freeMemoryIfLarge, readImport, storeImport, type ImportReport, type ReadImport } from '../../series/index.js';
import { withStore } from '../common/store.js';
import { addTableOptions, number, readTableFile, repeated, tableOptions } from '../common/table-options.js';
import { formatTable, printable, printWarnings } from '../common/terminal.js';

interface Flags {
  portfolio: string;
  column?: string[];
  knownAfterMinutes?: number;
  knownDaysBefore?: number;
  knownTime?: string;
  knownAt?: string;
  dropAboveCapacity?: boolean;
  dryRun?: boolean;
  again?: boolean;
  json?: boolean;
}

function columnChoice(text: string): { column: string; series?: string } {
  const split = text.lastIndexOf('=');
  return split > 0 ? { column: text.slice(0, split), series: text.slice(split + 1) } : { column: text };
}

/** Done before the store is opened: a bad file then fails at once, and its bytes are freed in time. */
async function readFromFlags(path: string, flags: Flags): Promise<ReadImport> {
  const { portfolio, dropAboveCapacity, dryRun, again } = flags;
  const rule = {
    afterMinutes: flags.knownAfterMinutes,
    daysBefore: flags.knownDaysBefore,
    time: flags.knownTime,
    at: flags.knownAt,
  };
  return readImport({
    portfolio,
    fileName: basename(path),
    options: tableOptions(flags),
    content: await readTableFile(path),
    columns: flags.column?.map(columnChoice),
    known: Object.values(rule).some((part) => part !== undefined) ? rule : undefined,
    dropAboveCapacity,
    dryRun,
    again,
  });
}

function printReport({ columns, ...report }: ImportReport): void {
  console.log(report.notes.map(printable).join('\n'));
  const [start, last] = [report.start, report.last].map((time) => formatInstant(time));
  console.log(`Intervals of ${report.stepMinutes} minutes; the first starts at ${start}, the last at ${last}.`);
  const rows = columns.map((column) => [
    column.name,
    `${column.seriesKey}${column.isNewSeries ? ' (new)' : ''}`,
    column.fileUnit && column.fileUnit !== column.unit ? `${column.fileUnit} → ${column.unit}` : (column.unit ?? ''),
    ...[column.added, column.revised, column.unchanged, column.missing].map(String),
  ]);
  console.log(formatTable(['Column', 'Series', 'Unit', 'Added', 'Revised', 'Unchanged', 'Missing'], rows, 3));
  printWarnings(report.warnings);
  if (report.dryRun) console.log('Dry run: nothing was stored.');
  else console.log(report.changed ? `Stored. The file's SHA-256 is ${report.fileSha256}.` : 'Nothing new to store.');
}

export const command = addTableOptions(
  new Command('import')
    .description("Store the columns of a CSV, TSV or xlsx file in a portfolio's series: all or nothing.")
    .argument('<file>', 'the file')
    .requiredOption('--portfolio <key>', 'the portfolio')
    .option('--column <name[=series]>', 'import this column, into this series (repeatable; default: all)', repeated)
    .option('--known-after-minutes <minutes>', 'values became known this long after their interval ended', number)
    .option('--known-days-before <days>', 'values became known this many days before their day…', number)
    .option('--known-time <hh:mm>', "…at this time in the portfolio's zone")
    .option('--known-at <time>', 'all values became known at this time, such as 2024-03-01T10:00:00Z')
    .option('--drop-above-capacity', 'count values above the capacity of the series or its asset as missing')
    .option('--dry-run', 'show what would be stored, and store nothing')
    .option('--again', 'import a file that was imported before, undoing later corrections')
    .option('--json', 'print JSON'),
).action(async (path: string, flags: Flags) => {
  const file = await readFromFlags(path, flags);
  freeMemoryIfLarge(file.table);
  const report = await withStore((context) => storeImport(context, file));
  const columns = report.columns.map(({ series: _series, ...column }) => column);
  if (flags.json) console.log(JSON.stringify({ ...report, columns }, null, 2));
  else printReport(report);
});
