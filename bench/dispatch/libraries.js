import { seededRandom, randomNormal } from '../../dist/core/random.js';
import { branchAndCut } from '../../dist/dispatch/exact/branch.js';
import { withHighs } from '../../dist/dispatch/exact/convex/highs.js';
import { solveByInteriorPoint } from '../../dist/dispatch/exact/convex/interior-point.js';
import { solveBySimplex } from '../../dist/dispatch/exact/convex/simplex.js';
import { costOf } from '../../dist/dispatch/exact/convex/solution.js';
import { parseCase } from '../../dist/dispatch/index.js';
import { resolveCase } from '../../dist/dispatch/plant/resolve.js';
import { modelPlant } from '../../dist/dispatch/programme/plant.js';
import { trajectoryCase } from '../../dist/dispatch/uncertainty/cases.js';
import { modelTwoStages } from '../../dist/dispatch/uncertainty/model.js';
import { cpuMs, fixed, printTable, readCase, timedSolve } from './support.js';

/** A part of our own stays only while the library needs this many times as long for the same result. */
const CLEAR_WIN = 2;
/** HiGHS is stopped at this multiple of our time, but not within two seconds. */
const PATIENCE = { convex: 10, branching: 3 };
const TRAJECTORIES = 20;
const COMMITMENT = { initiallyOn: true, startupCost: 20, minUpHours: 3, minDownHours: 2 };

function stopAfter(ms) {
  const [endCpuMs, endWallMs] = [cpuMs() + ms, performance.now() + 6 * ms];
  return Object.assign(() => cpuMs() > endCpuMs, { secondsLeft: () => (endWallMs - performance.now()) / 1000 });
}

/** The quickest of some runs. */
async function timed(repeats, solve) {
  let best = { ms: Infinity };
  for (let repeat = 0; repeat < repeats; repeat++) {
    const startMs = cpuMs();
    const cost = await solve();
    if (cpuMs() - startMs < best.ms) best = { cost, ms: cpuMs() - startMs };
    if (cost === undefined) break;
  }
  return best;
}

/** HiGHS's own quadratic solver. */
function solveQuadratic(programme, shouldStop) {
  return withHighs(programme, programme, shouldStop, (model) => {
    const { native, units } = model;
    const diagonal = new Float64Array(programme.columnCount);
    for (const { column, of } of programme.squares) {
      diagonal[of] = (2 * programme.cost[column] * units.column[of] ** 2) / units.cost;
      native.changeColCost(column, 0);
    }
    const indices = [...diagonal.keys()].filter((column) => diagonal[column] > 0);
    const starts = [0];
    for (const curvature of diagonal) starts.push(starts.at(-1) + Number(curvature > 0));
    native.passHessian({
      format: 'triangular',
      dimension: diagonal.length,
      starts,
      indices,
      values: diagonal.filter(Boolean),
    });
    return model.run({}) === 'solved' ? model.solution().cost : undefined;
  });
}

async function convex({ shared, quick }) {
  const rows = [];
  for (const name of ['day-spring', 'day-quarter-hours', 'fleet-100', ...(quick ? [] : ['fleet-1000'])]) {
    const { programme } = modelPlant(resolveCase(readCase(shared, name)));
    const repeats = name.startsWith('day-') ? 20 : 1;
    const own = await timed(repeats + 1, () => solveByInteriorPoint(programme, programme, () => false).solution.cost);
    const limit = () => stopAfter(Math.max(2000, PATIENCE.convex * own.ms));
    const rivals = [
      await timed(repeats, async () => (await solveBySimplex(programme, programme, limit())).solution?.cost),
      await timed(repeats, () => solveQuadratic(programme, limit())),
    ];
    const ratios = rivals.map(({ cost, ms }) => ({ isSame: Math.abs(cost / own.cost - 1) < 1e-6, ratio: ms / own.ms }));
    const [simplex, quadratic] = ratios.map(
      ({ isSame, ratio }) => `${isSame ? '' : 'no optimum after '}${fixed(ratio, 1)}`,
    );
    const wins = ratios.every(({ isSame, ratio }) => !isSame || ratio >= CLEAR_WIN);
    rows.push({
      Case: name,
      'Own CPU ms': fixed(own.ms, 1),
      'Simplex, ×': simplex,
      'Quadratic, ×': quadratic,
      Met: wins ? 'yes' : 'NO',
    });
  }
  printTable('The interior-point method, and how many times as long HiGHS takes on the same relaxation', rows);
  return rows;
}

