import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { printTable } from '../dispatch/support.js';
import { isFinished, mutate, waitForRun } from '../support/demo.js';
import { DEMO, withRealDemo } from './support.js';

const TARGET_SECONDS = 5;
const DAYS = ['2024-07-07', '2024-08-14', '2024-10-27', '2024-12-12'];
const SOLVER = fileURLToPath(new URL('solve-once.js', import.meta.url));
const COMMITMENT = { initiallyOn: true, startupCost: 20, minUpHours: 3, minDownHours: 2 };

async function frozenCase(client, day, seed) {
  const { run } = await mutate(client, 'dispatch-start', { ...DEMO, day, seed, uncertainty: { trajectories: 20 } });
  await waitForRun(client, run.id, isFinished);
  return (await client.query('query ($id: ID!) { run(id: $id) { ... on DispatchRun { caseFile } } }', { id: run.id }))
    .run.caseFile;
}

function variantsOf(caseFile) {
  const committed = { ...caseFile, gasUnits: caseFile.gasUnits.map((unit) => ({ ...unit, commitment: COMMITMENT })) };
  const risk = { cvarWeight: 0.5 };
  return { demo: caseFile, CVaR: { ...caseFile, risk }, commitment: committed, both: { ...committed, risk } };
}

/** 20 trajectories for the demo plant, each solve in a new process, so that loading the solver is counted. */
export async function speed({ quick, seed, shared }) {
  const days = quick ? DAYS.slice(0, 1) : DAYS;
  const cases = await withRealDemo({ shared, workers: 1 }, async (client) => {
    const frozen = [];
    for (const day of days) frozen.push(await frozenCase(client, day, seed));
    return frozen;
  });
  const solves = cases.flatMap((caseFile, index) =>
    Object.entries(variantsOf(caseFile)).map(([variant, input]) => ({
      ...{ day: days[index], variant },
      ...JSON.parse(execFileSync(process.execPath, [SOLVER], { input: JSON.stringify(input) })),
    })),
  );
  printTable(
    '20 trajectories',
    solves.map(({ day, variant, ...figures }) => ({
      ...{ day, variant },
      ...Object.fromEntries(Object.entries(figures).map(([name, figure]) => [name, figure.toFixed(2)])),
    })),
  );
  return solves.every(({ seconds }) => seconds <= TARGET_SECONDS);
}
