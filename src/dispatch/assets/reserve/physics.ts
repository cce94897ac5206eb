import { quantity } from '../../fields/rules.js';
import type { Carry, Physics } from '../../parts/behaviour.js';
import { periodStart, type TimeAxis } from '../../parts/calendar.js';
import type { Side } from '../../parts/headroom.js';
import { perPeriodArray, plain, type Timeline } from '../../parts/horizon.js';
import type { Schedule } from '../../result/schedule.js';
import { beginsBlock, blockEdges, periodsOfBlocks } from './blocks.js';
import type { CaseReserveProduct } from './fields.js';

export interface ResolvedProduct {
  key: string;
  sides: readonly Side[];
  price: Float64Array;
  sustainHours: number;
  maxMw: number;
  lotMw: number | undefined;
  providers: string[];
  /** The periods of each block. */
  blocks: number[][];
  isAwarded: Uint8Array;
  /** An award, or the offer under way; undefined where the amount is open. */
  fixedMw: (number | undefined)[];
  /** Less than `fixedMw` may be held, which is for finding out how much can be. */
  mayFallShort?: true;
}

export interface ReserveCase extends TimeAxis {
  periods: number;
  reserveProducts: CaseReserveProduct[];
}

export interface ReservePlant {
  reserveProducts: ResolvedProduct[];
}

export interface ReserveSetpoints {
  offeredMw: Float64Array[];
  /** [product][provider][period]. */
  sharesMw: Float64Array[][];
}

const SIDES_OF = { up: [1], down: [-1], symmetric: [1, -1] } as const;

/** 1 in the periods whose amount is an award. */
export function awardedPeriods({ awardedMw, awardKnown = 1 }: CaseReserveProduct, periods: number): Uint8Array {
  return Uint8Array.from(perPeriodArray(awardedMw === undefined ? 0 : awardKnown, periods), (known) =>
    Number(known > 0),
  );
}

function resolveProduct(product: CaseReserveProduct, caseFile: ReserveCase, timeline: Timeline): ResolvedProduct {
  const { key, sustainHours, maxMw = Infinity, lotMw, providers, initialMw } = product;
  const begins = beginsBlock(caseFile, product.blockHours);
  const blocks = periodsOfBlocks(begins);
  const underWay = begins[0] ? 0 : blocks[0]!.length;
  const isAwarded = awardedPeriods(product, timeline.periods);
  const fixedMw = Array.from(timeline.values(product.awardedMw), (mw, t) =>
    isAwarded[t] ? mw : t < underWay ? initialMw : undefined,
  );
  const [sides, price] = [SIDES_OF[product.direction], timeline.values(product.price)];
  return { key, sides, price, sustainHours, maxMw, lotMw, providers, blocks, isAwarded, fixedMw };
}

export const isBound = ({ fixedMw }: ResolvedProduct) => fixedMw.some((mw = 0) => mw > 0);

/** The products with these amounts, and nothing left to choose. */
export function holding({ reserveProducts }: ReservePlant, amountsMw: readonly ArrayLike<number>[]): ReservePlant {
  return { reserveProducts: reserveProducts.map((product, k) => ({ ...product, fixedMw: Array.from(amountsMw[k]!) })) };
}

/** The products with what binds them, and no further offer. */
export function withoutOffers(plant: ReservePlant): ReservePlant {
  return holding(
    plant,
    plant.reserveProducts.map(({ fixedMw }) => fixedMw.map((mw = 0) => mw)),
  );
}

/** The same, with less allowed. */
export function loosened(plant: ReservePlant): ReservePlant {
  return {
    reserveProducts: withoutOffers(plant).reserveProducts.map((product) => ({ ...product, mayFallShort: true })),
  };
}

export const reservePhysics: Physics<ReserveCase, ReservePlant, ReserveSetpoints> = {
  resolve: (caseFile, timeline) => ({
    reserveProducts: caseFile.reserveProducts.map((product) => resolveProduct(product, caseFile, timeline)),
  }),
  toSchedule({ reserveProducts }, { offeredMw, sharesMw }) {
    const schedule: Schedule = {};
    reserveProducts.forEach(({ key, providers }, k) => {
      schedule[key] = { offeredMw: plain(offeredMw[k]!) };
      providers.forEach((provider, index) => {
        schedule[provider] = { reserveMw: { ...schedule[provider]?.reserveMw, [key]: plain(sharesMw[k]![index]!) } };
      });
    });
    return schedule;
  },
  fromSchedule: ({ reserveProducts, periods }, schedule) => ({
    offeredMw: reserveProducts.map(({ key }) => perPeriodArray(schedule[key]?.offeredMw ?? 0, periods)),
    sharesMw: reserveProducts.map(({ key, providers }) =>
      providers.map((provider) => perPeriodArray(schedule[provider]?.reserveMw?.[key] ?? 0, periods)),
    ),
  }),
};

/** An offer cannot be changed once its block has begun. */
export const reserveCarry: Carry<CaseReserveProduct, { offeredMw?: number }> = {
  fields: { offeredMw: quantity.optional() },
  initial: ({ initialMw }) => ({ offeredMw: initialMw }),
  reached: ({ key, blockHours }, schedule, period, axis) =>
    blockEdges(axis, blockHours)(periodStart(axis, period).toMillis())
      ? {}
      : { offeredMw: schedule[key]!.offeredMw![period - 1] },
  resumed: (product, { offeredMw = product.initialMw }) => ({ ...product, initialMw: offeredMw }),
};
