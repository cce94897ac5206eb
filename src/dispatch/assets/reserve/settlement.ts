import type { Settlement } from '../../parts/behaviour.js';
import { plain } from '../../parts/horizon.js';
import { ROUNDING_MW } from '../../parts/play.js';
import type { ReserveCase, ReservePlant, ReserveSetpoints, ResolvedProduct } from './physics.js';

function isOffer({ lotMw, maxMw }: ResolvedProduct, amountsMw: number[]): boolean {
  const [firstMw = 0] = amountsMw;
  const offeredMw = Math.min(maxMw, lotMw ? Math.round(firstMw / lotMw) * lotMw : firstMw);
  return amountsMw.every((mw) => Math.abs(mw - offeredMw) <= ROUNDING_MW / 100);
}

/** What was held stands as an award wherever it could not be offered so. Elsewhere hindsight may offer as it likes. */
export const reserveSettlement: Settlement<Pick<ReserveCase, 'reserveProducts'>, ReservePlant, ReserveSetpoints> = {
  departure: ({ reserveProducts }, actual, { offeredMw }) => ({
    eased: {
      reserveProducts: actual.reserveProducts.map((product, k) => {
        const awardedMw = plain(offeredMw[k]!);
        const awardKnown = product.blocks.flatMap((block) => {
          const open = block.filter((t) => product.fixedMw[t] === undefined);
          const staysOpen = isOffer(
            product,
            open.map((t) => awardedMw[t]!),
          );
          return block.map((t) => Number(!(staysOpen && open.includes(t))));
        });
        return { ...reserveProducts[k]!, awardedMw, awardKnown };
      }),
    },
  }),
};
