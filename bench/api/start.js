import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from 'simple-statistics';
import { startProgram } from '../../test/support/cli.js';

const TARGET_SECONDS = { first: 90, later: 5 };
const PATIENCE_MS = 900_000;

async function secondsToDemo(dataFolder) {
  const startMs = performance.now();
  const npm = startProgram('npm', ['start'], { PORT: '0', WINDLASS_DATA_DIR: dataFolder });
  try {
    await npm.waitFor(/Ctrl-C stops it/, PATIENCE_MS);
    if (!npm.stdout.includes('Total cost')) throw new Error(`The demo showed no schedule:\n${npm.stderr}`);
    return (performance.now() - startMs) / 1000;
  } finally {
    await npm.stop();
  }
}

/** From `npm start`, with PostgreSQL stopped, until the demo is printed: on a new data folder, then on the same. */
export async function start({ quick }) {
  const dataFolder = mkdtempSync(join(tmpdir(), 'windlass-bench-'));
  try {
    const first = await secondsToDemo(dataFolder);
    const later = [];
    for (let round = 0; round < (quick ? 1 : 3); round++) later.push(await secondsToDemo(dataFolder));
    console.log(`First start: ${first.toFixed(1)} s. A later start: ${median(later).toFixed(1)} s.`);
    return first <= TARGET_SECONDS.first && median(later) <= TARGET_SECONDS.later;
  } finally {
    rmSync(dataFolder, { recursive: true, force: true });
  }
}
