import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fixed, printTable, readCase, timedSolve } from './support.js';

/** What release 1.0.0 reached with seed 1 and default settings; null where the case is infeasible. */
const COSTS = JSON.parse(readFileSync(new URL('released-costs.json', import.meta.url), 'utf8'));
const REPEATS_BELOW_MS = 1000;
/** Differences of less than this are the machine's. */
const NOISE = { ratio: 1.2, ms: 20 };

/** The quickest of three runs, where they are short enough for warming up to matter. */
async function warmSolve(solve, caseFile, method) {
  let best = await solve(caseFile, { method, seed: 1 });
  for (let repeat = 0; repeat < 2 && best.wallMs < REPEATS_BELOW_MS; repeat++) {
    const next = await solve(caseFile, { method, seed: 1 });
    if (next.wallMs < best.wallMs) best = next;
  }
  return best;
}

/** No reference case is dearer than in the release; with `--release CHECKOUT`, a built one, none is slower either. */
export async function released({ shared, quick, release }) {
  const earlier = release && (await import(pathToFileURL(resolve(release, 'bench/dispatch/support.js'))));
  const rows = [];
  for (const [name, costs] of Object.entries(COSTS)) {
    if (quick && name.startsWith('fleet-')) continue;
    for (const [method, cost] of Object.entries(costs)) {
      const now = await warmSolve(timedSolve, readCase(shared, name), method);
      const then = earlier && (await warmSolve(earlier.timedSolve, earlier.readCase(shared, name), method));
      const more = cost === null ? Number(now.status !== 'INFEASIBLE') : (now.totalCost ?? Infinity) - cost;
      const isSlower = then && now.wallMs > NOISE.ratio * then.wallMs + NOISE.ms;
      rows.push({
        Case: name,
        Method: method,
        'Dearer by': fixed(more, 4),
        ms: fixed(now.wallMs, 0),
        ...(then && { 'Released ms': fixed(then.wallMs, 0) }),
        Met: more <= 1e-4 + 1e-8 * Math.abs(cost) && !isSlower ? 'yes' : 'NO',
      });
    }
  }
  printTable('Against release 1.0.0', rows);
  return rows.every((row) => row.Met === 'yes');
}
