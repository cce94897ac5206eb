import { KINDS, listAssets, type ListedAsset } from '../assets/kinds.js';
import type { CaseFile } from '../case/case-file.js';
import type { Flow, Kind, Quantity } from '../fields/declaration.js';
import type { SolvedResult } from '../result/result.js';
import { scheduledCase } from '../uncertainty/cases.js';
import type { PlacedPlan } from './places.js';

/** What release 1.0.0 stored knows no sites. */
const NO_SITE: object = { siteFullMw: 0 };

export type Plan = Pick<SolvedResult, 'schedule' | 'curtailment' | 'links' | 'uncertainty'> &
  Pick<PlacedPlan, 'places'>;

export const quantitiesOf = (kind: Kind) => Object.entries(kind.schedule.quantities);

/** The powers that make up the plant's balance, and those that stand beside it. */
export const FLOWS = KINDS.flatMap((kind) =>
  quantitiesOf(kind).flatMap(([name, quantity]) => (quantity.flow ? { ...quantity.flow, kind, name, quantity } : [])),
);

/** Every asset with the quantities that its kind declares, whether decided, measured or stated in the case. */
export function assetPlans(frozen: CaseFile, plan: Plan): ListedAsset[] {
  const { schedule, curtailment, links, places = [], uncertainty } = plan;
  const caseFile = scheduledCase(frozen, uncertainty);
  const measured = new Map<string, object>([
    ...curtailment.plants.map((plant) => [plant.key, { ...NO_SITE, ...plant, curtailment: plant }] as const),
    ...places.map((place) => [place.key, place] as const),
    ...links.map((link) => [link.key, link] as const),
  ]);
  const each = (valueAt: (period: number) => number) => Array.from({ length: caseFile.periods }, (_, t) => valueAt(t));
  return listAssets(caseFile).map((asset) => {
    const sources = { case: asset.values, decision: schedule[asset.key], measure: measured.get(asset.key) };
    const read = (name: string): unknown => {
      const { from, type }: Quantity = asset.kind.schedule.quantities[name]!;
      if (typeof from === 'function') return each((t) => from((other) => (read(other) as number[])[t]!));
      const value = (sources[from] as Record<string, unknown>)[name];
      return type === undefined && typeof value === 'number' ? each(() => value) : value;
    };
    return { ...asset, values: Object.fromEntries(quantitiesOf(asset.kind).map(([name]) => [name, read(name)])) };
  });
}

/** The sum of some assets' flows in each period, each counted with the weight of its role. */
export function sumFlows(plans: ListedAsset[], periods: number, weightOf: (flow: Flow) => number): number[] {
  const totalMw = new Array<number>(periods).fill(0);
  for (const { kind, values } of plans) {
    for (const [name, { flow }] of quantitiesOf(kind)) {
      const weight = flow ? weightOf(flow) : 0;
      if (weight !== 0) (values[name] as number[]).forEach((mw, t) => (totalMw[t]! += weight * mw));
    }
  }
  return totalMw;
}
