// The names that a result may use. A new kind adds its own here.

/** One asset's plan, with one value a period. It has the decisions that the asset's kind declares. */
export interface AssetSchedule {
  /** Grid (import positive), gas unit, shiftable load, wind farm and PV plant (before link losses). */
  powerMw?: number[];
  /** Gas unit. */
  on?: boolean[];
  chargeMw?: number[];
  dischargeMw?: number[];
  /** Storage unit, at the end of each period. */
  soc?: number[];
  interruptedMw?: number[];
  /** Reserve product: the offer, or the award. */
  offeredMw?: number[];
  /** A provider's share of each reserve product, by the product's key. */
  reserveMw?: Record<string, number[]>;
}

interface CostCause {
  label: string;
  meaning: string;
  /** In the console's palette. */
  color: string;
  /** It only steers the plan, and nobody pays it. */
  isPenalty?: true;
}

const causes = {
  gasRunning: { label: 'Gas units, running', color: 'gas', meaning: "The gas units' cost curves" },
  fuel: { label: 'Fuel', color: 'gas', meaning: 'Fuel at `fuelPrice`' },
  carbon: { label: 'Carbon', color: 'gas', meaning: 'Emissions at `carbonPrice`' },
  startup: { label: 'Start-ups', color: 'gas', meaning: 'Starts of gas units' },
  renewableOperating: { label: 'Wind and PV, operating', color: 'wind', meaning: 'Operating cost of wind and PV' },
  storage: { label: 'Storage', color: 'storage', meaning: 'Charging and discharging cost' },
  gridPurchases: { label: 'Grid purchases', color: 'grid', meaning: 'Imports' },
  gridSales: { label: 'Grid sales', color: 'export', meaning: 'Exports, negative while prices are positive' },
  imbalance: { label: 'Imbalance', color: 'grid', meaning: 'Deviations from a given grid position' },
  peakCharge: { label: 'Peak charge', color: 'grid', meaning: 'The charge on the highest import' },
  shifting: { label: 'Shifted load', color: 'shiftable', meaning: 'Compensation for shifted load' },
  interruption: { label: 'Interruptions', color: 'interruption', meaning: 'Compensation for interrupted load' },
  reserveIncome: {
    label: 'Reserve',
    color: 'reserve',
    meaning: 'Reserve products, negative for an income: awards, and offers as if accepted in full',
  },
  curtailmentPenalty: {
    label: 'Curtailment penalties (not paid)',
    color: 'alarm',
    meaning: 'The penalty on curtailment, which nobody pays',
    isPenalty: true,
  },
  targetShortfall: {
    label: 'Missed SOC targets (not paid)',
    color: 'alarm',
    meaning: 'The penalty on stored energy below `targetSoc`, which nobody pays',
    isPenalty: true,
  },
  finalEnergyCredit: {
    label: 'Final energy credit (not paid)',
    color: 'charge',
    meaning: 'The change in stored energy at `finalEnergyValue`, negative for a gain, which nobody pays',
    isPenalty: true,
  },
} satisfies Record<string, CostCause>;

export type CostCategory = keyof typeof causes;
export const COST_CAUSES: Record<CostCategory, CostCause> = causes;
export const COST_CATEGORIES = Object.keys(causes) as CostCategory[];

/** With 0 for each category that is missing, as it is in a result that was stored before the category existed. */
export function inEveryCategory(costs: Partial<Record<CostCategory, number>>): Record<CostCategory, number> {
  return Object.fromEntries(COST_CATEGORIES.map((name) => [name, costs[name] ?? 0])) as Record<CostCategory, number>;
}

/** What the verifier may find broken. */
export type Rule =
  | 'shape'
  | 'balance'
  | 'reserve'
  | 'reserveOffer'
  | 'reserveShares'
  | 'reserveHeadroom'
  | 'reserveEnergy'
  | 'reservePassage'
  | 'outage'
  | 'gridLimit'
  | 'bid'
  | 'gasLimit'
  | 'gasRamp'
  | 'gasState'
  | 'startLimit'
  | 'stopLimit'
  | 'minUpTime'
  | 'minDownTime'
  | 'availability'
  | 'leastOutput'
  | 'siteLimit'
  | 'linkCapacity'
  | 'linkRamp'
  | 'storagePower'
  | 'storageDirection'
  | 'socAccount'
  | 'socBounds'
  | 'finalSoc'
  | 'dailyCycles'
  | 'shiftPower'
  | 'shiftWindow'
  | 'interruptionLimit'
  | 'interruptionTotal'
  | 'dailyEnergy';
