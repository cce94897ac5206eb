import { writeFile } from 'node:fs/promises';
import { Command } from 'commander';
import { userError } from '../../core/errors.js';
import { exportRun, type Bundle } from '../../runs/index.js';
import { withStore } from '../common/store.js';
import { wholeNumber } from '../common/table-options.js';
import { printable } from '../common/terminal.js';

/** One line a part: a line for each number would make a fleet's bundle several times as large. */
function bundleText(bundle: Bundle): string {
  const parts = Object.entries(bundle).map(([name, part]) => `  "${name}": ${JSON.stringify(part)}`);
  // JSON leaves these control characters as they are, and a terminal may act on them.
  const escaped = parts.join(',\n').replace(/[\x7f-\x9f]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);
  return `{\n${escaped}\n}\n`;
}

async function exportRunTo(id: string, { output, through }: { output?: string; through?: number }): Promise<void> {
  const bundle = await withStore((context) => exportRun(context, id, through ?? 'head'));
  if (output === undefined) return void process.stdout.write(bundleText(bundle));
  await writeFile(output, bundleText(bundle), { flag: 'wx' }).catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === 'EEXIST' ? 'it exists already; choose another name' : code;
    throw userError('INVALID_INPUT', `Cannot write ${output}: ${cause}.`);
  });
  const lastEvent = bundle.run.pins.startSequence + bundle.chain.digests.length - 1;
  console.log(
    `Wrote ${printable(output)}. Its chain ends at audit event ${lastEvent}.\nHead hash: ${bundle.chain.headHash}`,
  );
}

export const command = new Command('export').description('take records out of the store');

command
  .command('run')
  .description('write a finished run as one bundle, which windlass verify checks without a server')
  .argument('<id>', "the run's id")
  .option('-o, --output <file>', 'write to this file instead of standard output')
  .option('--through <sequence>', 'end the chain of hashes at this audit event instead of the latest', wholeNumber)
  .action(exportRunTo);
