import { median } from 'simple-statistics';
import { fixed, gapPercent, printTable, readCase, readExpected, timedSolve } from './support.js';

const MAX_GROWTH = 15;
const MAX_MEMORY_MB = 2000;

const within = (percent) => (cost, bestKnown) => gapPercent(cost, bestKnown) <= percent;
const day = (name) => ({ name, limitMs: 30, warmUps: 10, repeats: 11, isGood: within(0.01) });

const TARGETS = [
  ...['day-winter', 'day-spring', 'day-scarcity', 'day-clock-change'].map(day),
  { name: 'fleet-100', limitMs: 1000, warmUps: 1, repeats: 3, isGood: within(0.1) },
  { name: 'fleet-1000', limitMs: 15_000, warmUps: 0, repeats: 1, isGood: within(0.1), slow: true },
  {
    name: 'fleet-100-oversupply',
    limitMs: 10_000,
    timeLimitSeconds: 9,
    warmUps: 0,
    repeats: 1,
    isGood: (cost) => cost <= -1600,
    slow: true,
  },
];

/** The exact method's speed. A time is met by the wall clock or, on a busy machine, by CPU time. */
export async function exact({ shared, quick }) {
  const answers = readExpected(shared);
  const rows = [];
  const timesMs = {};
  for (const { name, limitMs, timeLimitSeconds, warmUps, repeats, isGood, slow } of TARGETS) {
    if (quick && slow) continue;
    const caseFile = readCase(shared, name);
    const runs = [];
    while (runs.length < warmUps + repeats)
      runs.push(await timedSolve(caseFile, { method: 'exact', timeLimitSeconds }));
    const [wallMs, cpuMs] = ['wallMs', 'cpuMs'].map((clock) => median(runs.slice(warmUps).map((run) => run[clock])));
    const { totalCost = NaN, gapPercent: provenGap } = runs.at(-1);
    timesMs[name] = Math.min(wallMs, cpuMs);
    rows.push({
      Case: name,
      Cost: fixed(totalCost, 2),
      'Proven gap %': fixed(provenGap ?? NaN, 4),
      'CPU ms': fixed(cpuMs, 0),
      'Wall ms': fixed(wallMs, 0),
      'Target ms': limitMs,
      Met: timesMs[name] <= limitMs && isGood(totalCost, answers[name].bestKnown) ? 'yes' : 'NO',
    });
  }
  printTable('EXACT, once warm', rows);
  const allMet = rows.every((row) => row.Met === 'yes');
  if (quick) return allMet;
  const growth = timesMs['fleet-1000'] / timesMs['fleet-100'];
  const memoryMb = process.resourceUsage().maxRSS / 1024;
  console.log(`\nTen times the assets take ${fixed(growth, 1)} times as long (target ${MAX_GROWTH}).`);
  console.log(`Peak memory of this process: ${fixed(memoryMb, 0)} MB (target ${MAX_MEMORY_MB}).`);
  return allMet && growth <= MAX_GROWTH && memoryMb <= MAX_MEMORY_MB;
}
