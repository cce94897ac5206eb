import { total } from '../../../core/numbers.js';
import { plain, type Horizon } from '../../parts/horizon.js';
import type { ReserveResult } from '../../result/reserve.js';
import type { ReservePlant, ReserveSetpoints } from './physics.js';

/** A plant without products has no such figures, as results had none before there were products. */
export function measureReserves(
  { reserveProducts, stepHours }: Horizon & ReservePlant,
  { offeredMw }: ReserveSetpoints,
): { reserves?: ReserveResult[] } {
  const reserves = reserveProducts.map(({ key, price, isAwarded }, k) => {
    const incomeWhere = (awarded: number) =>
      total(plain(offeredMw[k]!).map((mw, t) => (isAwarded[t] === awarded ? mw * price[t]! * stepHours : 0)));
    return { key, awarded: Array.from(isAwarded, Boolean), offerIncome: incomeWhere(0), awardIncome: incomeWhere(1) };
  });
  return reserves.length > 0 ? { reserves } : {};
}
