import { existsSync, lstatSync } from 'node:fs';
import { Command } from 'commander';
import { userError } from '../../core/errors.js';
import { describeBackup } from '../../platform/backup/archive.js';
import { writeBackup } from '../../platform/backup/write.js';
import { withDatabaseUrl } from '../common/store.js';
import { printable } from '../common/terminal.js';

export const command = new Command('backup')
  .description('write the whole store to one file; servers and workers may keep running')
  .argument('<file>', 'the file to write')
  .option('--force', 'replace the file if it exists')
  .action(async (file: string, { force }: { force?: boolean }) => {
    // The backup is renamed into place, which would put a file where /dev/stdout or a link was.
    if (existsSync(file) && !lstatSync(file).isFile()) {
      throw userError('INVALID_INPUT', `${file} is a folder, a link or a device; name an ordinary file.`);
    }
    if (!force && existsSync(file)) throw userError('ALREADY_EXISTS', `${file} exists; --force replaces it.`);
    const manifest = await withDatabaseUrl((url) => writeBackup(url, file));
    console.log(printable(`Wrote ${describeBackup(manifest)} to ${file}.`));
  });
