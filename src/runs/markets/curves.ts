import { userError } from '../../core/errors.js';
import { hasSchedule, perPeriodArray, type CaseFile, type SolvedResult } from '../../dispatch/index.js';
import type { Database, Run } from '../../platform/database.js';
import { periodStartMs } from '../../series/index.js';
import { readDispatchFiles } from '../dispatch/files.js';
import { axisOfCase } from '../dispatch/parent.js';
import { describeRun } from '../lifecycle/state.js';

/** The curves of a bid, each with the prices that it was chosen for. */
export function curvesOf(caseFile: CaseFile, { bids }: SolvedResult) {
  const axis = axisOfCase(caseFile);
  const forecast = perPeriodArray(caseFile.grid!.sellPrice, axis.periods);
  const drawn = caseFile.trajectories!.map(({ sellPrice }) =>
    sellPrice === undefined ? forecast : perPeriodArray(sellPrice, axis.periods),
  );
  return bids!.map((volumesMw, index) => ({
    index,
    start: new Date(periodStartMs(axis, index)),
    end: new Date(periodStartMs(axis, index + 1)),
    volumesMw,
    forecastPrice: forecast[index]!,
    lowestPrice: Math.min(...drawn.map((prices) => prices[index]!)),
    highestPrice: Math.max(...drawn.map((prices) => prices[index]!)),
  }));
}

/** The case and verified result of a bid, or an error on `field` if the run has no curves. */
export async function readBid(db: Database, run: Run, field: string) {
  if (!run.isBid) {
    throw userError('INVALID_INPUT', `${field}: the ${describeRun(run)} is no bid; name a run that has curves.`, field);
  }
  const [files] = run.status === 'SUCCEEDED' ? await readDispatchFiles(db, [run.id]) : [];
  if (!files?.resultFile || !hasSchedule(files.resultFile)) {
    const message = `${field}: the ${describeRun(run)} is ${run.status} and has no curves; name one that has succeeded.`;
    throw userError('INVALID_STATE', message, field);
  }
  const { caseFile, inputs, resultFile: result } = files;
  return { caseFile, inputs, result, pricePoints: caseFile.bidding!.pricePoints, bids: result.bids! };
}
