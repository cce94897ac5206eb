import type { Horizon } from './horizon.js';
import type { OfferBook } from './offer-book.js';
import type { Programme } from './programme.js';

/** What genes depart from: a plain merit-order dispatch with idle storage. */
export interface Reference<Setpoints> {
  prices: Float64Array;
  setpoints: Setpoints;
  /** By period: what the plant could give beyond demand and reserve with everything on. */
  marginMw: Float64Array;
  /** For a search that starts from the relaxation: how far each committed unit is on there, by period. */
  onShares: Float64Array[] | undefined;
  /** Turns a lean into a shift of a price, from a nudge to one that overrules any other. */
  priceShift: (lean: number) => number;
}

/** One gene a period for each of some assets. In a fleet, neighbours share theirs to keep within `maxGenes`. */
export interface GeneRows {
  bits: number;
  maxGenes: number;
  /** Turns a gene, as a lean from −1 to 1, into the rows' own quantity. */
  valueOf: (lean: number) => number;
  /** One for each asset; it gets that quantity for every period. */
  apply: ((values: Float64Array) => void)[];
  /** For genes of one bit that no assets share: by asset and period, the chance of a 1 that a search starts from. */
  chances?: Float64Array[];
}

/** All assets of one kind in the decoder. A period goes through the optional methods in this order. */
export interface Bidder<Setpoints> {
  /** How many assets bid. One that may stand behind a place begins its offers with `book.enter(key)`. */
  count: number;
  capacityMw(t: number): number;
  genes?(reference: Reference<Setpoints>): GeneRows[];
  /** Once the genes are applied, before the first period. */
  prepare?(): void;
  /** Adds to the book's `reachMw`; what these offers' assets do not give of that is reserve. */
  offerWithReserve?(book: OfferBook, t: number): void;
  offer?(book: OfferBook, t: number): void;
  /** For places, which offer the plant what their assets offered. Returns the reserve that is held behind them. */
  gather?(book: OfferBook, t: number): number;
  /** For the one kind that offers last and clears the book. Returns the MW short (positive) or in surplus. */
  clear?(book: OfferBook, t: number): number;
  /** For places, which share out among their assets what the book took. */
  share?(book: OfferBook, t: number): void;
  /** Records what the book took, and adds to its `costPerHour`: a number that was returned would have to be allocated. */
  accept(book: OfferBook, t: number): void;
  /** A copy of the last run's. */
  setpoints(): Setpoints;
}

export interface Search<Plant, Setpoints, Columns> {
  /** No marginal cost of the kind is further from zero. */
  priceCeiling(plant: Plant): number;
  /** The kind as the reference dispatch sees it. */
  smoothed?(plant: Plant): Partial<Plant>;
  bidder(plant: Horizon & Plant, priceCeiling: number): Bidder<Setpoints>;
  /** Writes setpoints into the columns that hold its states and the sides of its exclusive pairs. */
  writeChoices?(model: Columns, setpoints: Setpoints, values: Float64Array): void;
  /** Other choices for the polish to try, the most promising first. Prices are per MWh in each period. */
  alternatives?(plant: Horizon & Plant, setpoints: Setpoints, prices: Float64Array): Iterable<Partial<Setpoints>>;
  /** Costs that the programme leaves out because they are not convex. */
  ripple?: {
    isIn(plant: Plant): boolean;
    cost(plant: Horizon & Plant, setpoints: Setpoints): number;
    /** Adds a convex cost that is nowhere below them, and touches them at the setpoints. */
    addCeiling(programme: Programme, model: Columns & { plant: Horizon & Plant }, setpoints: Setpoints): void;
  };
}
