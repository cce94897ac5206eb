import type { DispatchTotals } from '../runs/index.js';
import { heading } from '../tables/index.js';
import type { Getters } from './download.js';

/** The columns of a run's or a variant's totals. Rates are shares from 0 to 1. */
export function totalsGetters<Row>(
  money: string,
  totalsOf: (row: Row) => DispatchTotals | null | undefined,
): Getters<Row> {
  const columns: [string, string, keyof DispatchTotals][] = [
    ['total cost', money, 'totalCost'],
    ['lower bound', money, 'lowerBound'],
    ['cash cost', money, 'cashCost'],
    ['penalties', money, 'penaltyCost'],
    ['wind available', 'MWh', 'windAvailableMwh'],
    ['wind curtailed', 'MWh', 'windCurtailedMwh'],
    ['wind curtailment rate', 'share', 'windCurtailmentRate'],
    ['PV available', 'MWh', 'pvAvailableMwh'],
    ['PV curtailed', 'MWh', 'pvCurtailedMwh'],
    ['PV curtailment rate', 'share', 'pvCurtailmentRate'],
    ['emissions', 't', 'emissionsTonnes'],
  ];
  return Object.fromEntries(
    columns.map(([name, unit, field]) => [heading(name, unit), (row: Row) => totalsOf(row)?.[field]]),
  );
}
