#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { UserError } from '../core/errors.js';
import { WINDLASS_VERSION } from '../core/package.js';
import { EXIT, printable } from './common/terminal.js';

// Loaded on demand, so that solving a case file does not wait for the server's libraries.
const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  serve: () => import('./commands/serve.js'),
  worker: () => import('./commands/worker.js'),
  apply: () => import('./commands/apply.js'),
  import: () => import('./commands/import.js'),
  dispatch: () => import('./commands/dispatch.js'),
  forecast: () => import('./commands/forecast.js'),
  inspect: () => import('./commands/inspect.js'),
  audit: () => import('./commands/audit.js'),
  export: () => import('./commands/export.js'),
  verify: () => import('./commands/verify.js'),
  key: () => import('./commands/key.js'),
  backup: () => import('./commands/backup.js'),
  restore: () => import('./commands/restore.js'),
};

function throwInsteadOfExiting(command: Command): Command {
  command.commands.forEach(throwInsteadOfExiting);
  return command.exitOverride();
}

async function run(): Promise<void> {
  const program = new Command('windlass')
    .description('Forecast, dispatch and audit a virtual power plant.')
    .version(WINDLASS_VERSION);
  const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2]);
  for (const [, load] of named.length > 0 ? named : Object.entries(COMMANDS)) {
    program.addCommand((await load()).command);
  }
  await throwInsteadOfExiting(program).parseAsync();
}

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await run();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof UserError) {
    for (const problem of error.problems) console.error(`error: ${printable(problem.message)}`);
    process.exitCode = EXIT.badInput;
  } else {
    throw error;
  }
}
