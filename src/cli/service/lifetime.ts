import { constants } from 'node:os';
import { captureConsole, logger } from '../../platform/logger.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const LONGEST_STEP_MS = 20_000;

export interface Lifetime {
  /** Registers something that is starting, to be stopped in reverse order. A signal waits for it to have started. */
  own<Resource>(starting: Resource | Promise<Resource>, stop: (resource: Resource) => unknown): Promise<Resource>;
}

/** One thing that will not stop must not keep the database running. */
async function attempt(stop: () => unknown): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_, reject) => (timer = setTimeout(reject, LONGEST_STEP_MS, new Error('Timed out.'))));
  await Promise.race([stop(), late]).catch((err: unknown) => logger.error({ err }, 'Something did not stop cleanly'));
  clearTimeout(timer);
}

/**
 * Runs a command, and stops what it started when it ends, fails or gets a signal. For a `service` a signal is the
 * ordinary way to end; any other command then exits as interrupted.
 */
export async function withLifetime<Result>(kind: 'service' | 'command', work: (lifetime: Lifetime) => Promise<Result>) {
  const stops: (() => unknown)[] = kind === 'service' ? [captureConsole()] : [];
  let stopping: Promise<void> | undefined;
  const stopAll = () =>
    (stopping ??= (async () => {
      for (let stop = stops.pop(); stop; stop = stops.pop()) await attempt(stop);
    })());

  let interrupted = false;
  // npm passes on a Ctrl-C that the terminal has delivered too, so a second signal means nothing.
  const onSignal = (signal: (typeof SIGNALS)[number]) => {
    interrupted = true;
    void stopAll().then(() => process.exit(kind === 'service' ? 0 : 128 + constants.signals[signal]));
  };
  const never = new Promise<never>(() => undefined);
  const own: Lifetime['own'] = async (starting, stop) => {
    stops.push(() => Promise.resolve(starting).then(stop, () => undefined));
    const resource = await starting;
    return interrupted ? never : resource;
  };

  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    const result = await work({ own });
    return kind === 'service' ? await never : result;
  } finally {
    await stopAll();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
