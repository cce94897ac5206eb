import { cachedForGood } from '../../audit/index.js';
import { imbalancePrices, perPeriodArray, type CaseFile } from '../../dispatch/index.js';
import type { Database } from '../../platform/database.js';
import type { Axis } from '../../series/index.js';

/** What a settlement earned in each of its periods, less what it paid. */
export interface SettledIncome extends Axis {
  dayAhead: number[];
  imbalance: number[];
  reserves: { product: string; income: number[]; unawardedIncome: number[] }[];
}

interface Row extends Pick<CaseFile, 'start' | 'stepMinutes' | 'periods'> {
  id: string;
  grid: CaseFile['grid'] | null;
  imbalanceMw: number[] | null;
  /** Each with what could be delivered of it. */
  products: { product: CaseFile['reserveProducts'][number]; offeredMw: number[] }[] | null;
}

function incomeOf({ start, stepMinutes, periods, grid, imbalanceMw, products }: Row): SettledIncome {
  const hours = stepMinutes / 60;
  const reserves = (products ?? []).map(({ product: { key, price, awardedMw, awardKnown = 1 }, offeredMw }) => {
    const income = Array.from(perPeriodArray(price, periods), (perMwHour, t) => perMwHour * offeredMw[t]! * hours);
    const isAwarded = perPeriodArray(awardedMw === undefined ? 0 : awardKnown, periods);
    return { product: key, income, unawardedIncome: income.map((amount, t) => (isAwarded[t] ? 0 : amount)) };
  });
  const common = { startMs: Date.parse(start), stepMinutes, periods, reserves };
  const nothing = Array<number>(periods).fill(0);
  if (!grid) return { ...common, dayAhead: nothing, imbalance: nothing };
  const earned = (boughtMw: ArrayLike<number>, { buy, sell }: Record<'buy' | 'sell', Float64Array>) =>
    Array.from(boughtMw, (mw, t) => -mw * (mw > 0 ? buy : sell)[t]! * hours);
  const dayAheadPrices = { buy: perPeriodArray(grid.buyPrice, periods), sell: perPeriodArray(grid.sellPrice, periods) };
  return {
    ...common,
    dayAhead: earned(perPeriodArray(grid.positionMw!, periods), dayAheadPrices),
    imbalance: earned(imbalanceMw!, imbalancePrices(grid, periods)),
  };
}

/** By the ids of settlements. The assets' part of each is large, and stays in the database. */
export const readSettledIncomes = cachedForGood(async (db: Database, ids: string[]) => {
  const rows = await db.$queryRaw<Row[]>`
    SELECT "id", "start", "stepMinutes", "periods", "grid", "imbalanceMw",
      (SELECT json_agg(json_build_object('product', product, 'offeredMw', "schedule" -> (product ->> 'key') -> 'offeredMw'))
        FROM json_array_elements("reserveProducts") AS product) AS "products"
    FROM "Settlement",
      json_to_record("details"::json) AS settled("caseFile" json, "schedule" json, "imbalanceMw" json),
      json_to_record("caseFile") AS played("start" text, "stepMinutes" int, "periods" int, "grid" json, "reserveProducts" json)
    WHERE "id" = ANY(${ids}::uuid[])`;
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.map((id) => incomeOf(byId.get(id)!));
});
