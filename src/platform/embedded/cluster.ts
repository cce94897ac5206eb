import { randomBytes, randomInt } from 'node:crypto';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { giveToPostgres, runProgram } from './programs.js';

// A cluster's folder holds `data`, `password` and `server.log`. Callers hold the lock on the data folder.

const SETTINGS = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
max_connections = 200
shared_buffers = 256MB
dynamic_shared_memory_type = ${process.platform === 'win32' ? 'windows' : 'sysv'}
log_checkpoints = off
log_min_error_statement = panic
`;

const NO_SUCH_PID = 2 ** 31 - 2;

export function clusterUrl(folder: string, port: number): string {
  return `postgresql://windlass:${fs.readFileSync(join(folder, 'password'), 'utf8')}@127.0.0.1:${port}/postgres`;
}

export function lastLogLines(folder: string): string {
  const log = join(folder, 'server.log');
  return fs.existsSync(log) ? fs.readFileSync(log, 'utf8').trim().split('\n').slice(-3).join(' ') : '';
}

/** Made under another name first, so that an interrupted first start leaves no half of a cluster. */
export async function createClusterIfMissing(folder: string): Promise<void> {
  if (fs.existsSync(join(folder, 'data'))) return;
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  fs.rmSync(join(folder, 'draft'), { recursive: true, force: true });
  fs.writeFileSync(join(folder, 'password'), randomBytes(24).toString('hex'), { mode: 0o600 });
  [folder, join(folder, 'password')].forEach(giveToPostgres);
  await runProgram('initdb', folder, (path) => [
    ...['--pgdata', join(path, 'draft'), '--pwfile', join(path, 'password'), '--username', 'windlass'],
    ...['--auth', 'scram-sha-256', '--encoding', 'UTF8', '--locale', 'C'],
  ]);
  fs.appendFileSync(join(folder, 'draft', 'postgresql.conf'), SETTINGS);
  fs.renameSync(join(folder, 'draft'), join(folder, 'data'));
}

/** After a kill or a reboot the pid may be a zombie's or a stranger's; where there is a /proc, that shows. */
function isServer(pid: number, port: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(`-p\0${port}`);
  } catch {
    return false;
  }
}

/** The port of the cluster's server if that is running, whoever started it. */
export function runningPort(folder: string): number | undefined {
  const pidFile = join(folder, 'data', 'postmaster.pid');
  if (!fs.existsSync(pidFile)) return undefined;
  const lines = fs.readFileSync(pidFile, 'utf8').split('\n');
  const port = Number(lines[3]);
  if (isServer(Number(lines[0]), port)) return port;
  // Not deleted: the rest of the file lets PostgreSQL wait for the dead server's children.
  fs.writeFileSync(pidFile, [NO_SUCH_PID, ...lines.slice(1)].join('\n'));
  return undefined;
}

/** Processes that outlive the server still look for it on this port, whichever process starts it again. */
function lastPort(folder: string): number | undefined {
  const optionsFile = join(folder, 'data', 'postmaster.opts');
  const port = fs.existsSync(optionsFile) && /"-p" "(\d+)"/.exec(fs.readFileSync(optionsFile, 'utf8'))?.[1];
  return port ? Number(port) : undefined;
}

/** From below the range that the system gives to outgoing connections, so that it is still free after a restart. */
async function findFreePort(port = randomInt(20_000, 30_000)): Promise<number> {
  const isFree = await new Promise((resolve) => {
    const probe = createServer().once('error', () => resolve(false));
    probe.listen(port, '127.0.0.1', () => probe.close(() => resolve(true)));
  });
  return isFree ? port : findFreePort();
}

export async function startServer(folder: string, wantedPort?: number): Promise<number> {
  const port = wantedPort ?? (await findFreePort(lastPort(folder)));
  await runProgram('pg_ctl', folder, (path) => [
    ...['start', '--wait', '--timeout', '600', '--options', `-p ${port}`],
    ...['--pgdata', join(path, 'data'), '--log', join(path, 'server.log')],
  ]);
  return port;
}

export function stopServer(folder: string): Promise<void> {
  return runProgram('pg_ctl', folder, (path) => ['stop', '--wait', '--mode', 'fast', '--pgdata', join(path, 'data')]);
}
