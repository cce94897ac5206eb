/** The totals of a run that can be added to those of another in the same currency. */
export const SUMMED_FIELDS = [
  'totalCost',
  'lowerBound',
  'cashCost',
  'penaltyCost',
  'windAvailableMwh',
  'windCurtailedMwh',
  'pvAvailableMwh',
  'pvCurtailedMwh',
  'emissionsTonnes',
] as const;

export type Sums = Record<(typeof SUMMED_FIELDS)[number], number>;

export type DispatchTotals = Sums & Record<'windCurtailmentRate' | 'pvCurtailmentRate', number>;

const share = (part: number, whole: number) => (whole > 0 ? part / whole : 0);

/** Rates are of the summed energies; a mean of daily rates would overweigh calm days. */
export function addUp(parts: readonly Sums[]): DispatchTotals {
  const sums = Object.fromEntries(
    SUMMED_FIELDS.map((field) => [field, parts.reduce((total, part) => total + part[field], 0)]),
  ) as Sums;
  return {
    ...sums,
    windCurtailmentRate: share(sums.windCurtailedMwh, sums.windAvailableMwh),
    pvCurtailmentRate: share(sums.pvCurtailedMwh, sums.pvAvailableMwh),
  };
}
