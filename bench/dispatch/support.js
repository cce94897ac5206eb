import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseCase, solveCase } from '../../dist/dispatch/index.js';

function readJson(shared, ...path) {
  const file = join(shared, 'cases', ...path);
  if (!existsSync(file)) throw new Error(`${file} does not exist; give the folder that holds cases/ with --shared.`);
  return JSON.parse(readFileSync(file, 'utf8'));
}

export const readCase = (shared, name) => parseCase(readJson(shared, 'inputs', `${name}.json`));
export const readExpected = (shared) => readJson(shared, 'expected.json');

export const seedsFrom = (seed, count) => Array.from({ length: count }, (_, index) => seed + index);

export function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Percent above the best known cost; where that is zero, the difference itself. */
export function gapPercent(cost, bestKnown) {
  return (100 * ((cost ?? Infinity) - bestKnown)) / (Math.abs(bestKnown) || 100);
}

export const fixed = (value, digits) => value.toFixed(digits).replace(/^-(?=[0.]+$)/, '');

/** The time limit counts CPU time, so that a busy machine changes no result. */
export async function timedSolve(caseFile, options) {
  const start = { wallMs: performance.now(), cpuMs: cpuMs() };
  const result = await solveCase(caseFile, { ...options, nowMs: cpuMs });
  return { ...result, wallMs: performance.now() - start.wallMs, cpuMs: cpuMs() - start.cpuMs };
}

export function printTable(title, rows) {
  const heads = Object.keys(rows[0]);
  const lines = [heads, heads.map(() => '---'), ...rows.map(Object.values)];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}
