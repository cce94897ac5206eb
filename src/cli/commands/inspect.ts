import { Command } from 'commander';
import { MINUTE_MS } from '../../core/time.js';
import { formatUtc, readTable, summarizeColumn } from '../../tables/index.js';
import { addTableOptions, readTableFile, tableOptions } from '../common/table-options.js';
import { formatTable, printable, printWarnings } from '../common/terminal.js';

const shown = (value: number | null) => (value === null ? '' : String(Number(value.toPrecision(13))));

export const command = addTableOptions(
  new Command('inspect')
    .description('Show how a CSV, TSV or xlsx file, or a reply of ENTSO-E or Open-Meteo, is read. Stores nothing.')
    .argument('<file>', 'the file')
    .option('--json', 'print JSON'),
).action(async (path: string, flags: { json?: boolean }) => {
  const options = tableOptions(flags);
  const table = readTable(await readTableFile(path), options);
  const { stepMinutes, warnings, notes } = table;
  const startOf = (index: number) => formatUtc(table.startMs + index * stepMinutes * MINUTE_MS);
  const [start, last] = [startOf(0), startOf(table.length - 1)];
  const columns = table.columns.map(summarizeColumn);
  if (flags.json) return console.log(JSON.stringify({ stepMinutes, start, last, warnings, notes, columns }, null, 2));

  console.log(notes.map(printable).join('\n'));
  console.log(
    `${table.length} intervals of ${stepMinutes} minutes; the first starts at ${start}, the last at ${last}.`,
  );
  const rows = columns.map(({ name, unit, count, missing, min, max, sum }) => [
    name,
    unit ?? '',
    ...[count, missing, min, max, sum].map(shown),
  ]);
  console.log(formatTable(['Column', 'Unit', 'Values', 'Missing', 'Min', 'Max', 'Sum'], rows, 2));
  printWarnings(warnings);
});
