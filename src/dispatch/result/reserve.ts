/** What one reserve product earns, in the case's currency. Both incomes are in the cost category `reserveIncome`. */
export interface ReserveResult {
  key: string;
  /** Whether each period's amount is an award. Otherwise it is an offer. */
  awarded: boolean[];
  /** Earned only if the offers are accepted in full at the case's prices. */
  offerIncome: number;
  awardIncome: number;
}

/** What of a product the plant could not have delivered. That part earns nothing. */
export interface ReserveShortfall {
  key: string;
  shortfallMw: number[];
  forfeitedIncome: number;
}
