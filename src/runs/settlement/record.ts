import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { contentHash } from '../../core/hash.js';
import { SETTLEMENT_TOTALS, type SettlementResult } from '../../dispatch/index.js';
import type { Database, Run, Settlement } from '../../platform/database.js';
import { hasWritesAfter } from '../../series/index.js';
import { requestOf } from '../dispatch/request.js';
import { describeRun } from '../lifecycle/state.js';
import { queueRestOfMonth, queueSettlements } from './queue.js';

export const SETTLED = 'run.settled';

type SummaryFields = 'balancing' | 'imbalancePricing' | 'imbalanceSpread' | 'unservedEnergyPrice' | 'warnings';
export type SettlementSummary = SettlementResult['totals'] & Pick<SettlementResult, SummaryFields>;
export type SettlementDetails = Omit<SettlementResult, 'totals' | SummaryFields> & {
  /** The lists are at the step of `caseFile`, which may be shorter. Release 1.0.0 had only one step, and lacks this. */
  planStepMinutes?: number;
};

/** A settlement without its large part. */
export type SettlementHead = Omit<Settlement, 'details'>;

export interface NewSettlement {
  dataSequence: number;
  actualsHash: string;
  result: SettlementResult;
}

export function summaryOf({ summary }: Pick<Settlement, 'summary'>): SettlementSummary {
  // An older settlement lacks the totals that came later.
  const none = Object.fromEntries(SETTLEMENT_TOTALS.map((name) => [name, 0]));
  return { ...none, ...(JSON.parse(summary) as SettlementSummary) };
}

export function settlementHash({
  id,
  runId,
  number,
  dataSequence,
  actualsHash,
  createdAt,
  summary,
  details,
}: Settlement) {
  return contentHash({ id, runId, number, dataSequence, actualsHash, createdAt, summary, details });
}

export function latestSettlement(db: Database, runId: string): Promise<SettlementHead | null> {
  return db.settlement.findFirst({ where: { runId }, orderBy: { number: 'desc' }, omit: { details: true } });
}

/** Adds a settlement, unless another worker has meanwhile stored one of the same actuals or of later ones. */
export function storeSettlement(context: Context, run: Run, news: NewSettlement): Promise<SettlementHead> {
  return inWriteTransaction(context, async (context) => {
    const { dataSequence, actualsHash, result } = news;
    const latest = await latestSettlement(context.db, run.id);
    if (latest && (latest.actualsHash === actualsHash || latest.dataSequence >= dataSequence)) return latest;
    const { totals, balancing, imbalancePricing, imbalanceSpread, unservedEnergyPrice, warnings, ...details } = result;
    const settlement = await context.db.settlement.create({
      data: {
        ...{ runId: run.id, number: (latest?.number ?? 0) + 1, dataSequence, actualsHash, createdAt: context.now() },
        summary: JSON.stringify({
          ...totals,
          balancing,
          imbalancePricing,
          imbalanceSpread,
          unservedEnergyPrice,
          warnings,
        }),
        details: JSON.stringify({ ...details, planStepMinutes: requestOf(run).horizon.stepMinutes }),
      },
    });
    await recordEvent(context, {
      action: SETTLED,
      portfolioId: run.portfolioId,
      subjectType: 'Settlement',
      subjectId: settlement.id,
      summary: `Settled ${describeRun(run)}${latest ? ' again, on corrected actuals' : ''}.`,
      details: { runId: run.id, number: settlement.number, clearingId: requestOf(run).operations.clearing?.id },
      contentHash: settlementHash(settlement),
    });
    // The job of a write that came meanwhile may have ended before this was stored, and found nothing to correct.
    if (await hasWritesAfter(context.db, run.portfolioId, dataSequence)) await queueSettlements(context.db, [run]);
    if (details.caseFile.grid?.peakPrice && run.studyId === null) await queueRestOfMonth(context.db, run);
    return settlement;
  });
}
