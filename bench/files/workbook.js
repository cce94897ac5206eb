import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import writeExcelFile from 'write-excel-file/node';

const COLUMNS = 8;
/** Each gives every cell of the sheet in `bytes`, and counts the rows. */
const READERS = {
  own: `const { openBook } = await import('./dist/tables/workbook/book.js');
    const { sheetGrid } = await import('./dist/tables/workbook/sheet-grid.js');
    const read = (bytes) => {
      const book = openBook(bytes);
      const grid = sheetGrid(book, book.sheets[0].path);
      for (let index = 0; index < grid.length; index++) grid.row(index);
      return grid.length;
    };`,
  'read-excel-file': `const { readSheet } = await import('read-excel-file/node');
    const read = async (bytes) => (await readSheet(bytes)).length;`,
};

function measure(reader, path) {
  const program = `${READERS[reader]}
    const bytes = (await import('node:fs')).readFileSync(process.argv[1]);
    const before = process.cpuUsage();
    const rows = await read(bytes);
    const { user, system } = process.cpuUsage(before);
    console.log(JSON.stringify({ rows, cpuS: (user + system) / 1e6, peakMb: process.resourceUsage().maxRSS / 1024 }));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program, path]));
}

/** The workbook reader against a library's, each in its own process, on a synthetic sheet of quarter hours. */
export async function workbook() {
  const rows = Array.from({ length: 105_000 }, (_, row) => [
    { value: new Date(Date.UTC(2022, 0, 1, 0, 15 * row)), format: 'yyyy-mm-dd hh:mm' },
    ...Array.from({ length: COLUMNS }, (_, column) => ((row * (column + 7)) % 99_991) / 100),
  ]);
  const folder = mkdtempSync(join(tmpdir(), 'windlass-workbook-'));
  try {
    const path = join(folder, 'sheet.xlsx');
    writeFileSync(path, await writeExcelFile(rows).toBuffer());
    const [own, library] = Object.keys(READERS).map((reader) => ({ reader, ...measure(reader, path) }));
    console.table([own, library]);
    const [time, memory] = [library.cpuS / own.cpuS, library.peakMb / own.peakMb];
    console.log(`The library takes ${time.toFixed(1)} times the CPU time and ${memory.toFixed(1)} times the memory.`);
    return own.rows === library.rows && Math.max(time, memory) >= 1.5 && Math.min(time, memory) >= 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
