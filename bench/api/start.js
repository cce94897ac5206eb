import { median } from 'simple-statistics';
import { cpuMsOf, withCluster } from '../support/cluster.js';

const TARGET_SECONDS = 5;

/** From starting `windlass serve --demo` on existing data, with PostgreSQL stopped, until it is ready. */
export function start({ quick }) {
  return withCluster({ serveFlags: ['--demo'] }, async (cluster) => {
    const [seconds, cpuSeconds] = [[], []];
    for (let round = 0; round < (quick ? 1 : 5); round++) {
      await cluster.server.stop();
      const startMs = performance.now();
      await cluster.startServer();
      seconds.push((performance.now() - startMs) / 1000);
      cpuSeconds.push(cpuMsOf(cluster.server.pid) / 1000);
    }
    console.log(`Ready after ${median(seconds).toFixed(1)} s (server CPU ${median(cpuSeconds).toFixed(1)} s).`);
    return median(seconds) < TARGET_SECONDS;
  });
}
