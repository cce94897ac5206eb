import { LIMITS } from '../../dist/platform/limits.js';
import { withCluster } from '../support/cluster.js';
import { dayAt, forkUntrained, isFinished, mutate, UNTRAINED, waitForRun } from '../support/demo.js';

const TARGET_SECONDS = 10;

/** Kills each worker that takes one long run, with an idle one standing by, until the run is given up. */
export function takeover() {
  return withCluster({ serveFlags: ['--demo'] }, async ({ client, startWorker }) => {
    await forkUntrained(client);
    let busy = await startWorker();
    const endless = { method: 'PSO', settings: { evaluations: 10_000_000 }, stepMinutes: 15, timeLimitSeconds: 600 };
    const { id } = (await mutate(client, 'dispatch-start', { ...UNTRAINED, day: dayAt(0), ...endless })).run;
    let run = await waitForRun(client, id, ({ status }) => status !== 'QUEUED');
    const seconds = [];
    while (!isFinished(run)) {
      const idle = await startWorker();
      const killedAtMs = Date.now();
      await busy.stop('SIGKILL');
      const before = run.startedAt;
      run = await waitForRun(client, id, (now) => now.startedAt !== before || isFinished(now));
      seconds.push((new Date(run.startedAt) - killedAtMs) / 1000);
      busy = idle;
      if (seconds.length === LIMITS.runAttempts) run = await waitForRun(client, id, isFinished);
    }
    console.log(`Taken up again after ${seconds.map((time) => time.toFixed(1)).join(', ')} s.`);
    console.log(`After ${seconds.length} killed workers the run is ${run.status} with ${run.error?.code}.`);
    return Math.max(...seconds) < TARGET_SECONDS && run.error?.code === 'WORKER_LOST';
  });
}
