import { sha256 } from '../../core/hash.js';
import { readTable, type ReadOptions, type Table, type TableColumn } from '../../tables/index.js';

/** The slow part of an import, which needs no database and can run in another process. */
export function readFile({ content, options }: { content: Uint8Array; options: ReadOptions }): {
  table: Table;
  fileHash: string;
} {
  return { table: readTable(content, options), fileHash: sha256(content) };
}

/** For an engine process. The columns go back one by one, since a server answers nobody while it takes in a message. */
export function readFileInParts(input: Parameters<typeof readFile>[0], send: (column: TableColumn) => void) {
  const { table, fileHash } = readFile(input);
  for (const column of table.columns) send(column);
  return { table: { ...table, columns: [] }, fileHash };
}
