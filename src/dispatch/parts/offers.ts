/** 1 asks for more supply, −1 for less. */
export type Direction = 1 | -1;

export const BALANCING_RULES = ['GRID_FIRST', 'LEAST_COST'] as const;
export type BalancingRule = (typeof BALANCING_RULES)[number];

/** Something that can move in the wanted direction within one period. */
export interface Offer {
  kind: 'grid' | 'renewable' | 'gas' | 'storage' | 'interruption';
  /** The cost of one more MWh of supply from it, which is also what one less saves. */
  price: number;
  /** Taking it would keep the asset from its next planned setpoint. */
  strays?: boolean;
  /** Moves by at most `mw` of delivered power, and says by how much. */
  take(mw: number): number;
}

/** Which kinds may go before the grid when they are cheaper. */
const RIVALS_OF_GRID: Record<BalancingRule, readonly Offer['kind'][]> = {
  GRID_FIRST: ['grid', 'renewable'],
  LEAST_COST: ['grid', 'renewable', 'gas', 'interruption'],
};

/** Once the grid is at its limit, storage goes before anything is interrupted or curtailed, and after the rest. */
function stageBehindGrid({ kind }: Offer, direction: Direction): number {
  if (kind === 'storage') return 2;
  return kind === (direction > 0 ? 'interruption' : 'renewable') ? 3 : 1;
}

/** Takes offers in the order of the rule until `neededMw` is met, and returns what is left of it. */
export function takeOffers(offers: Offer[], direction: Direction, neededMw: number, rule: BalancingRule): number {
  const cost = (offer: Offer) => direction * offer.price;
  const gridCost = Math.max(...offers.filter(({ kind }) => kind === 'grid').map(cost));
  const stage = (offer: Offer) =>
    RIVALS_OF_GRID[rule].includes(offer.kind) && !offer.strays && cost(offer) <= gridCost
      ? 0
      : stageBehindGrid(offer, direction);
  let leftMw = neededMw;
  for (const offer of offers.toSorted((a, b) => stage(a) - stage(b) || cost(a) - cost(b))) {
    if (leftMw > 0) leftMw -= offer.take(leftMw);
  }
  return leftMw;
}

/** A power that may move within a range. */
export class Lever {
  mw: number;

  constructor(
    wantedMw: number,
    readonly minMw: number,
    readonly maxMw: number,
  ) {
    this.mw = this.within(wantedMw);
  }

  within(mw: number): number {
    return Math.min(this.maxMw, Math.max(this.minMw, mw));
  }

  end(direction: Direction): number {
    return direction > 0 ? this.maxMw : this.minMw;
  }

  roomMw(direction: Direction): number {
    return Math.max(0, direction * (this.end(direction) - this.mw));
  }

  move(direction: Direction, atMostMw: number): number {
    const movedMw = Math.max(0, Math.min(atMostMw, this.roomMw(direction)));
    this.mw = this.within(this.mw + direction * movedMw);
    return movedMw;
  }
}

/** The assets of one kind during one period. */
export interface Group {
  suppliedMw(): number;
  offers(direction: Direction): Offer[];
  /** Writes the period down and carries the state on. */
  commit(): void;
}

export function totalMw(levers: readonly Lever[]): number {
  return levers.reduce((sum, lever) => sum + lever.mw, 0);
}
