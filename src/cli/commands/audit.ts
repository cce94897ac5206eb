import { Command } from 'commander';
import { verifyAudit } from '../../integrity/index.js';
import { withStore } from '../common/store.js';
import { EXIT, printable, startProgressBar } from '../common/terminal.js';

async function verify(flags: { headHash?: string; fromHeadHash?: string; json?: boolean }): Promise<void> {
  const bar = startProgressBar();
  const verification = await withStore((context) =>
    verifyAudit(context, flags, (fraction) => bar.update(fraction, 'verifying')),
  ).finally(() => bar.stop());
  const { finding, eventCount, trustedThrough, headHash } = verification;
  const scope = trustedThrough > 0 ? ` after event ${trustedThrough},` : '';
  if (flags.json) console.log(JSON.stringify(verification));
  else if (finding) console.log(`Not intact. ${printable(finding.message)}`);
  else
    console.log(
      `Intact: ${eventCount - trustedThrough} events${scope} and every record that they seal.\nHead hash: ${headHash}`,
    );
  process.exitCode = finding ? EXIT.noResult : EXIT.done;
}

export const command = new Command('audit').description('work with the audit log');

command
  .command('verify')
  .description('find the first event or record that was altered; exit 1 if there is one')
  .option('--head-hash <hash>', 'a head hash kept from an earlier check, so that a cut-off tail shows')
  .option('--from-head-hash <hash>', 'a head hash that was found intact before: check only what came after it')
  .option('--json', 'print the outcome as JSON')
  .action(verify);
