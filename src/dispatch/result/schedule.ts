/** One asset's plan, with one value a period. Which fields it has depends on the asset's kind. */
export interface AssetSchedule {
  /** Grid (import positive), gas unit, wind farm and PV plant (before link losses). */
  powerMw?: number[];
  /** Gas unit. */
  on?: boolean[];
  chargeMw?: number[];
  dischargeMw?: number[];
  /** Storage unit, at the end of each period. */
  soc?: number[];
  interruptedMw?: number[];
}

/** By asset key, with `grid` for the connection. Loads and links decide nothing and have no entry. */
export type Schedule = Record<string, AssetSchedule>;
