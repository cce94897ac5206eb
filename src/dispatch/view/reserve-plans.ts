import { total } from '../../core/numbers.js';
import { MINUTE_MS } from '../../core/time.js';
import { beginsBlock, blockEdges, periodsOfBlocks } from '../assets/reserve/blocks.js';
import type { CaseFile } from '../case/case-file.js';
import { periodStart } from '../parts/calendar.js';
import { perPeriodArray, plain } from '../parts/horizon.js';
import type { ReserveResult } from '../result/reserve.js';
import type { Schedule } from '../result/schedule.js';

/** The blocks that a case touches, each with its whole span. */
function blocksOf(caseFile: CaseFile, blockHours: number) {
  const isEdge = blockEdges(caseFile, blockHours);
  function edgeFrom(period: number, direction: 1 | -1): Date {
    let timeMs = Math.floor(periodStart(caseFile, period).toMillis() / MINUTE_MS) * MINUTE_MS;
    while (!isEdge(timeMs)) timeMs += direction * MINUTE_MS;
    return new Date(timeMs);
  }
  return periodsOfBlocks(beginsBlock(caseFile, blockHours)).map((periods) => ({
    periods,
    start: edgeFrom(periods[0]!, -1),
    end: edgeFrom(periods.at(-1)! + 1, 1),
  }));
}

/** Each reserve product of a plan: what is offered in each block and period, and who holds it. */
export function reservePlans(caseFile: CaseFile, plan: { schedule: Schedule; reserves?: ReserveResult[] }) {
  const { schedule, reserves = [] } = plan;
  return reserves.map((result, index) => {
    const { key, direction, providers, blockHours, price } = caseFile.reserveProducts[index]!;
    const [offeredMw, prices] = [schedule[key]!.offeredMw!, plain(perPeriodArray(price, caseFile.periods))];
    const blocks = blocksOf(caseFile, blockHours).map(({ periods, ...span }) => ({
      ...span,
      offeredMw: Math.max(...periods.map((t) => offeredMw[t]!)),
      price: total(periods.map((t) => prices[t]!)) / periods.length,
      awarded: periods.every((t) => result.awarded[t]),
      income: (total(periods.map((t) => offeredMw[t]! * prices[t]!)) * caseFile.stepMinutes) / 60,
    }));
    const holders = providers.map((provider) => ({ key: provider, reserveMw: schedule[provider]!.reserveMw![key]! }));
    return { ...result, direction, offeredMw, price: prices, blocks, holders };
  });
}

export type ReservePlan = ReturnType<typeof reservePlans>[number];
