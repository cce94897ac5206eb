import { permittedPortfolios, type Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { formatInstant } from '../../core/time.js';
import { hasSchedule } from '../../dispatch/index.js';
import { isId, type Run } from '../../platform/database.js';
import { spanOf } from '../../series/index.js';
import { costBasisOf } from '../dispatch/cost-basis.js';
import { readDispatchFiles } from '../dispatch/files.js';
import { requestOf } from '../dispatch/request.js';
import { describeRun, findDispatchRun } from '../lifecycle/state.js';
import { inputDifferences, readPlannedAssets, type RunSide } from './inputs.js';
import { costDifferences, curtailmentDifferences, scheduleDifferences, type Solved } from './results.js';

export const MAX_COMPARED_RUNS = 50;

export interface ComparisonFlag {
  code:
    | 'DIFFERENT_CURRENCY'
    | 'DIFFERENT_HORIZON'
    | 'DIFFERENT_STEP'
    | 'DIFFERENT_COST_BASIS'
    | 'BID_AGAINST_PLAN'
    | 'NO_SCHEDULE';
  message: string;
  run: Run;
}

interface Side extends RunSide {
  currency: string;
  solved: Solved | undefined;
}

function spanText(run: Run): string {
  const { fromMs, toMs } = spanOf(requestOf(run).horizon);
  return `${formatInstant(fromMs)} to ${formatInstant(toMs)}`;
}

function flagsOf(baseline: Side, { run, currency, solved }: Side): ComparisonFlag[] {
  const flags: ComparisonFlag[] = [];
  const flag = (code: ComparisonFlag['code'], finding: string) =>
    flags.push({ code, run, message: `The ${describeRun(run)} ${finding}.` });
  const [span, baselineSpan] = [run, baseline.run].map(spanText);
  const [step, baselineStep] = [run, baseline.run].map((side) => requestOf(side).horizon.stepMinutes);
  const [total, baselineTotal] = [run, baseline.run].map((side) => costBasisOf(side).words);
  if (currency !== baseline.currency)
    flag('DIFFERENT_CURRENCY', `is in ${currency}, the baseline in ${baseline.currency}`);
  if (span !== baselineSpan) flag('DIFFERENT_HORIZON', `covers ${span}, the baseline ${baselineSpan}`);
  if (step !== baselineStep) flag('DIFFERENT_STEP', `has steps of ${step} minutes, the baseline of ${baselineStep}`);
  if (run.isBid !== baseline.run.isBid)
    flag('BID_AGAINST_PLAN', run.isBid ? 'is a bid, the baseline a plan' : 'is a plan, the baseline a bid');
  else if (total !== baselineTotal)
    flag('DIFFERENT_COST_BASIS', `has as its total ${total}, the baseline ${baselineTotal}`);
  if (!solved) flag('NO_SCHEDULE', `is ${run.status} and has no schedule`);
  return flags;
}

/** The run less the baseline. What cannot be subtracted is null. */
function differenceOf(baseline: Side, side: Side) {
  const flags = flagsOf(baseline, side);
  const flagged = (...codes: ComparisonFlag['code'][]) => flags.some(({ code }) => codes.includes(code));
  const both =
    !flagged('BID_AGAINST_PLAN') && baseline.solved && side.solved && ([baseline.solved, side.solved] as const);
  const [first, second] = both ? [both[0].result, both[1].result] : [];
  const money = first && second && !flagged('DIFFERENT_CURRENCY');
  return {
    run: side.run,
    flags,
    inputs: inputDifferences(baseline, side),
    totalCost: money ? second.totalCost - first.totalCost : null,
    beyondGap: money ? isProvenCheaper(first, second) || isProvenCheaper(second, first) : null,
    costs: money ? costDifferences(first, second) : null,
    curtailment: first && second ? curtailmentDifferences(first.curtailment, second.curtailment) : null,
    emissionsTonnes: first && second ? second.emissions.totalTonnes - first.emissions.totalTonnes : null,
    schedules: both ? scheduleDifferences(...both, !flagged('DIFFERENT_HORIZON', 'DIFFERENT_STEP')) : null,
  };
}

/** A bound may lie above the cost of the same schedule by the solver's rounding. */
const ROUNDING_SHARE = 1e-9;

function isProvenCheaper({ totalCost }: Solved['result'], { lowerBound }: Solved['result']): boolean {
  return lowerBound - totalCost > ROUNDING_SHARE * Math.max(1, Math.abs(totalCost));
}

export type RunDifference = ReturnType<typeof differenceOf>;

export interface RunComparison {
  runs: Run[];
  baseline: Run;
  comparable: boolean;
  flags: ComparisonFlag[];
  differences: RunDifference[];
}

async function readSides(context: Context, runIds: readonly string[]): Promise<Side[]> {
  const { db } = context;
  const found = await db.run.findMany({
    where: { id: { in: runIds.filter(isId) }, kind: 'DISPATCH', portfolioId: permittedPortfolios(context, 'read') },
    include: { portfolio: { select: { currency: true } } },
  });
  const runs = [];
  for (const [index, id] of runIds.entries()) {
    const run = found.find((candidate) => candidate.id === id);
    // The single lookup has the words for why it was not found.
    if (!run) await findDispatchRun(context, id, 'read', `runIds[${index}]`);
    runs.push(run!);
  }
  const [files, assets] = await Promise.all([readDispatchFiles(db, [...runIds]), readPlannedAssets(db, runs)]);
  return runs.map(({ portfolio, ...run }, index) => {
    const { caseFile, inputs, resultFile: result } = (run.finishedAt && files[index]) ?? {};
    const solved = caseFile && result && hasSchedule(result) ? { caseFile, result } : undefined;
    return { run, currency: portfolio.currency, assets: assets[index]!, inputs, solved };
  });
}

/** Holds each run against the first. */
export async function compareRuns(context: Context, runIds: readonly string[]): Promise<RunComparison> {
  if (runIds.length < 2) throw userError('INVALID_INPUT', 'runIds: give at least two runs to compare.', 'runIds');
  if (runIds.length > MAX_COMPARED_RUNS) {
    throw userError('LIMIT_EXCEEDED', `runIds: at most ${MAX_COMPARED_RUNS} runs can be compared at once.`, 'runIds');
  }
  const [baseline, ...others] = (await readSides(context, runIds)) as [Side, ...Side[]];
  const differences = others.map((side) => differenceOf(baseline, side));
  const flags = [...flagsOf(baseline, baseline), ...differences.flatMap((difference) => difference.flags)];
  const runs = [baseline, ...others].map((side) => side.run);
  return { runs, baseline: baseline.run, comparable: flags.length === 0, flags, differences };
}
