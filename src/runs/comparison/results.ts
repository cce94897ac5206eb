import {
  assetPlans,
  COST_CATEGORIES,
  inEveryCategory,
  quantitiesOf,
  type CaseFile,
  type Curtailment,
  type SolvedResult,
} from '../../dispatch/index.js';

export interface Solved {
  caseFile: CaseFile;
  result: SolvedResult;
}

export interface ScheduleDifference {
  asset: string;
  field: string;
  label: string;
  /** Null where the run lacks the asset. */
  baselineMwh: number | null;
  runMwh: number | null;
  differenceMwh: number;
  /** Null where the two runs do not have the same periods. */
  differenceMw: number[] | null;
}

function subtract<Field extends string>(
  fields: readonly Field[],
  second: Record<NoInfer<Field>, number>,
  first: Record<NoInfer<Field>, number>,
) {
  return Object.fromEntries(fields.map((field) => [field, second[field] - first[field]])) as Record<Field, number>;
}

export function costDifferences(first: SolvedResult, second: SolvedResult) {
  const cashOf = ({ costs }: SolvedResult) => new Map(costs.byAsset.map((asset) => [asset.key, asset]));
  const [old, current] = [cashOf(first), cashOf(second)];
  const nothing = { cash: 0, penalties: 0 };
  const parts = ['cash', 'penalties'] as const;
  return {
    ...subtract(parts, second.costs, first.costs),
    byCategory: subtract(
      COST_CATEGORIES,
      inEveryCategory(second.costs.byCategory),
      inEveryCategory(first.costs.byCategory),
    ),
    byAsset: [...new Set([...old.keys(), ...current.keys()])].map((key) => ({
      key,
      ...subtract(parts, current.get(key) ?? nothing, old.get(key) ?? nothing),
    })),
  };
}

export function curtailmentDifferences(first: Curtailment, second: Curtailment): Omit<Curtailment, 'plants'> {
  const fields = ['availableMwh', 'curtailedMwh', 'rate', 'linkFullMwh', 'siteFullMwh', 'noUseMwh'] as const;
  // What release 1.0.0 stored knows no sites.
  const whole = (totals: Curtailment['total']) => Object.assign({ siteFullMwh: 0 }, totals);
  const of = (kind: 'total' | 'wind' | 'pv') => subtract(fields, whole(second[kind]), whole(first[kind]));
  return { total: of('total'), wind: of('wind'), pv: of('pv') };
}

function powersOf({ caseFile, result }: Solved) {
  const powers = assetPlans(caseFile, result).flatMap(({ kind, key: asset, values }) =>
    quantitiesOf(kind).flatMap(([field, { from, unit, label, compared = from === 'decision' && unit === 'MW' }]) =>
      compared ? { asset, field, from, label: label.toLowerCase(), valuesMw: values[field] as number[] } : [],
    ),
  );
  const decidedFirst = powers.sort((a, b) => Number(b.from === 'decision') - Number(a.from === 'decision'));
  return new Map(
    decidedFirst.map((power) => {
      const mwh = (power.valuesMw.reduce((sum, mw) => sum + mw, 0) * caseFile.stepMinutes) / 60;
      return [`${power.field} ${power.asset}`, { ...power, mwh }];
    }),
  );
}

/** An asset that one run lacks counts there as idle. */
export function scheduleDifferences(first: Solved, second: Solved, samePeriods: boolean): ScheduleDifference[] {
  const [old, current] = [powersOf(first), powersOf(second)];
  return [...new Map([...old, ...current])].map(([key, { asset, field, label, valuesMw }]) => {
    const [before, after] = [old.get(key), current.get(key)];
    return {
      ...{ asset, field, label, baselineMwh: before?.mwh ?? null, runMwh: after?.mwh ?? null },
      differenceMwh: (after?.mwh ?? 0) - (before?.mwh ?? 0),
      differenceMw: samePeriods ? valuesMw.map((_, t) => (after?.valuesMw[t] ?? 0) - (before?.valuesMw[t] ?? 0)) : null,
    };
  });
}
