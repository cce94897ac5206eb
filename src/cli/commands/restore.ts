import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { verifyAudit } from '../../integrity/index.js';
import { userError } from '../../core/errors.js';
import { describeBackup } from '../../platform/backup/archive.js';
import { restoreBackup } from '../../platform/backup/restore.js';
import { withDatabaseUrl, withStore } from '../common/store.js';
import { EXIT, printable } from '../common/terminal.js';

async function restore(file: string): Promise<void> {
  if (!existsSync(file)) throw userError('NOT_FOUND', `There is no file ${file}.`);
  const manifest = await withDatabaseUrl((url) => restoreBackup(url, file));
  console.log(`Restored ${describeBackup(manifest)}.`);
  if (manifest.skippedTables.length > 0) {
    console.log(printable(`Left out tables that are not Windlass's: ${manifest.skippedTables.join(', ')}.`));
  }
  const { finding, eventCount, headHash } = await withStore((context) => verifyAudit(context, {}));
  if (finding) console.log(`The audit log is not intact. ${printable(finding.message)}`);
  else console.log(`The audit log is intact: ${eventCount} events.\nHead hash: ${headHash}`);
  process.exitCode = finding ? EXIT.noResult : EXIT.done;
}

export const command = new Command('restore')
  .description('fill a new data folder or an empty database from a backup, and verify its audit log')
  .argument('<file>', 'a file written by `windlass backup`')
  .action(restore);
