import {
  assetPlans,
  FLOWS,
  slotAssets,
  sumFlows,
  type CaseFile,
  type Plan,
  type PlannedAssets,
  type SolvedResult,
} from '../../dispatch/index.js';
import { periodStartMs } from '../../series/index.js';

/** A schedule by kind of asset, each with the numbers of its case beside its decisions. */
export function scheduleOf(caseFile: CaseFile, plan: Plan) {
  return slotAssets(assetPlans(caseFile, plan)) as PlannedAssets;
}

/** The plant's balance in each period, summed over the assets of each kind. */
export function periodsOf(caseFile: CaseFile, result: Plan & Pick<SolvedResult, 'marginalPrices'>) {
  const plans = assetPlans(caseFile, result);
  const { grid } = slotAssets(plans) as PlannedAssets;
  const totals = FLOWS.map(
    ({ total }) => [total, sumFlows(plans, caseFile.periods, (flow) => Number(flow.total === total))] as const,
  );
  const axis = { startMs: Date.parse(caseFile.start), stepMinutes: caseFile.stepMinutes };
  const startOf = (period: number) => new Date(periodStartMs(axis, period));
  return Array.from({ length: caseFile.periods }, (_, index) => ({
    index,
    start: startOf(index),
    end: startOf(index + 1),
    ...Object.fromEntries(totals.map(([name, totalMw]) => [name, totalMw[index]])),
    buyPrice: grid?.buyPrice[index] ?? null,
    sellPrice: grid?.sellPrice[index] ?? null,
    marginalPrice: result.marginalPrices?.[index] ?? null,
  }));
}
