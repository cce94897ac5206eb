import { Command, InvalidArgumentError, Option } from 'commander';
import type { z } from 'zod';
import { currencyWarnings } from '../../core/currency.js';
import { lookalikeWarnings } from '../../core/lookalikes.js';
import {
  DEFAULT_TIME_LIMIT_SECONDS,
  DISPATCH_METHODS,
  dispatchSettingsSchema,
  hasSchedule,
  listAssets,
  parseCase,
  seedSchema,
  solveCase,
  timeLimitSchema,
  type DispatchMethod,
  type DispatchSettings,
} from '../../dispatch/index.js';
import { readDocument } from '../../tables/index.js';
import { renderDispatch } from '../common/render-dispatch.js';
import { readTableFile } from '../common/table-options.js';
import { EXIT, printWarnings, startProgressBar } from '../common/terminal.js';

interface Flags {
  method: DispatchMethod;
  seed: number;
  timeLimit: number;
  set?: DispatchSettings;
  json?: boolean;
}

function checked<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new InvalidArgumentError(parsed.error.issues[0]!.message);
  return parsed.data;
}

function decimal(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

function setting(text: string, earlier: DispatchSettings = {}): DispatchSettings {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (!name || !value) throw new InvalidArgumentError('Write it as name=value, such as evaluations=5000.');
  const parsed = value === 'true' || value === 'false' ? value === 'true' : decimal(value);
  return checked(dispatchSettingsSchema, { ...earlier, [name]: parsed });
}

async function dispatch(path: string, flags: Flags): Promise<void> {
  const caseFile = parseCase(readDocument(await readTableFile(path), path, { warn: printWarnings }));
  const assetKeys = listAssets(caseFile).map(({ key }) => key);
  printWarnings([...currencyWarnings(caseFile.currency), ...lookalikeWarnings('asset key', assetKeys)]);
  const bar = startProgressBar();
  const result = await solveCase(caseFile, {
    method: flags.method,
    seed: flags.seed,
    timeLimitSeconds: flags.timeLimit,
    settings: flags.set,
    onProgress: ({ fraction, stage }) => bar.update(fraction, stage),
  }).finally(() => bar.stop());
  console.log(flags.json ? JSON.stringify(result) : renderDispatch(caseFile, result));
  process.exitCode = hasSchedule(result) ? EXIT.done : EXIT.noResult;
}

export const command = new Command('dispatch')
  .description('Solve a case file. Exits with 0 when there is a schedule, 1 when there is none, and 2 for bad input.')
  .argument('<case>', 'case file, in JSON or YAML')
  .addOption(new Option('--method <method>', 'how to solve it').choices(DISPATCH_METHODS).default('pbil'))
  .option('--seed <number>', 'seed of a search method', (text) => checked(seedSchema, decimal(text)), 1)
  .option(
    '--time-limit <seconds>',
    'return the best schedule so far after this long',
    (text) => checked(timeLimitSchema, decimal(text)),
    DEFAULT_TIME_LIMIT_SECONDS,
  )
  .option(
    '--set <name=value>',
    `a setting (repeatable): ${Object.keys(dispatchSettingsSchema.shape).join(', ')}`,
    setting,
  )
  .option('--json', 'print the whole result as JSON')
  .action(dispatch);
