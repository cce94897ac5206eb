import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCli, startServe } from '../../test/support/cli.js';
import { apiClient } from '../../test/support/client.js';

/**
 * Runs `work` against `windlass serve --no-worker` on an embedded PostgreSQL of its own, as real processes on loopback.
 * Whatever the cluster started is stopped and deleted afterwards.
 */
export async function withCluster({ serveFlags = [], env: settings = {} }, work) {
  const dataFolder = mkdtempSync(join(tmpdir(), 'windlass-bench-'));
  const env = { WINDLASS_DATA_DIR: dataFolder, WINDLASS_ADMIN_KEY: randomBytes(24).toString('hex'), ...settings };
  const processes = [];
  const cluster = {
    dataFolder,
    env,
    /** A second call starts the server again on the same port. */
    async startServer() {
      const port = cluster.server ? new URL(cluster.server.url).port : '0';
      processes.push((cluster.server = await startServe(['--no-worker', ...serveFlags], { ...env, PORT: port })));
      cluster.client = apiClient(cluster.server.url, env.WINDLASS_ADMIN_KEY);
    },
    async startSecondServer(itsSettings) {
      processes.push(await startServe(['--no-worker'], { ...env, ...itsSettings }));
      return processes.at(-1);
    },
    async startWorker() {
      const worker = startCli(['worker'], env);
      processes.push(worker);
      await worker.waitFor(/"msg":"Ready"/);
      return worker;
    },
    /** Every line that its processes logged at the level `error`, or that is not JSON. */
    errorLog: () =>
      processes
        .flatMap(({ stderr }) => stderr.split('\n'))
        .filter((line) => /^(?!\{"level":"(info|warn)")./.test(line)),
  };
  try {
    await cluster.startServer();
    return await work(cluster);
  } finally {
    await Promise.all(processes.map((process) => process.stop()));
    rmSync(dataFolder, { recursive: true, force: true });
  }
}

/** The CPU time that a process has used; NaN where there is no /proc. */
export function cpuMsOf(pid) {
  if (process.platform !== 'linux') return NaN;
  const [userTicks, systemTicks] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11);
  return (Number(userTicks) + Number(systemTicks)) * 10;
}
