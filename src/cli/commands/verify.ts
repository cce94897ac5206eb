import { Command } from 'commander';
import { z } from 'zod';
import { parseInput } from '../../core/validation.js';
import { bundleSchema, hashSchema, verifyBundle, type BundleCheck } from '../../runs/index.js';
import { readDocument } from '../../tables/index.js';
import { readTableFile } from '../common/table-options.js';
import { EXIT, printable } from '../common/terminal.js';

const FAULTS_SHOWN = 10;

const flagsSchema = z.object({
  headHash: z.string().trim().toLowerCase().pipe(hashSchema).optional(),
  json: z.boolean().optional(),
});

function printCheck({ name, faults }: BundleCheck): void {
  console.log(`${faults.length === 0 ? 'ok    ' : 'FAILED'} ${name}`);
  for (const fault of faults.slice(0, FAULTS_SHOWN)) console.log(`       ${printable(fault)}`);
  if (faults.length > FAULTS_SHOWN) console.log(`       And ${faults.length - FAULTS_SHOWN} more.`);
}

async function verify(path: string, flags: object): Promise<void> {
  const { headHash, json } = parseInput(flagsSchema, flags);
  const bytes = await readTableFile(path);
  const bundle = parseInput(bundleSchema, readDocument(bytes, path, { maxBytes: bytes.length }));
  const checks = verifyBundle(bundle, headHash);
  const intact = checks.every((check) => check.faults.length === 0);
  const { pins, status } = bundle.run;
  process.exitCode = intact ? EXIT.done : EXIT.noResult;
  if (json)
    return console.log(JSON.stringify({ intact, runId: pins.id, status, headHash: bundle.chain.headHash, checks }));

  checks.forEach(printCheck);
  console.log(`${intact ? 'Intact' : 'Not intact'}: run ${printable(pins.id)} (${status}).`);
  if (intact && headHash === undefined) {
    console.log('This shows that the bundle agrees with itself. To tie it to the audit log, give --head-hash.');
  }
}

export const command = new Command('verify')
  .description("check a run's bundle by its hashes and its schedule, without a server; exit 1 if it was altered")
  .argument('<bundle>', 'a file from windlass export run')
  .option('--head-hash <hash>', 'a head hash of the audit log, taken after the run and kept elsewhere')
  .option('--json', 'print the outcome as JSON')
  .action(verify);
