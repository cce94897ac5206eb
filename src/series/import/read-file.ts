import { sha256 } from '../../core/hash.js';
import { readTable, type ReadOptions, type Table } from '../../tables/index.js';

/** The slow part of an import, which needs no database and can run in another process. */
export function readFile({ content, options }: { content: Uint8Array; options: ReadOptions }): {
  table: Table;
  fileHash: string;
} {
  return { table: readTable(content, options), fileHash: sha256(content) };
}
