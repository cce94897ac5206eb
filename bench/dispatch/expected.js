import { max, median } from 'simple-statistics';
import { fixed, gapPercent, printTable, readCase, readExpected, seedsFrom, timedSolve } from './support.js';

/** The gap in percent that each family may have; the first match counts. Infinity asks only for a schedule. */
const TARGETS = [
  [/^trap-/, { exact: 1e-6, pbil: 1e-6 }],
  [/^book-valve/, { pbil: 0.5 }],
  [/^commit-/, { exact: 0.01, pbil: 0.5 }],
  [/^fleet-100$/, { exact: 0.1, pbil: 1 }],
  [/^fleet-1000$/, { exact: 0.1, pbil: Infinity }],
  [/^fleet-/, { exact: Infinity, pbil: Infinity }],
  [/./, { exact: 0.01, pbil: 0.1 }],
];

/** The published figures are rounded. */
const rounding = (cost) => 1e-4 + 1e-6 * Math.abs(cost);

function judge(results, { status, bestKnown, lowerBound = -Infinity }, target) {
  if (status) return { met: results.every((result) => result.status === status), text: results[0].status };
  const gaps = results.map((result) => gapPercent(result.totalCost, bestKnown));
  const consistent = (result) =>
    result.totalCost >= lowerBound - rounding(bestKnown) && result.lowerBound <= bestKnown + rounding(bestKnown);
  return {
    met: median(gaps) <= target && results.every(consistent),
    text: fixed(median(gaps), 4) + (gaps.length > 1 ? ` (${fixed(max(gaps), 4)})` : ''),
  };
}

/** Every case against its known answer, through `solveCase` with default settings. */
export async function expected({ shared, seed, quick }) {
  const rows = [];
  for (const [name, answer] of Object.entries(readExpected(shared))) {
    const isFleet = name.startsWith('fleet-');
    if (quick && isFleet) continue;
    const caseFile = readCase(shared, name);
    const targets = TARGETS.find(([family]) => family.test(name))[1];
    const exact =
      targets.exact &&
      judge([await timedSolve(caseFile, { method: 'exact', timeLimitSeconds: 15 })], answer, targets.exact);
    const runs = [];
    for (const each of seedsFrom(seed, quick || targets.pbil === Infinity ? 1 : 5)) {
      runs.push(await timedSolve(caseFile, { method: 'pbil', seed: each }));
    }
    const pbil = judge(runs, answer, targets.pbil);
    rows.push({
      Case: name,
      'EXACT gap %': exact?.text ?? 'declined',
      'PBIL gap %': pbil.text,
      'PBIL CPU s': fixed(median(runs.map((run) => run.cpuMs)) / 1000, 1),
      'PBIL wall s': fixed(median(runs.map((run) => run.wallMs)) / 1000, 1),
      Met: pbil.met && (exact?.met ?? true) ? 'yes' : 'NO',
    });
  }
  printTable('Above the best known cost: median of five seeds (worst), or one seed for the largest', rows);
  return rows.every((row) => row.Met === 'yes');
}
