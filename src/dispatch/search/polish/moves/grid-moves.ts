import { BUYING, SELLING, type GridBidder } from '../../decoder/grid-bidder.js';
import type { Move } from './move.js';

/** Where selling pays more than buying, changes sides in one, two or three periods in a row. */
export function* gridMoves(grid: GridBidder, bestFlowMw: () => Float64Array): Generator<Move> {
  const choices = [...grid.side.keys()].filter((t) => grid.mustChooseSide(t));
  for (let length = 1; length <= 3; length++) {
    for (let first = 0; first + length <= choices.length; first++) {
      yield () => {
        for (const t of choices.slice(first, first + length)) {
          grid.side[t] = bestFlowMw()[t]! >= grid.turnMw[t]! ? SELLING : BUYING;
        }
        return true;
      };
    }
  }
}
