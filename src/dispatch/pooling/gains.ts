import { total } from '../../core/numbers.js';
import type { CaseFile } from '../case/case-file.js';
import { perPeriodArray } from '../parts/horizon.js';
import { hasSchedule, type DispatchProgress, type SolvedResult } from '../result/result.js';
import type { SolveOptions } from '../solve/solve-options.js';
import { solveCase } from '../solve/solve.js';
import { caseAlone, membersOf, type Member } from './alone.js';

export interface MemberCosts {
  /** Null for the assets that stand behind no site. */
  site: string | null;
  /** Null where it has no schedule alone; `explanation` then says why. */
  costAlone: number | null;
  gapAlone: number | null;
  explanation?: string;
  /** Its own costs, less what it delivers at the plant's marginal prices. Null where those are. */
  costInPool: number | null;
}

export interface PoolingRequest {
  caseFile: CaseFile;
  /** Of the whole plant. */
  result: SolvedResult;
  options: Pick<SolveOptions, 'method' | 'seed' | 'timeLimitSeconds' | 'settings'>;
}

function costsInPool({ caseFile, result }: PoolingRequest): (member: Member) => number | null {
  const { schedule, marginalPrices, places = [], costs } = result;
  const { periods, stepMinutes } = caseFile;
  const worth = (valuesMw: ArrayLike<number>, prices: ArrayLike<number>) =>
    (total(Array.from(valuesMw, (mw, t) => mw * prices[t]!)) * stepMinutes) / 60;
  const ownCosts = new Map(costs.byAsset.map(({ key, cash, penalties }) => [key, cash + penalties]));
  const reserveIncome = (key: string) =>
    total(
      caseFile.reserveProducts.map((product) =>
        worth(schedule[key]?.reserveMw?.[product.key] ?? [], perPeriodArray(product.price, periods)),
      ),
    );
  if (!marginalPrices) return () => null;
  const paid = new Map<string | null, number>(
    places.flatMap(({ key, kind, flowMw }) => (kind === 'site' ? [[key, worth(flowMw, marginalPrices)]] : [])),
  );
  paid.set(null, -total(paid.values()) - worth(schedule.grid?.powerMw ?? [], marginalPrices));
  return ({ site, assets }) =>
    total(assets.map(({ key }) => (ownCosts.get(key) ?? 0) - reserveIncome(key))) - paid.get(site)!;
}

/** What each site costs in the pool, and what it would cost if it were planned by itself on the same numbers. */
export async function comparePooling(
  request: PoolingRequest,
  onProgress?: (progress: DispatchProgress) => void,
): Promise<MemberCosts[]> {
  const members = membersOf(request.caseFile);
  const costInPoolOf = costsInPool(request);
  const compared: MemberCosts[] = [];
  for (const member of members) {
    onProgress?.({ fraction: compared.length / members.length, stage: 'Planning each site alone' });
    const alone = await solveCase(caseAlone(request.caseFile, member), request.options);
    compared.push({
      site: member.site,
      costInPool: costInPoolOf(member),
      ...(hasSchedule(alone)
        ? { costAlone: alone.totalCost, gapAlone: alone.gap }
        : { costAlone: null, gapAlone: null, explanation: alone.explanation }),
    });
  }
  return compared;
}
