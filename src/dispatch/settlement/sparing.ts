import { clamp } from '../../core/numbers.js';
import type { ResolvedCase, Setpoints } from '../assets/registry.js';
import { HEADROOMS } from '../assets/reserve/headroom.js';
import type { KeptRange, Sold } from '../parts/headroom.js';
import { eachPeriod } from '../parts/horizon.js';
import type { Day, Group } from '../parts/play.js';

/** The plan's shares, scaled to what was sold. What the plan did not foresee at all is split evenly. */
function soldOf(
  { actual, planned, firstPeriod }: Day<ResolvedCase, Setpoints>,
  soldMw: Float64Array[],
  keys?: string[],
) {
  const sold = eachPeriod(actual, (): Sold => ({ upMw: 0, downMw: 0, upMwh: 0, downMwh: 0 }));
  actual.reserveProducts.forEach(({ providers, sides, sustainHours }, k) => {
    providers.forEach((key, index) => {
      for (let t = firstPeriod; (keys?.includes(key) ?? true) && t < actual.periods; t++) {
        const offeredMw = planned.offeredMw[k]![t - firstPeriod]!;
        const share = offeredMw > 0 ? planned.sharesMw[k]![index]![t - firstPeriod]! / offeredMw : 1 / providers.length;
        for (const way of sides.map((side) => (side > 0 ? 'up' : 'down'))) {
          sold[t]![`${way}Mw`] += share * soldMw[k]![t]!;
          sold[t]![`${way}Mwh`] += share * soldMw[k]![t]! * sustainHours;
        }
      }
    });
  });
  return sold.some(({ upMw, downMw }) => upMw + downMw > 0) ? sold : undefined;
}

/** Keeps a played plant from spending headroom that is sold, until nothing else is left. */
export class Sparing {
  private readonly ranges: Map<string, KeptRange>;
  private isSpending = false;

  constructor(day: Day<ResolvedCase, Setpoints>, soldMw: Float64Array[]) {
    const kinds = soldMw.length > 0 ? HEADROOMS : [];
    this.ranges = new Map(kinds.flatMap((kind) => kind.inPlay(day, (keys) => soldOf(day, soldMw, keys))));
  }

  /** Brings a power into the range that an asset or place keeps; leaves it as it is while spending. */
  keeper(key: string | undefined, t: number): (mw: number) => number {
    const range = this.ranges.get(key ?? '')?.(t);
    return (mw) => (range && !this.isSpending ? clamp(mw, Math.min(...range), Math.max(...range)) : mw);
  }

  /** The group, moved into its range by `move`, which returns what it could not do. Its offers then stop at that range. */
  guard(group: Group, t: number, move: (group: Group, mw: number) => number): Group {
    if (!this.ranges.has(group.key ?? '')) return group;
    const keep = this.keeper(group.key, t);
    const suppliedMw = keep(group.suppliedMw) - move(group, keep(group.suppliedMw) - group.suppliedMw);
    let nowMw = suppliedMw;
    const offers: Group['offers'] = (direction) =>
      group.offers(direction).map((offer) => ({
        ...offer,
        take: (mw) => {
          const allowedMw = Math.min(mw, direction * (keep(nowMw + direction * mw) - nowMw));
          const movedMw = allowedMw > 0 ? offer.take(allowedMw) : 0;
          nowMw += direction * movedMw;
          return movedMw;
        },
      }));
    return { ...group, suppliedMw, offers };
  }

  /** Has `take` meet what is still needed, now from sold headroom too. Returns what is left. */
  spend(neededMw: number, take: (mw: number) => number): number {
    if (this.ranges.size === 0) return neededMw;
    this.isSpending = true;
    const leftMw = take(neededMw);
    this.isSpending = false;
    return leftMw;
  }
}
