import { runCli } from '../../test/support/cli.js';
import { mutate } from '../support/demo.js';

/** Runs `windlass ARGS`, and adds its wall time, CPU time and peak memory to the outcome. */
export async function measureCli(args, env = {}) {
  const startMs = performance.now();
  const outcome = await runCli(args, { ...env, NODE_OPTIONS: `--import ${new URL('usage.js', import.meta.url)}` });
  const usage = JSON.parse(/^usage (.*)$/m.exec(outcome.stderr)[1]);
  return { ...outcome, ...usage, seconds: (performance.now() - startMs) / 1000 };
}

export function formatUsage({ seconds, cpuSeconds, peakMb }) {
  return { 'wall s': +seconds.toFixed(1), 'CPU s': +cpuSeconds.toFixed(1), 'peak MB': Math.round(peakMb) };
}

export async function createPortfolio(client, key) {
  await mutate(client, 'portfolio-create', { key, timeZone: 'Europe/Berlin', currency: 'EUR' });
  return key;
}
