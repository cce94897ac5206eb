import { withCluster } from '../support/cluster.js';
import { forkUntrained, runStudy } from '../support/demo.js';

const TARGET_SPEED_UP = 1.6;
const WARM_UP_DAYS = 4;

/** The same PBIL study with one worker and with two, each after a short one that warms the engines. */
export function workers({ quick }) {
  const days = quick ? 8 : 24;
  return withCluster({ serveFlags: ['--demo'] }, async ({ client, startWorker }) => {
    await forkUntrained(client);
    const seconds = [];
    for (const count of [1, 2]) {
      await startWorker();
      await runStudy(client, WARM_UP_DAYS);
      seconds.push(await runStudy(client, days));
      console.log(`A study of ${days} days on ${count} worker(s): ${seconds.at(-1).toFixed(1)} s.`);
    }
    const speedUp = seconds[0] / seconds[1];
    console.log(`Speed-up: ${speedUp.toFixed(2)}.`);
    return speedUp >= TARGET_SPEED_UP;
  });
}
