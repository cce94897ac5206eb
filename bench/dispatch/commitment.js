// npm run bench:dispatch -- commitment [--cases uc-ferc,uc-rts-july] [--methods exact,pbil,highs] [--quick]
// Leaving `highs` out of the methods saves five minutes on each of four cases. `--quick` takes one seed for three.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { branchAndCut } from '../../dist/dispatch/exact/branch.js';
import { costOf } from '../../dist/dispatch/exact/convex/solution.js';
import { parseCase } from '../../dist/dispatch/index.js';
import { resolveCase } from '../../dist/dispatch/plant/resolve.js';
import { modelPlant } from '../../dist/dispatch/programme/plant.js';
import { cpuMs, fixed, gapPercent, printTable, seedsFrom, timedSolve } from './support.js';

/** For each method, the percent above the best known cost and the seconds in which to get there. */
const TARGETS = {
  'uc-kazarlis-10': { exact: [0.01, 3], pbil: [0.1, 60] },
  'uc-kazarlis-20': { exact: [0.01, 10], pbil: [0.1, 60] },
  'uc-kazarlis-100': { exact: [0.01, 60], pbil: [0.1, 60] },
  'uc-rts-january': { exact: [0.5, 60], pbil: [1, 60], provenGap: 1, racesHighs: true },
  'uc-rts-july': { exact: [0.5, 60], pbil: [1, 60], provenGap: 1, racesHighs: true },
  'uc-california': { exact: [0.2, 60], pbil: [1, 60], racesHighs: true },
  'uc-ferc': { exact: [0.5, 120], pbil: [2, 120], racesHighs: true },
  'windy-commitment-a': { exact: [0.1, 20], pbil: [0.5, 60] },
  'windy-commitment-b': { exact: [0.1, 20], pbil: [0.5, 60] },
  'windy-commitment-c': { exact: [0.1, 20], pbil: [0.5, 60] },
  'book-valve-point-40': { pbil: [0.02, 60] },
};
const EARLY = { shareOfTime: 0.1, percent: 5 };
const HIGHS = { seconds: 300, timesSooner: 5 };
const MAX_MEMORY_MB = 4096;

function read(shared, name) {
  const json = (...path) => JSON.parse(readFileSync(join(shared, ...path), 'utf8'));
  return name.startsWith('windy-')
    ? [json('field/cases', `${name}.json`), json('field/cases/answers.json')[name]]
    : [json('cases/richer/inputs', `${name}.json`), json('cases/richer/expected.json')[name].bestKnown];
}

/** A solve, with the CPU seconds after which it reported each cost. */
async function traced(caseFile, options) {
  const [startMs, trace] = [cpuMs(), []];
  const onProgress = ({ bestCost }) => trace.push({ bestCost, seconds: (cpuMs() - startMs) / 1000 });
  return { ...(await timedSolve(caseFile, { ...options, onProgress })), trace };
}

/** HiGHS with its own settings on the whole programme, until it has proven its default gap of 0.01%. */
async function plainHighs(caseFile) {
  const startMs = cpuMs();
  const secondsLeft = () => HIGHS.seconds - (cpuMs() - startMs) / 1000;
  const { programme } = modelPlant(resolveCase(caseFile));
  const shouldStop = Object.assign(() => secondsLeft() <= 0, { secondsLeft });
  const request = { pairs: [], points: [], relativeGap: 1e-4, maxNodes: 2 ** 31 - 1, shouldStop };
  const { values } = await branchAndCut(programme, request);
  return { cost: values ? costOf(programme, values) : Infinity, seconds: (cpuMs() - startMs) / 1000 };
}

async function* measure(name, { shared, seed, quick }, methods) {
  const [input, bestKnown] = read(shared, name);
  const [caseFile, target] = [parseCase(input), TARGETS[name]];
  const row = (Method, Figure, value, most, seconds, digits = 4) => ({
    ...{ Case: name, Method, Figure, Value: fixed(value, digits), 'At most': most ?? '' },
    ...{
      'CPU s': seconds === undefined ? '' : fixed(seconds, 1),
      Met: most === undefined ? '' : value <= most ? 'yes' : 'NO',
    },
  });
  const highs = methods.includes('highs') && target.racesHighs ? await plainHighs(caseFile) : undefined;
  if (highs) yield row('highs', '% above best known', gapPercent(highs.cost, bestKnown), undefined, highs.seconds);

  for (const method of ['exact', 'pbil'].filter((each) => methods.includes(each) && target[each])) {
    const [percent, seconds] = target[method];
    const worst = async (timeLimitSeconds, seeds, most) => {
      const runs = [];
      for (const each of seedsFrom(seed, seeds))
        runs.push(await traced(caseFile, { method, seed: each, timeLimitSeconds }));
      const off = Math.max(...runs.map(({ totalCost }) => gapPercent(totalCost, bestKnown)));
      const longest = Math.max(...runs.map((run) => run.cpuMs)) / 1000;
      return [row(method, `% above best known in ${fixed(timeLimitSeconds, 1)} s`, off, most, longest), runs[0]];
    };
    const [line, result] = await worst(seconds, method === 'pbil' && !quick ? 3 : 1, percent);
    yield line;
    if (name.startsWith('uc-')) yield (await worst(EARLY.shareOfTime * seconds, 1, EARLY.percent))[0];
    if (method !== 'exact') continue;
    yield row(method, 'Proven gap, %', result.gapPercent ?? Infinity, target.provenGap);
    if (name === 'uc-ferc')
      yield row(method, 'Peak memory, MB', process.resourceUsage().maxRSS / 1024, MAX_MEMORY_MB, undefined, 0);
    if (!highs) continue;
    const reached = result.trace.find(({ bestCost }) => bestCost <= highs.cost + 1e-7 * Math.abs(highs.cost));
    yield row(
      method,
      "Seconds to HiGHS's last cost",
      reached?.seconds ?? Infinity,
      HIGHS.seconds / HIGHS.timesSooner,
      undefined,
      1,
    );
  }
}

export async function commitment(options) {
  const chosen = (list, known) => {
    const names = list?.split(',') ?? known;
    const unknown = names.find((name) => !known.includes(name));
    if (unknown) throw new Error(`There is no "${unknown}" here; choose from ${known.join(', ')}.`);
    return names;
  };
  const methods = chosen(options.methods, ['exact', 'pbil', 'highs']);
  const rows = [];
  for (const name of chosen(options.cases, Object.keys(TARGETS))) {
    for await (const row of measure(name, options, methods)) rows.push(row);
  }
  printTable('Commitment, in CPU time; PBIL is the worst of its seeds', rows);
  return rows.every((row) => row.Met !== 'NO');
}
