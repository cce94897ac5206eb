import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A zombie, which has ended and only waits to be reaped, does not count. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || readFileSync(`/proc/${pid}/cmdline`).length > 0;
  } catch {
    return false;
  }
}

/** The process id of the PostgreSQL embedded in a data folder, if that is running. */
export function postgresPid(dataFolder) {
  const pidFile = join(dataFolder, 'postgresql', 'data', 'postmaster.pid');
  const pid = existsSync(pidFile) && parseInt(readFileSync(pidFile, 'utf8'));
  return pid && isRunning(pid) ? pid : undefined;
}
