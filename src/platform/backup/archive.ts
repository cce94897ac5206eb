import type { AppliedMigration } from '../migrations.js';

// A backup is one gzip stream of sections: the manifest as JSON, then each table's rows in the text format of COPY, which
// every PostgreSQL version reads. A section is a run of chunks, each after its length in four bytes, ended by a length of 0.

export const BACKUP_FORMAT = 'windlass-backup/1';

export interface Manifest {
  format: string;
  windlassVersion: string;
  migrations: AppliedMigration[];
  tables: { name: string; columns: string[]; rows: number }[];
  sequences: { name: string; value: string }[];
  /** Queued and running jobs, as `graphile_worker.job_spec` objects. */
  jobs: object[];
}

function lengthOf(bytes: number): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes);
  return length;
}

export async function* writeSection(chunks: AsyncIterable<Buffer> | Buffer[]): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    if (chunk.length > 0) yield* [lengthOf(chunk.length), chunk];
  }
  yield lengthOf(0);
}

export class DamagedBackupError extends Error {}

export function sectionReader(source: AsyncIterable<Buffer>) {
  const chunks = source[Symbol.asyncIterator]();
  let unread: Buffer = Buffer.alloc(0);

  async function hasMore(): Promise<boolean> {
    if (unread.length > 0) return true;
    const next = await chunks.next().catch((error: Error) => Promise.reject(new DamagedBackupError(error.message)));
    if (!next.done) unread = next.value;
    return !next.done;
  }

  async function* take(bytes: number): AsyncGenerator<Buffer> {
    for (let left = bytes; left > 0;) {
      if (!(await hasMore())) throw new DamagedBackupError('it ends too soon');
      const piece = unread.subarray(0, left);
      unread = unread.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }

  async function readLength(): Promise<number> {
    const pieces = [];
    for await (const piece of take(4)) pieces.push(piece);
    return Buffer.concat(pieces).readUInt32BE();
  }

  return {
    async *section(): AsyncGenerator<Buffer> {
      for (let bytes = await readLength(); bytes > 0; bytes = await readLength()) yield* take(bytes);
    },
    /** Reading to the end is what makes gzip test its checksum. */
    async end(): Promise<void> {
      if (await hasMore()) throw new DamagedBackupError('more follows its end');
    },
  };
}

export function describeBackup({ tables, jobs }: Manifest): string {
  return `${tables.reduce((sum, { rows }) => sum + rows, 0)} rows and ${jobs.length} queued jobs`;
}