/** Synthetic errors that last for hours. */
function withTrajectories(caseFile, seed) {
  const random = seededRandom(seed);
  const noisy = (assets, field, spread) => {
    const vary = ({ [field]: values, capacityMw = Infinity }, error = 0) =>
      values.map((mw) =>
        Math.min(capacityMw, Math.max(0, mw * (1 + (error = 0.8 * error + spread * randomNormal(random))))),
      );
    return Object.fromEntries(assets.map((asset) => [asset.key, vary(asset)]));
  };
  const trajectories = Array.from({ length: TRAJECTORIES }, () => ({
    probability: 1 / TRAJECTORIES,
    availableMw: noisy([...caseFile.windFarms, ...caseFile.pvPlants], 'availableMw', 0.15),
    demandMw: noisy(caseFile.loads, 'demandMw', 0.025),
  }));
  return { ...caseFile, grid: { ...caseFile.grid, imbalanceSpread: 30 }, trajectories };
}

/** HiGHS's branch and cut with a binary for every pair, and tangents added at each of its solutions. */
async function branchInHighs(caseFile, shouldStop) {
  const model = modelTwoStages(
    caseFile,
    caseFile.trajectories.map((each) => resolveCase(trajectoryCase(caseFile, each))),
  );
  const { programme } = model;
  const request = { pairs: programme.pairs, points: [], relativeGap: 2.5e-5, maxNodes: 2 ** 31 - 1, shouldStop };
  let [cost, bound] = [Infinity, -Infinity];
  while (!shouldStop() && !((cost - bound) / Math.abs(bound) <= 5e-5)) {
    const { values, bound: reached } = await branchAndCut(programme, request);
    bound = Math.max(bound, reached);
    if (!values) break;
    request.points.push(values);
    costOf(programme, values);
    cost = Math.min(cost, model.costOf(values));
  }
  return { cost, gap: cost - bound };
}

async function branching({ shared, quick, seed }) {
  const rows = [];
  for (const name of ['day-spring', ...(quick ? [] : ['day-winter', 'day-negative-prices'])]) {
    const plain = withTrajectories(readCase(shared, name), seed);
    const gasUnits = plain.gasUnits.map((unit) => ({ ...unit, commitment: COMMITMENT }));
    for (const [variant, input] of Object.entries({
      plain,
      'commitment, CVaR': { ...plain, gasUnits, risk: { cvarWeight: 0.5 } },
    })) {
      const own = await timedSolve(input, { method: 'exact' });
      const rival = await timed(1, () =>
        branchInHighs(parseCase(input), stopAfter(Math.max(2000, PATIENCE.branching * own.cpuMs))),
      );
      rows.push({
        Case: `${name}, ${variant}`,
        'Own cost (gap)': `${fixed(own.totalCost, 2)} (${fixed(own.gap, 2)})`,
        'CPU s': fixed(own.cpuMs / 1000, 1),
        'HiGHS cost (gap)':
          rival.cost.cost < Infinity ? `${fixed(rival.cost.cost, 2)} (${fixed(rival.cost.gap, 2)})` : 'none',
        'HiGHS CPU s': fixed(rival.ms / 1000, 1),
        Met: rival.ms >= CLEAR_WIN * own.cpuMs ? 'yes' : 'NO',
      });
    }
  }
  printTable(`Branching over ${TRAJECTORIES} synthetic trajectories, and HiGHS given three times as long`, rows);
  return rows;
}

/** The solvers of our own against the library that could replace them. */
export async function libraries(options) {
  return [...(await convex(options)), ...(await branching(options))].every((row) => row.Met === 'yes');
}
