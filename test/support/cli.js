import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { eventually } from './eventually.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/**
 * A test's command ends before V8's optimisers pay back, and they would take a third of its CPU time. Engine
 * processes do not inherit these flags, and benchmarks do not get them.
 */
const SHORT_LIFE_FLAGS = process.env.JEST_WORKER_ID ? ['--no-opt', '--liftoff-only', '--min-semi-space-size=32'] : [];

/** Without the developer's own settings, so that no test can reach their data, or any host but its own mocks. */
export function cleanEnvironment(env) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(WINDLASS_.*|DATABASE_URL|PORT|HOST)$/.test(name),
  );
  const apart = { WINDLASS_DATA_DIR: '/dev/null/no-data-folder', WINDLASS_OUTBOUND_HOSTS: '127.0.0.1' };
  return { ...Object.fromEntries(inherited), ...apart, ...env };
}

/** `stdout` and `stderr` grow as the program runs. */
export function startProgram(program, args, env = {}) {
  const child = spawn(program, args, { env: cleanEnvironment(env), stdio: 'pipe' });
  const cli = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    finished: once(child, 'close').then(([exitCode]) => ({ exitCode, stdout: cli.stdout, stderr: cli.stderr })),
    /** Waits for the pattern in either output, and returns its match. */
    async waitFor(pattern, timeoutMs) {
      const match = () => pattern.exec(cli.stdout) ?? pattern.exec(cli.stderr);
      await eventually(() => match() !== null || (child.exitCode ?? child.signalCode) !== null, timeoutMs);
      if (!match()) throw new Error(`${args.join(' ')} ended without ${pattern}:\n${cli.stdout}${cli.stderr}`);
      return match();
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return cli.finished;
    },
  };
  child.stdin.end();
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (cli[name] += text));
  return cli;
}

/** Starts `windlass ARGS`. */
export function startCli(args, env) {
  const runsAnEngine = ['dispatch', 'forecast'].includes(args[0]);
  return startProgram(process.execPath, [...(runsAnEngine ? [] : SHORT_LIFE_FLAGS), MAIN, ...args], env);
}

/** Runs `windlass ARGS` to its end: `{ exitCode, stdout, stderr }`. */
export function runCli(args, env) {
  return startCli(args, env).finished;
}

/** Starts `windlass serve` on a free port, unless `env` names one, and waits until it is ready. */
export async function startServe(args, env) {
  const cli = startCli(['serve', ...args], { PORT: '0', ...env });
  const [, url] = await cli.waitFor(/(http:\S+)\/graphql\n/);
  return Object.assign(cli, { url });
}
